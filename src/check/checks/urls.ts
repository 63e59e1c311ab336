import { getAttribute, hasAttribute } from '../../syntax/attributes.ts'
import { hasToken } from '../../syntax/shield.ts'
import type { Element } from '../../syntax/tree.ts'
import type { Finding, Subject } from '../subject.ts'
import { hasOpenAttributes, quote } from '../text.ts'
import { isRelative, knownPartOf, type UrlUse, urlsOf } from '../urls.ts'

type Fault = Pick<Finding, 'severity' | 'code' | 'message' | 'hint'>

const LOCAL_HOST =
  /^(localhost|.+\.(localhost|local)|0\.0\.0\.0|\[::1?\]|(127|10)(\.\d+){3}|(192\.168|172\.(1[6-9]|2\d|3[01]))(\.\d+){2})$/
const PLACEHOLDER_HOST =
  /(^|\.)(your-?(domain|site|website|company)\.\w+|placeholder\.com|placehold\.(co|it|jp)|placekitten\.com|dummyimage\.com|picsum\.photos)$/
const PLACEHOLDER = /^(#[#!0]*|about:blank|(https?:\/\/|#)?(todo|tbd|fixme|xxx+|url|link|placeholder|\.\.\.)\/?)$/i
const MISSPELT_SCHEME = /^(?!https?:)(h+t+p+s*|h+t+s+p*|t+p+s?|mail|malto|mailt):|^https?(;|\/\/)/i

const error = (code: Fault['code'], message: string, hint?: string): Fault => ({
  severity: 'error',
  code,
  message,
  hint,
})
const warning = (...fault: Parameters<typeof error>): Fault => ({ ...error(...fault), severity: 'warning' })

function faultOfWebUrl(url: string, name: string): Fault | undefined {
  const { known, isWhole } = knownPartOf(url)
  const hasHost = isWhole || /^https?:\/\/[^/?#:]+[/?#:]/i.test(known)
  const address = isWhole ? known : known.replace(/:$/, '')
  if (hasHost && (!/^https?:\/\/(?!\/|https?:)/i.test(known) || !URL.canParse(address)))
    return error('malformed-url', `${name} is not a valid URL.`, 'It has to start like https://example.com/.')
  const host = hasHost ? new URL(address).hostname : ''
  if (LOCAL_HOST.test(host))
    return error('localhost-url', `${name} is on your own machine or network, which recipients cannot reach.`)
  if (PLACEHOLDER_HOST.test(host)) return warning('placeholder-url', `${name} looks like a placeholder.`)
  if (/^http:/i.test(url))
    return warning('insecure-url', `${name} is not encrypted, so clients may block it or warn.`, 'Use https:.')
  return undefined
}

function faultOf({ url, kind }: UrlUse, hasAnchor: (id: string) => boolean): Fault | undefined {
  const name = `The ${kind} ${quote(url)}`
  const { known, isWhole } = knownPartOf(url)
  if (!url) return error('empty-url', `This ${kind} has an empty URL.`)
  if (/^(mailto:|tel:|sms:|https?:\/*)$/i.test(url)) return error('empty-url', `${name} has no address.`)
  if (PLACEHOLDER.test(url) && !hasAnchor(url.slice(1))) return warning('placeholder-url', `${name} is a placeholder.`)
  if (/^https?:/i.test(known)) return faultOfWebUrl(url, name)
  if (MISSPELT_SCHEME.test(known)) return error('malformed-url', `${name} has a misspelt scheme.`)
  if (/^(file:|[a-z]:[\\/]|\\\\)/i.test(known))
    return error('localhost-url', `${name} is a file on your own machine, which recipients cannot reach.`)
  if (known.startsWith('//'))
    return warning('malformed-url', `${name} has no scheme, which only webmail can supply.`, 'Start it with https:.')
  if (isWhole && /^mailto:[^@?]+(\?|$)/i.test(url.replaceAll('%40', '@')))
    return error('malformed-url', `${name} has no valid email address.`)
  if (isWhole && url.startsWith('#') && !hasAnchor(url.slice(1)))
    return warning('placeholder-url', `${name} leads nowhere, as no element has that id or name.`)
  if (kind === 'image' || !isRelative(url)) return undefined
  const scheme = /^[^/]+@/.test(url) ? 'mailto:' : 'https://'
  const fault = kind === 'link' ? error : warning
  return fault(
    'relative-link',
    `${name} is relative, so it leads nowhere from an inbox.`,
    `Write it in full, starting with ${scheme}, or set baseURL.`,
  )
}

/** An `<a>` with a name is a target. Any other without a URL has most likely lost it, as a prop that was not passed. */
function lacksUrl(element: Element): boolean {
  const keys = { a: ['href', 'name', 'id'], img: ['src', 'srcset'] }[element.name]
  // Editors such as Mailchimp's fill in an element that is marked for them.
  const isEditable = element.attributes.some(({ key }) => /^(mc:|editable$|th:)/.test(key))
  return Array.isArray(keys) && !keys.some(key => hasAttribute(element, key)) && !isEditable
}

export function* checkUrls(subject: Subject): Generator<Finding> {
  const { elements, locate } = subject
  const anchors = elements.flatMap(element => ['id', 'name'].flatMap(key => getAttribute(element, key) || []))
  const hasAnchor = (id: string): boolean =>
    id === 'top' || anchors.some(anchor => anchor === id || (id !== '' && hasToken(anchor)))
  for (const use of urlsOf(subject)) {
    const fault = faultOf(use, hasAnchor)
    if (fault) yield { ...fault, at: use.at(), element: use.element }
  }
  for (const element of elements.filter(one => lacksUrl(one) && !hasOpenAttributes(one))) {
    const fault =
      element.name === 'a'
        ? warning('empty-url', 'This link has no href.')
        : error('empty-url', 'This image has no src.')
    yield { ...fault, at: locate.element(element) }
  }
}
