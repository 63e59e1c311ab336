/** Outlook 2016 and every later classic Outlook for Windows. */
const MSO_VERSION = 16

/** The opening or the end of a conditional, in each of its hidden and revealed spellings. */
const MARKER = /<!(?:--)?\[if\s([^\]]*)\]>(?:\s*<!--+\s*(?:-->|>)|-->)?|(?:<!--\s*)?<!\[endif\](?:--)?>/gi
const TERM = /^(?:(lte?|gte?)\s+)?([a-z]+)(?:\s*([\d.]+))?$/

function termHolds(term: string): boolean {
  const [, comparison, feature, number] = TERM.exec(term) ?? []
  if (feature !== 'mso') return feature === 'vml' || feature === 'true'
  if (number === undefined) return true
  const difference = MSO_VERSION - Number(number)
  if (difference === 0) return comparison !== 'lt' && comparison !== 'gt'
  return comparison?.startsWith(difference < 0 ? 'lt' : 'gt') ?? false
}

/** Whether Outlook takes a condition such as `(gte mso 9)|(IE)`. */
function holds(condition: string): boolean {
  const inner = /\(([^()]*)\)/.exec(condition)
  if (inner) return holds(condition.replace(inner[0], ` ${holds(inner[1] ?? '')} `))
  const factorHolds = (factor: string): boolean =>
    factor.startsWith('!') ? !factorHolds(factor.slice(1).trim()) : termHolds(factor)
  return condition.split('|').some(option => option.split('&').every(factor => factorHolds(factor.trim())))
}

/** The markup that Outlook reads: its own branches opened, and those of other clients gone. */
export function outlookMarkup(html: string): string {
  const open: boolean[] = []
  let result = ''
  let position = 0
  for (const { 0: marker, 1: condition, index } of html.matchAll(MARKER)) {
    if (open.every(Boolean)) result += html.slice(position, index)
    position = index + marker.length
    if (condition === undefined) open.pop()
    else open.push(holds(condition.toLowerCase()))
  }
  return (
    (result + html.slice(position))
      // A browser would print Office's settings, and would not see that `<v:fill />` is closed.
      .replace(/<xml[\s>][\s\S]*?<\/xml>/gi, '')
      .replace(/<([a-z]+:[\w-]+)([^<>]*)\/>/gi, '<$1$2></$1>')
      .replace(/mso-hide\s*:\s*all/gi, 'display:none!important')
  )
}

/** A browser draws no VML, so each shape becomes a box of its size and fill. */
export function sketchShapes(email: Document): void {
  for (const shape of email.querySelectorAll<HTMLElement>('v\\:rect, v\\:roundrect, v\\:oval, v\\:shape, v\\:image')) {
    const fill = [...shape.children].find(child => child.localName === 'v:fill')
    const image = shape.getAttribute('src') ?? fill?.getAttribute('src')
    const isCentred = /v-text-anchor\s*:\s*middle/.test(shape.getAttribute('style') ?? '')
    const { style } = shape
    style.display = 'inline-grid'
    style.outline = '1px dashed #8b8d98'
    style.backgroundColor = shape.getAttribute('fillcolor') ?? fill?.getAttribute('color') ?? ''
    if (isCentred) style.alignContent = 'center'
    if (image) Object.assign(style, { backgroundImage: `url(${JSON.stringify(image)})`, backgroundSize: 'cover' })
    for (const child of shape.children)
      if (child.localName.includes(':') && !child.hasChildNodes()) child.setAttribute('hidden', '')
  }
}
