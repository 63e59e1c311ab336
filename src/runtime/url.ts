// URLs here are the text of an attribute, so their entities stay as written.

export type UrlPair = [name: string, value: string]

/** A scheme, a host, an anchor, a shielded tag, or a sending service's placeholder: `[unsubscribe]`, `%url%`, `-url-`. */
function isRelativeUrl(url: string): boolean {
  return !/^(?:[a-z][a-z\d+.-]*:|\/\/|[#[{$<\uFDD0]|&lt;|%[\w.]+%|(?:-\w+-|__\w+__|:\w+|@[a-z][\w.]*)$|$)/i.test(url)
}

export function withBase(url: string, base: string): string {
  const path = url.trim()
  if (!base || !isRelativeUrl(path)) return url
  // A base such as `https://example.com/resize?file=` or `…/v2-` is no folder.
  const isPrefix = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(base) && /\?|[=:_-]$/.test(base)
  return isPrefix ? base + path : base.replace(/\/?$/, '/') + path.replace(/^\.?\//, '')
}

/** With `strict`, only an absolute web address is tracked. An anchor or another scheme never is. */
export function isTrackable(url: string, strict: boolean): boolean {
  return strict ? /^\s*https?:\/\//i.test(url) : !/^\s*(?:#|$|(?!https?:)[a-z][a-z\d+.-]*:)/i.test(url)
}

/** A URL as the part before its fragment, and the rest. */
export function splitAtFragment(url: string): [head: string, fragment: string] {
  const hashAt = url.search(/(?<!&)#/)
  const end = hashAt === -1 ? url.trimEnd().length : hashAt
  return [url.slice(0, end), url.slice(end)]
}

/** Some old entities need no semicolon, so `&reg_id=1` would read as `®_id=1`. */
function startsWithEntity(name: string): boolean {
  return (
    /^([a-z]?(acute|cedil|circ|grave|ring|slash|tilde|uml)|(ae|sz)lig|eth|thorn|ord[fm]|sup\d|frac\d\d)[\W_]/i.test(
      name,
    ) ||
    /^(amp|brvbar|cent|copy|curren|deg|divide|[gl]t|iexcl|iquest|[lr]aquo|macr|micro|middot|nbsp)[\W_]/i.test(name) ||
    /^(not|para|plusmn|pound|quot|reg|sect|shy|times|yen)[\W_]/i.test(name)
  )
}

/** Adds the pairs whose names the URL lacks, before its fragment. Not a byte of what is there changes. */
export function withTracking(url: string, pairs: readonly UrlPair[], strict: boolean): string {
  if (!isTrackable(url, strict)) return url
  const [head, fragment] = splitAtFragment(url)
  const query = head.includes('?') ? head.slice(head.indexOf('?') + 1) : ''
  const present = query.split(/&(?:amp;|#0*38;|#x26;)?/i).map(pair => pair.split('=')[0])
  let result = head
  for (const [name, value] of pairs.filter(([one]) => !present.includes(one))) {
    const ampersand = startsWithEntity(name) || head.includes('&amp;') ? '&amp;' : '&'
    const separator = !result.includes('?') ? '?' : /(\?|&|&amp;)$/.test(result) ? '' : ampersand
    result += `${separator}${name}=${value}`
  }
  return result + fragment
}
