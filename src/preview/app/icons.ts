/** Strokes on a grid of 16 by 16. */
const PATHS = {
  alert: 'M8 2.2 14.3 13.3H1.7ZM8 6.6v3M8 11.4v.1',
  check: 'm3.2 8.4 3.2 3.2 6.4-7',
  close: 'm4 4 8 8M12 4l-8 8',
  components: 'M2.5 2.5H7V7H2.5ZM9 2.5h4.5V7H9ZM2.5 9H7v4.5H2.5ZM9 9h4.5v4.5H9Z',
  copy: 'M5.5 5.5h8v8h-8ZM10.5 5.5v-3h-8v8h3',
  dark: 'M13.5 9.6A5.8 5.8 0 0 1 6.4 2.5a5.8 5.8 0 1 0 7.1 7.1Z',
  desktop: 'M1.8 3h12.4v8H1.8ZM5.5 13.8h5M8 11v2.8',
  download: 'M8 2v8.2M4.7 7 8 10.3 11.3 7M2.5 13.5h11',
  error: 'M8 1.8a6.2 6.2 0 1 0 0 12.4A6.2 6.2 0 0 0 8 1.8ZM8 4.8v3.8M8 11v.1',
  external: 'M9.5 2.5h4v4M13.5 2.5 7.5 8.5M11.5 9.5v4h-9v-9h4',
  imagesOff: 'M6 2.8h7.5v7.7M12.5 13.2h-10V3.3M2.5 11l3.3-3.3M1.5 1.8l13 13M10.3 6v.1',
  inbox: 'M2 9l1.8-6h8.4L14 9v4H2ZM2 9h3.5l1 1.7h3l1-1.7H14',
  input: 'M5.5 2.5C3 2.5 5 8 2.2 8 5 8 3 13.5 5.5 13.5M10.5 2.5c2.5 0 .5 5.5 3.3 5.5-2.8 0-.8 5.5-3.3 5.5',
  inverted: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2ZM8 2v12M10 2.8v10.4M11.3 3.4v9.2M9 2.4v11.2M12.6 4.6v6.8',
  keyboard: 'M1.5 4h13v8h-13ZM4.2 6.7v.1M6.7 6.7v.1M9.3 6.7v.1M11.8 6.7v.1M5.5 9.5h5',
  light:
    'M8 5.3a2.7 2.7 0 1 0 0 5.4 2.7 2.7 0 0 0 0-5.4ZM8 1.5v1.2M8 13.3v1.2M1.5 8h1.2M13.3 8h1.2M3.4 3.4l.8.8M11.8 11.8l.8.8M3.4 12.6l.8-.8M11.8 4.2l.8-.8',
  mail: 'M1.8 3.3h12.4v9.4H1.8ZM2 4l6 4.8L14 4',
  menu: 'M2.5 4h11M2.5 8h11M2.5 12h11',
  phone: 'M5.5 1.8h5a1 1 0 0 1 1 1v10.4a1 1 0 0 1-1 1h-5a1 1 0 0 1-1-1V2.8a1 1 0 0 1 1-1ZM7.3 12h1.4',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9ZM10.3 10.3l3.4 3.4',
  send: 'M14 2 2 6.5l5 2.5 2.5 5ZM14 2 7 9',
}

export type IconName = keyof typeof PATHS

const SVG = 'http://www.w3.org/2000/svg'

export function icon(name: IconName): SVGElement {
  const svg = document.createElementNS(SVG, 'svg')
  svg.setAttribute('viewBox', '0 0 16 16')
  svg.setAttribute('class', 'icon')
  svg.setAttribute('aria-hidden', 'true')
  svg.appendChild(document.createElementNS(SVG, 'path')).setAttribute('d', PATHS[name])
  return svg
}
