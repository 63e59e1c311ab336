import { enforce, type Limits } from '../diagnostics/limits.ts'
import type { Origin, SourceFile } from '../diagnostics/origin.ts'
import type { Report } from '../diagnostics/report.ts'
import type { ExpressionOptions } from '../project/config/language.ts'
import type { Config } from '../project/config.ts'
import type { Element, Node } from '../syntax/tree.ts'
import type { Dialect } from './dialect.ts'
import type { Sandbox, Scope, Script } from './sandbox.ts'

/** A compiled piece of a template: it adds its nodes to `out`. */
export type Step = (frame: Frame, out: Node[]) => void

export interface PlacedScript {
  run: Script
  /** Where the code starts. */
  file: SourceFile
  offset: number
}

/** An email, a layout or a component, compiled once and instantiated many times. */
export interface Template {
  file: SourceFile
  body: Step
  propsScripts: PlacedScript[]
  localsScripts: PlacedScript[]
}

/** What a template is compiled with. */
export interface Unit {
  file: SourceFile
  dialect: Dialect
  sandbox: Sandbox
  /** Inside `<raw>`. */
  isRaw: boolean
  template: Pick<Template, 'propsScripts' | 'localsScripts'>
  compile(nodes: readonly Node[], unit: Unit): Step
}

/**
 * A value from an attribute or from front matter is plain text to JavaScript, but its author may have written
 * entities or markup in it, and `{{ }}` may have put data there. These are its two ways back into HTML.
 */
export interface Spellings {
  /** For `{{{ }}}`. */
  markup: string
  /** For `{{ }}`. */
  escaped?: string
}

export interface ComponentSource {
  /** The component that a tag names; undefined if it is missing and the config lets that pass. */
  find(name: string, path: string | undefined, at: Origin): { template: Template; byPath: boolean } | undefined
}

/** The expansion of one email. */
export interface Run {
  root: string
  config: Config
  expressions: ExpressionOptions
  dialect: Dialect
  limits: Limits
  report: Report
  components: ComponentSource
  /** `page` and the config's locals. */
  globals: Scope
  /** Functions for props scripts. */
  helpers: Scope
  /** Foreign tags that the author wrote into a prop or front matter. They are never escaped, where data would be. */
  authoredTags: Set<string>
  matterSpellings: Map<unknown, Spellings>
  /** What each `<fetch>` has loaded, by URL. */
  responses: Map<string, unknown>
  used: { elements: number; loopCount: number; outputSize: number }
  depth: number
}

export interface Instance {
  /** What the caller wrote between the component's tags, already expanded. */
  content: Node[]
  fills: Map<string, Element>
  /** The content and fills that have been placed. A second place gets a copy. */
  placed: Set<unknown>
}

/** Props that reach every component below. */
export interface Aware {
  values: Scope
  spellings: [unknown, Spellings][]
}

export interface Frame {
  run: Run
  scope: Scope
  /** The component whose file this is. */
  instance?: Instance
  usedAt?: Origin
  aware: Aware
  spellings?: Map<unknown, Spellings>
  /** In a component's file, or in content passed to one. */
  inComponent?: boolean
  /** In a loop or a `<scope>`. */
  inBlock?: boolean
}

export function originAt(frame: Frame, file: SourceFile, offset: number | undefined): Origin {
  return { file, offset, usedAt: frame.usedAt }
}

export function spend(run: Run, name: keyof Run['used'], amount: number, at: Origin | undefined): void {
  run.used[name] += amount
  enforce(run.limits, name, run.used[name], at)
}

/** Expands a step one level further down, into a list of its own. */
export function expandInside(step: Step, frame: Frame, at: Origin): Node[] {
  const { run } = frame
  const nodes: Node[] = []
  enforce(run.limits, 'depth', ++run.depth, at)
  step(frame, nodes)
  run.depth--
  return nodes
}
