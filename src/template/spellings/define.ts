import { createRequire } from 'node:module'
import path from 'node:path'
import { fail } from '../../diagnostics/diagnostic.ts'
import type { Origin } from '../../diagnostics/origin.ts'
import { kindOfPath } from '../../project/paths.ts'
import { getAttribute } from '../../syntax/attributes.ts'
import {
  type Attribute,
  appendAll,
  createElement,
  type Element,
  findAll,
  isBlank,
  isElement,
  type Node,
  VOID_TAGS,
} from '../../syntax/tree.ts'
import { variableOf } from '../arguments.ts'
import { originOf } from '../code-attribute.ts'
import { compileComponent, compileDashedTag } from '../component.ts'
import { type Declared, expandInside, type Frame, type Run, type Step, type Unit } from '../frame.ts'
import { instantiate, type Use } from '../instantiate.ts'
import { compileElement } from '../markup.ts'
import { compileProps } from '../props.ts'
import { createScope, type Scope } from '../sandbox.ts'
import { createScripts } from '../scripts.ts'
import { createPush, STYLES } from '../stacks.ts'

const isVariable = ({ key }: Attribute): boolean => key.startsWith(':')

/** Compiles the `:name="value"` attributes of an element, each on its own. */
function compileVariables(element: Element, unit: Unit): Required<Pick<Declared, 'name' | 'variable' | 'fallback'>>[] {
  return element.attributes.filter(isVariable).map(attribute => {
    const propsOf = compileProps({ ...element, attributes: [attribute] }, unit)
    const name = variableOf(attribute.name.slice(1))
    return { name, variable: name, fallback: frame => propsOf(frame)[0] }
  })
}

function withTheme(variables: Scope, { theme, themeDefaults }: Run, outer: Scope): Scope {
  return createScope({ ...themeDefaults, ...theme, ...variables }, outer)
}

function compileBase(root: Element, unit: Unit): Step {
  const role = unit.dialect.roleOf(root.name)
  if (role === 'component') return compileComponent(root, unit, true)
  const isDashed = root.name.includes('-') && !unit.dialect.isOurs(root.name)
  return isDashed ? compileDashedTag(root, unit, true) : unit.compile([root], unit)
}

/** A definition is a template whose body is its base tag, with the content at the end unless a slot takes it. */
export function compileDefine(element: Element, unit: Unit): Step {
  const [name = '', base = 'div'] = (getAttribute(element, 'tag') ?? '').trim().toLowerCase().split(':')
  if (!/^[a-z][\w.]*-[\w.-]*$/.test(name) || !/^[a-z][\w.-]*$/.test(base) || unit.dialect.isOurs(name)) {
    const isPlainWord = /^[a-z]\w*$/.test(name)
    fail({
      code: 'bad-component',
      message: `"${getAttribute(element, 'tag') ?? ''}" cannot be defined: a tag of your own needs a dash in its name, and cannot be one of the language's.`,
      at: { file: unit.file, offset: element.origin?.offset },
      hint: `Write tag="my-${isPlainWord ? name : 'name'}", or tag="my-${isPlainWord ? name : 'name'}:p" for a base other than div.`,
    })
  }
  const isDefaultSlot = (one: Element): boolean =>
    one.name === 'yield' || (/^:?slot$/.test(one.name) && (getAttribute(one, 'name') ?? 'default') === 'default')
  const slot =
    findAll(element.content, isDefaultSlot).length || VOID_TAGS.has(base)
      ? []
      : [createElement(':slot', [], [], element.origin)]
  const attributes = element.attributes.filter(one => !isVariable(one) && one.key !== 'tag')
  const root = createElement(base, attributes, [...element.content, ...slot], element.origin)

  const own: Unit = { ...unit, template: { file: unit.file, scripts: createScripts() } }
  const body = compileBase(root, own)
  const template = { ...own.template, body, attributes: compileVariables(element, unit) }

  return ({ run, libraryVariables = {} }) => {
    if (run.undefinedTags.has(name)) run.isStale = true
    run.definitions.set(name, { template, base, variables: libraryVariables })
  }
}

/** A defined tag, with the defaults of the tags that it extends. */
export function findDefinition(name: string, run: Run, at: Origin): Pick<Use, 'template' | 'outerScope'> | undefined {
  const definition = run.definitions.get(name)
  if (!definition) return undefined
  const attributes = new Map<string, Declared>()
  const line = [name]
  for (let one: typeof definition | undefined = definition; one; one = run.definitions.get(one.base)) {
    for (const declared of one.template.attributes ?? [])
      if (!attributes.has(declared.name)) attributes.set(declared.name, declared)
    if (line.includes(one.base)) {
      fail({
        code: 'component-cycle',
        message: `Tags extend each other without end: ${[...line, one.base].join(' → ')}.`,
        at,
      })
    }
    line.push(one.base)
  }
  const template = { ...definition.template, attributes: [...attributes.values()] }
  return { template, outerScope: withTheme(definition.variables, run, run.globals) }
}

/** `<head :name="value">` sets theme variables. */
export function compileThemedHead(element: Element, unit: Unit): Step {
  const variables = compileVariables(element, unit)
  const head = compileElement({ ...element, attributes: element.attributes.filter(one => !isVariable(one)) }, unit)
  return (frame, out) => {
    const { run } = frame
    for (const { name, fallback } of variables) {
      if (!(name in run.theme) && (run.imported.size || run.definitions.size)) run.isStale = true
      run.theme[name] = fallback(frame)?.value
    }
    head(frame, out)
  }
}

/** `<lib>`. A kit's defaults come before those of the libraries that it imports, and so win. */
export function compileLibrary(element: Element, unit: Unit): Step {
  const variables = compileVariables(element, unit)
  const body = unit.compile(element.content, unit)
  return (frame, out) => {
    const { run, libraryVariables = {} } = frame
    const inside = (): Frame => ({ ...frame, scope: withTheme(libraryVariables, run, frame.scope) })
    for (const { name, fallback } of variables) run.themeDefaults[name] ??= fallback(inside())?.value
    const nodes = expandInside(body, inside(), originOf(element, frame, unit))
    const hoist = (node: Node): Node =>
      isElement(node) && node.name === 'style' ? createPush(STYLES, [node], node.origin) : node
    const isSilent = nodes.every(node => isBlank(node) || (isElement(node) && /^(style|:push)$/.test(node.name)))
    appendAll(out, nodes.filter(node => !(isSilent && isBlank(node))).map(hoist))
  }
}

/** A path that starts with `/` starts at the project root. Any other starts at the file, or names a package's file. */
function resolveSource(source: string, root: string, from: string): string {
  const file = source.startsWith('/') ? path.join(root, source) : path.resolve(root, path.dirname(from), source)
  if (kindOfPath(file) || /^[./]/.test(source)) return file
  const require = createRequire(path.resolve(root, from))
  const inPackage = require.resolve.paths(source)?.map(folder => path.join(folder, source)) ?? []
  try {
    return inPackage.find(one => kindOfPath(one) === 'file') ?? require.resolve(source)
  } catch {
    return file
  }
}

/** `<:import>` reads a file once for each email, and `<:include>` each time. */
export function compileImport(element: Element, unit: Unit): Step {
  const propsOf = compileProps(element, unit)
  const content = unit.compile(element.content, unit)
  return (frame, out) => {
    const { run } = frame
    const at = originOf(element, frame, unit)
    const all = propsOf(frame)
    const source = all.find(({ attribute }) => attribute.key === 'src')
    if (!source) fail({ code: 'bad-control-tag', message: `<${element.tag}> needs a "src" attribute.`, at })
    const file = resolveSource(String(source.given).replaceAll('\\', '/'), run.root, unit.file.path)
    if (frame.children || (element.name === ':import' && run.imported.has(file))) return
    run.imported.add(file)

    const props = all.filter(prop => prop !== source)
    const given = Object.fromEntries(
      props.map(({ attribute, value }) => [variableOf(attribute.name.replace(/^:/, '')), value]),
    )
    const libraryVariables = { ...frame.libraryVariables, ...given }
    const found = run.components.file(file, at)
    const template = {
      ...found,
      body: ((inner, nodes) => found.body({ ...inner, libraryVariables }, nodes)) satisfies Step,
    }
    const nodes = instantiate({ template, props, content, at, outerScope: frame.scope, isTransparent: true }, frame)
    appendAll(out, element.name === ':import' ? nodes.filter(node => !isBlank(node)) : nodes)
  }
}
