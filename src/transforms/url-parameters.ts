import { toList } from '../project/options.ts'
import { decodeAttribute } from '../syntax/entities.ts'
import { BranchTracker } from '../syntax/foreign-logic.ts'
import { mapOutsideTokens } from '../syntax/shield.ts'
import type { Email } from './email.ts'
import { selectorFor } from './select.ts'

const URL_ATTRIBUTES = ['href', 'src', 'poster', 'background']
const WEB_URL = /^\s*https?:\/\//i
const NEVER_TRACKED = /^\s*(?:#|$|(?!https?:)[a-z][a-z\d+.-]*:)/i

function endsInBranch(text: string): boolean {
  const branches = new BranchTracker()
  branches.passText(text)
  return branches.isInside
}

/** Adds the pairs whose names the URL lacks, before its fragment. Not a byte of what is there changes. */
function withParameters(url: string, pairs: readonly [name: string, value: string][]): string | undefined {
  const hashAt = url.search(/(?<!&)#/)
  const fragmentAt = hashAt === -1 ? url.trimEnd().length : hashAt
  const [head, fragment] = [url.slice(0, fragmentAt), url.slice(fragmentAt)]
  const queryAt = head.indexOf('?')
  if (endsInBranch(head) || (queryAt !== -1 && endsInBranch(head.slice(0, queryAt)))) return undefined

  const query = queryAt === -1 ? '' : decodeAttribute(head.slice(queryAt + 1))
  const present = query.split('&').map(pair => pair.split('=')[0])
  let result = head
  for (const [name, value] of pairs.filter(([one]) => !present.includes(one))) {
    const isAmbiguous = head.includes('&amp;') || decodeAttribute(`&${name}=`) !== `&${name}=`
    const separator = !result.includes('?') ? '?' : /(\?|&|&amp;)$/.test(result) ? '' : isAmbiguous ? '&amp;' : '&'
    result += `${separator}${name}=${value}`
  }
  return result + fragment
}

export function addUrlParameters(email: Email): void {
  const { _options = {}, ...parameters } = email.config.urlParameters || {}
  const { tags = ['a'], strict = true, qs } = _options
  // Without `encode`, only what would end the value or the attribute is encoded.
  const encodePlain = (text: string): string =>
    qs?.encode ? encodeURIComponent(text) : text.replace(/[\s&#"<>]/g, encodeURIComponent)
  const encode = (text: unknown): string => mapOutsideTokens(email.dialect.finder.shield(String(text)), encodePlain)
  const pairs = Object.keys(parameters)
    .sort()
    .flatMap(name => [parameters[name] ?? []].flat().map((value): [string, string] => [encode(name), encode(value)]))
  if (!pairs.length) return

  for (const { attributes, origin } of new Set(toList(tags).flatMap(selectorFor(email)))) {
    const key = URL_ATTRIBUTES.find(name => attributes.some(one => one.key === name))
    for (const attribute of attributes.filter(one => one.key === key)) {
      const url = attribute.value ?? ''
      if (NEVER_TRACKED.test(url) || (strict && !WEB_URL.test(url))) continue
      const tracked = withParameters(url, pairs)
      if (tracked !== undefined) attribute.value = tracked
      else {
        const message =
          "This URL gets no parameters, since another language's branch decides where its query starts or ends."
        email.report.warn({ code: 'untracked-link', message, at: origin })
      }
    }
  }
}
