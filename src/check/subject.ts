import type { Diagnostic, Problem } from '../diagnostics/diagnostic.ts'
import type { SourceFile } from '../diagnostics/origin.ts'
import type { Outcome } from '../pipeline.ts'
import type { Config } from '../project/config.ts'
import { limitsOf } from '../project/options.ts'
import { readSource } from '../project/read-source.ts'
import { hasAttribute } from '../syntax/attributes.ts'
import { type Element, isElement, type Node, rewrite } from '../syntax/tree.ts'
import { type Email, reparse } from '../transforms/email.ts'
import { type Client, chooseClients, isGmail, isWordBased } from './clients.ts'
import { Locator } from './locate.ts'
import { type Options, optionsOfCheck } from './options.ts'
import { isSeenByOutlook, type Tag, tagsOf } from './outlook.ts'
import { Styles } from './styles.ts'
import type { Written } from './written.ts'

/** One built email, as every check sees it. */
export interface Subject {
  root: string
  file: SourceFile
  config: Config
  options: Options
  outcome: Outcome
  written: Written
  /** The finished HTML. */
  tree: readonly Node[]
  tags: readonly Tag[]
  elements: readonly Element[]
  styles: Styles
  /** AMP for Email has its own scripts, forms and validator. */
  isAmp: boolean
  /** This build is only for looking at, and another one is sent. */
  isDraft: boolean
  clients: readonly Client[]
  hasGmail: boolean
  /** The chosen clients that a conditional comment does not keep from an element. */
  readersOf(element: Element): readonly Client[]
  /** The email's file, and those of its components and stylesheets. */
  sources(): readonly SourceFile[]
  locate: Locator
}

export interface Finding extends Problem {
  severity: Diagnostic['severity']
  /** The element that has the fault. A comment there silences it too, wherever the cause was written. */
  element?: Element
}

export type Check = (subject: Subject) => Iterable<Finding>

const NOT_A_TEMPLATE = /\.([cm]?[jt]s|json|ya?ml|[ct]sv|png|jpe?g|gif|webp)$/i

function readSources({ root, file, config, dependencies }: Email): SourceFile[] {
  const others = [...dependencies].flatMap(dependency => {
    try {
      return NOT_A_TEMPLATE.test(dependency) ? [] : readSource(root, dependency, limitsOf(config))
    } catch {
      // A dependency can be a folder, or a file that would matter if it existed.
      return []
    }
  })
  return [file, ...others.filter(({ path }) => path !== file.path)]
}

function finishedTree({ config, html, tree }: Outcome, email: Email): Node[] {
  if (config.afterTransformers) return reparse(html, email)
  return rewrite(tree, node => (isElement(node) && node.name === 'plaintext' ? [] : undefined))
}

export function createSubject(
  outcome: Outcome,
  written: Written,
  request: { clients?: readonly string[]; draft: boolean },
): Subject {
  const { root, file } = written.email
  const { config } = outcome
  const options = optionsOfCheck(config, { file })
  const clients = chooseClients(request.clients ?? options.clients, 'bad-config', { file })
  const tree = finishedTree(outcome, written.email)
  written.recognize(tree)
  const tags = tagsOf(tree)
  const startTags = new Map(tags.flatMap(tag => (tag.element ? [[tag.element, tag]] : [])))
  const elements = [...startTags.keys()]
  let files: SourceFile[] | undefined
  const sources = (): SourceFile[] => {
    files ??= readSources(written.email)
    return files
  }
  return {
    root,
    file,
    config,
    options,
    outcome,
    written,
    tree,
    tags,
    elements,
    styles: new Styles(tree, outcome.blocks),
    isAmp: elements.some(one => one.name === 'html' && ['amp4email', '⚡4email'].some(key => hasAttribute(one, key))),
    isDraft: request.draft,
    clients,
    hasGmail: clients.some(isGmail),
    readersOf(element) {
      const tag = startTags.get(element)
      if (!tag?.conditions.length) return clients
      return clients.filter(client => (isWordBased(client) ? isSeenByOutlook(tag) : !tag.isGhost))
    },
    sources,
    locate: new Locator(written, sources),
  }
}
