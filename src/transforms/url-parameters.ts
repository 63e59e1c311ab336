import { toList } from '../project/options.ts'
import { isTrackable, splitAtFragment, type UrlPair, withTracking } from '../runtime/url.ts'
import { getAttribute, hasAttribute } from '../syntax/attributes.ts'
import { BranchTracker } from '../syntax/foreign-logic.ts'
import { hasToken, mapOutsideTokens } from '../syntax/shield.ts'
import { type Element, findAll } from '../syntax/tree.ts'
import type { Email } from './email.ts'
import { selectorFor } from './select.ts'

const URL_ATTRIBUTES = ['href', 'src', 'poster', 'background']

function endsInBranch(text: string): boolean {
  const branches = new BranchTracker()
  branches.passText(text)
  return branches.isInside
}

/** Whether another language decides if the URL has a query or a fragment. */
function hasOpenShape(url: string): boolean {
  if (!hasToken(url, 'logic')) return false
  const [head] = splitAtFragment(url)
  return endsInBranch(head) || endsInBranch(head.split('?')[0] as string)
}

/** The VML buttons that stand in for these links in Outlook. */
function vmlTwinsOf(links: readonly Element[], { tree }: Email): Element[] {
  if (!links.length) return []
  const shapes = findAll(tree, element => element.name.startsWith('v:') && hasAttribute(element, 'href'))
  const urls = new Set(shapes.length ? links.map(link => getAttribute(link, 'href')) : [])
  return shapes.filter(shape => urls.has(getAttribute(shape, 'href')))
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
    .flatMap(name => [parameters[name] ?? []].flat().map((value): UrlPair => [encode(name), encode(value)]))
  if (!pairs.length) return

  const chosen = toList(tags).flatMap(selectorFor(email))
  // A project written for Maizzle keeps its Outlook markup as it was.
  const twins = email.config.lenient ? [] : vmlTwinsOf(chosen, email)
  for (const { attributes, origin } of new Set([...chosen, ...twins])) {
    const key = URL_ATTRIBUTES.find(name => attributes.some(one => one.key === name))
    for (const attribute of attributes.filter(one => one.key === key)) {
      const url = attribute.value ?? ''
      const deferred = email.deferUrl?.(url, { pairs, strict })
      if (deferred !== undefined || !hasOpenShape(url)) attribute.value &&= deferred ?? withTracking(url, pairs, strict)
      else if (isTrackable(url, strict)) {
        const message =
          "This URL gets no parameters, since another language's branch decides where its query starts or ends."
        email.report.warn({ code: 'untracked-link', message, at: origin })
      }
    }
  }
}
