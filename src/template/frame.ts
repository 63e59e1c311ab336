import { enforce, type Limits } from '../diagnostics/limits.ts'
import type { Origin, SourceFile } from '../diagnostics/origin.ts'
import type { Report } from '../diagnostics/report.ts'
import type { ExpressionOptions } from '../project/config/language.ts'
import type { Config } from '../project/config.ts'
import type { Attribute, Element, Node } from '../syntax/tree.ts'
import type { Dialect } from './dialect.ts'
import type { Features } from './features.ts'
import type { BoundInput } from './input/bound.ts'
import type { Holes } from './input/holes.ts'
import type { Sandbox, Scope, Script } from './sandbox.ts'

/** A compiled piece of a template: it adds its nodes to `out`. */
export type Step = (frame: Frame, out: Node[]) => void

export interface PlacedScript {
  run: Script
  /** Where the code starts. */
  file: SourceFile
  offset: number
}

/** By the attribute that marks them, in the order in which they run. */
export type Scripts = Record<'build' | 'data' | 'props' | 'locals', PlacedScript[]>

/** An attribute that a component takes for itself. */
export interface Declared {
  name: string
  /** Its name in `attr`. */
  variable: string
  /** Absent where any value will do. */
  type?: AttributeType
  values?: unknown[]
  required?: boolean
  description?: string
  /** The default as it is written. */
  default?: unknown
  fallback?: (frame: Frame) => Prop | undefined
}

export type AttributeType =
  'text' | 'textarea' | 'html' | 'color' | 'number' | 'boolean' | 'media' | 'asset' | 'enum' | 'array' | 'object'

/** An email, a layout or a component in any spelling, compiled once and instantiated many times. */
export interface Template {
  file: SourceFile
  body: Step
  scripts: Scripts
  /** With these, every other attribute goes on to the root element. */
  attributes?: Declared[]
  description?: string
  /** The dashed name by which it is used, which its root gets as a class. */
  dashedName?: string
  /** It is one of ours, which a project's way of spelling the language does not concern. */
  isBuiltIn?: boolean
  /** It has a `<content>` tag, so the content can read its props. */
  lendsProps?: boolean
}

/** What a template is compiled with. */
export interface Unit {
  file: SourceFile
  dialect: Dialect
  sandbox: Sandbox
  features: Features
  /** Inside `<raw>`. */
  isRaw?: boolean
  /** How many more times Maizzle reads this text, each time taking an `@` off an escaped tag. */
  rescans?: number
  /** Inside `<extends>`, where a block is a fill. */
  inExtends?: boolean
  /** The template in the making. */
  template: Omit<Template, 'body'>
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

/** An attribute of a component's tag. */
export interface Prop extends Required<Spellings> {
  attribute: Attribute
  value: unknown
  /** The value before it was read as JSON. */
  given: unknown
  /** No expression had a part in it. */
  isLiteral?: boolean
  /** It never goes on to the root element. */
  isPrivate?: boolean
}

/** A component's tag, as `children` lists it. */
export interface Child {
  tag: string
  attributes: Scope
}

export interface ComponentSource {
  /** The component of an x-tag or a path; undefined if it is missing and the config lets that pass. */
  tagged(tag: string, path: string | undefined, dialect: Dialect, at: Origin): Tagged | undefined
  dashed(name: string, at: Origin): Template | undefined
  layout(name: string, at: Origin): Template | undefined
  /** `path` is absolute. */
  file(path: string, at: Origin): Template
}

export interface Tagged {
  template: Template
  byPath: boolean
}

/** A file that a `<script build>` has asked for. Its path starts at the output folder. */
export interface EmittedFile {
  path: string
  content: string | Uint8Array
  at: Origin
}

/** What outlasts one attempt at expanding an email. */
export interface Findings {
  /** What each `<fetch>` has loaded, by URL. */
  responses: Map<string, unknown>
  /** The tags of `<:define>`. */
  definitions: Map<string, Definition>
  /** The theme variables on `<head>`, and the weaker ones of the libraries. */
  theme: Scope
  themeDefaults: Scope
}

export interface Definition {
  template: Template
  /** The tag that it extends. */
  base: string
  /** The variables that its library was imported with. */
  variables: Scope
}

/** The expansion of one email. */
export interface Run extends Findings {
  root: string
  config: Config
  expressions: ExpressionOptions
  dialect: Dialect
  limits: Limits
  report: Report
  components: ComponentSource
  /** The variables of every template. */
  globals: Scope
  /** Those of the globals that every component also gets as props: the locals, `input` and `page`. */
  globalProps: Scope
  /** The other globals, which a props script reads by name. */
  environment: Scope
  /** The config or a data file gives `site`, so the name is not another language's. */
  hasSite: boolean
  /** Functions for props scripts. */
  helpers: Scope
  /** Foreign tags that the author wrote into a prop or front matter. They are never escaped, where data would be. */
  authoredTags: Set<string>
  matterSpellings: Map<unknown, Spellings>
  sandbox: Sandbox
  features: Features
  /** The files that the email is made from. */
  dependencies: Set<string>
  /** The files of each `<script build>` that has run in this build, by its place. */
  builtFiles: Map<string, EmittedFile[]>
  files: Set<EmittedFile>
  /** The libraries that have been imported, and the dashed tags that have passed as plain markup. */
  imported: Set<string>
  undefinedTags: Set<string>
  /** Something came to light too late for the markup before it, so the email has to be expanded again. */
  isStale?: boolean
  /** The filters of each `<filter>` block, by the number on its element. */
  filterBlocks: FilterLink[][]
  /** The content behind `page.body`. */
  body?: { html: string; nodes: Node[] }
  /** The email's input: with its values, or left open until send time. */
  bound?: BoundInput
  holes?: Holes
  /** The code that is running, for faults that are found deep inside it. */
  at?: Origin
  used: { elements: number; loopCount: number; outputSize: number }
  depth: number
}

/** One filter of a `<filter>` block. Without `args`, it opts out of an outer one. */
export interface FilterLink {
  name: string
  args?: unknown[]
  at: Origin
}

export interface Instance {
  template: Template
  props: Prop[]
  /** Classes for the root element. */
  rootClasses: string[]
  /** What the caller wrote between the component's tags, already expanded. */
  content: Node[]
  fills: Map<string, Element[]>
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
  /** If set, components are listed here and not expanded. */
  children?: Child[]
  /** What the innermost `<:import>` or `<:include>` was given. */
  libraryVariables?: Scope
}

/** A frame with every field, so that its copies keep one shape, which V8 needs to be fast. */
export function frameOf(
  run: Run,
  scope: Scope,
  aware: Aware,
  use: Pick<Frame, 'instance' | 'usedAt' | 'spellings'> = {},
): Frame {
  const { instance, usedAt, spellings } = use
  const inComponent = !!instance
  return {
    run,
    scope,
    aware,
    instance,
    usedAt,
    spellings,
    inComponent,
    inBlock: false,
    children: undefined,
    libraryVariables: undefined,
  }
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
