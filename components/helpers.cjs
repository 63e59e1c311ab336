// What the scripts of the built-in components share.

const DEFAULT_WIDTH = 600

/** The room that a component has, as the components around it have provided it. */
function boxOf(props, page) {
  const box = { width: DEFAULT_WIDTH, dir: page.dir, ...props.mwBox }
  return props.dir ? { ...box, dir: props.dir } : box
}

/** The box that is left inside a padding. */
function inside(box, padding) {
  const width = box.width - padding.left - padding.right
  if (width <= 0) throw new Error(`The padding leaves no room for content: there are only ${box.width}px here.`)
  return { ...box, width }
}

/** Email clients do not know `start` and `end`. */
function sideOf(align, { dir }) {
  if (dir && typeof dir !== 'string' && (align === 'start' || align === 'end')) {
    throw new Error(`align="${align}" needs a direction that is known at build time, and here the input gives it.`)
  }
  const sides = dir === 'rtl' ? { start: 'right', end: 'left' } : { start: 'left', end: 'right' }
  return sides[align] ?? align
}

function px(length) {
  return length ? `${length}px` : '0'
}

/** Reads one to four lengths in the order of CSS. They are pixels, since widths for Outlook are worked out from them. */
function readPadding(text) {
  const parts = String(text).trim().split(/\s+/)
  if (parts.length > 4 || !parts.every(part => /^\d+(px)?$/.test(part))) {
    throw new Error(`padding="${text}" is not one to four whole numbers of pixels, such as "24" or "16 32".`)
  }
  const lengths = parts.map(part => Number.parseInt(part, 10))
  const [top, right = top, bottom = top, left = right] = lengths
  return { top, right, bottom, left, css: lengths.map(px).join(' ') }
}

function requirePositive(attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'number' && value <= 0) throw new Error(`${name}="${value}" has to be more than 0.`)
  }
}

/** The text of a `style` attribute. Properties without a value are left out. */
function css(declarations) {
  return Object.entries(declarations)
    .filter(([, value]) => value !== undefined && value !== null && value !== false && value !== '')
    .map(([property, value]) => `${property}:${value}`)
    .join(';')
}

/** Rounded down, so that the parts of a row never add up to more than all of it. */
function percent(part, whole) {
  return `${Math.floor((part / whole) * 10000) / 100}%`
}

module.exports = { boxOf, css, inside, percent, px, readPadding, requirePositive, sideOf }
