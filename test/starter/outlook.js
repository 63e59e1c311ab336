const VOID_TAGS = new Set(['br', 'hr', 'img', 'link', 'meta'])

/** The markup that Outlook on Windows reads: its own branches opened, and those for other clients gone. */
export function asOutlookReads(html) {
  return html
    .replace(/<!--\[if !mso\]><!-->.*?<!--<!\[endif\]-->/gs, '')
    .replace(/<!--\[if mso\]>(.*?)<!\[endif\]-->/gs, '$1')
}

export function asOthersRead(html) {
  return html.replace(/<!--.*?-->/gs, '')
}

const PARENTS = { tr: ['table', 'tbody'], td: ['tr'], th: ['tr'] }
const CHILDREN = { table: ['tbody', 'tr'], tr: ['td', 'th'] }

/** Tags that are not closed in order, or that stand where a table cannot hold them. */
export function nestingFaults(html) {
  const open = []
  const faults = []
  for (const [, slash, name] of html.matchAll(/<(\/?)([a-z][\w:]*)[^>]*>/gi)) {
    const parent = open.at(-1)
    if (slash) {
      if (open.pop() !== name) faults.push(`</${name}> closes <${parent}>`)
      continue
    }
    const isMisplaced = PARENTS[name]?.includes(parent) === false || CHILDREN[parent]?.includes(name) === false
    if (isMisplaced) faults.push(`<${name}> in <${parent}>`)
    if (!VOID_TAGS.has(name)) open.push(name)
  }
  return [...faults, ...open.map(name => `<${name}> stays open`)]
}
