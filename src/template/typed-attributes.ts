import { fail } from '../diagnostics/diagnostic.ts'
import type { Origin } from '../diagnostics/origin.ts'
import { nearest } from '../diagnostics/suggest.ts'
import { camelCase } from '../project/data/names.ts'
import { type FrontMatterBlock, parseFrontMatter } from '../project/front-matter.ts'
import { isPlainObject } from '../project/merge.ts'
import { escapeRegExp } from '../project/options.ts'
import { createAttribute } from '../syntax/attributes.ts'
import { hasToken } from '../syntax/shield.ts'
import { createElement } from '../syntax/tree.ts'
import { type Arguments, noteSpelling } from './arguments.ts'
import { TYPES } from './attribute-types.ts'
import { isHtmlAttribute } from './fall-through.ts'
import type { AttributeType, Declared, Frame, Instance, Prop, Template, Unit } from './frame.ts'
import { isHole } from './input/term.ts'
import { asWritten, shieldFrontMatter, undoQuoting } from './parse-template.ts'
import { compileProps, propFor } from './props.ts'
import type { Scope } from './sandbox.ts'
import { textOf } from './write.ts'

const FIELDS = ['type', 'default', 'values', 'required', 'description']
/** YAML would read it as a comment, and the attribute would have no default. */
const BARE_COLOUR = /(?<=\bdefault:[ \t]+)#[\da-f]{3,8}(?=[ \t]*(?:[,}#]|$))/gim

/** Compiles a default, which may hold expressions at any depth. */
function compileDefault(name: string, value: unknown, unit: Unit): (frame: Frame) => Prop | undefined {
  if (typeof value === 'string') {
    const propsOf = compileProps(createElement('default', [createAttribute(name, value)]), unit)
    return frame => propsOf(frame)[0]
  }
  if (!Array.isArray(value) && !isPlainObject(value))
    return frame => ({ ...propFor(name, value, frame), isLiteral: true })
  const items = Object.entries(value).map(([key, item]) => [key, compileDefault(name, item, unit)] as const)
  return frame => {
    const entries = items.map(([key, item]) => [key, item(frame)?.given] as const)
    return propFor(name, Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries), frame)
  }
}

function readDeclaration(name: string, written: unknown, unit: Unit): Declared {
  const refuse = (fault: string, hint?: string): never => {
    const offset = unit.file.text.search(new RegExp(`(?<![\\w-])${escapeRegExp(name)}["']?\\s*:`))
    return fail({
      code: 'bad-component',
      message: `The attribute "${name}" ${fault}.`,
      at: { file: unit.file, offset: Math.max(0, offset) },
      hint,
    })
  }
  const fields = isPlainObject(written) ? written : { type: written ?? undefined }
  const stray = Object.keys(fields).find(key => !FIELDS.includes(key))
  if (stray)
    refuse(`has the unknown field "${stray}"`, `The fields are ${FIELDS.join(', ')}. Quote a value that holds a comma.`)
  const values = typeof fields.values === 'string' ? fields.values.split(/\s*,\s*/) : fields.values
  const type = String(fields.type ?? (values ? 'enum' : 'text'))
    .toLowerCase()
    .replace(' ', '')
  if (!Object.hasOwn(TYPES, type))
    refuse(`has the unknown type "${type}"`, `The types are ${Object.keys(TYPES).join(', ')}.`)
  if (type === 'enum' && !(Array.isArray(values) && values.length))
    refuse('is an enum without values', 'Add "values: [a, b]".')

  const hasDefault = fields.default !== undefined && fields.default !== null
  return {
    name,
    variable: camelCase(name),
    type: type as AttributeType,
    values: values as unknown[] | undefined,
    required: !!fields.required,
    description: fields.description ? asWritten(String(fields.description)) : undefined,
    default: typeof fields.default === 'string' ? asWritten(fields.default) : fields.default,
    fallback: hasDefault ? compileDefault(name, fields.default, unit) : undefined,
  }
}

/** Reads a component's front matter. */
export function readDeclarations(block: FrontMatterBlock, unit: Unit): Pick<Template, 'attributes' | 'description'> {
  const { file, dialect } = unit
  const yaml = shieldFrontMatter(file, block, dialect).replace(BARE_COLOUR, '"$&"')
  const { attributes, description } = parseFrontMatter(yaml, file, block, undoQuoting)
  if (attributes && !isPlainObject(attributes)) {
    fail({
      code: 'bad-component',
      message: '"attributes" must be "name: type" lines.',
      at: { file, offset: file.text.indexOf('attributes') },
    })
  }
  return {
    attributes: Object.entries(attributes ?? {}).map(([name, written]) => readDeclaration(name, written, unit)),
    description: description ? asWritten(String(description)) : undefined,
  }
}

function castValue(prop: Prop, declared: Declared, frame: Frame, isDefault: boolean): unknown {
  if (!declared.type) return prop.value
  const rule = TYPES[declared.type]
  if (isHole(prop.given) && isHole(prop.value)) {
    const cast = (given: unknown): unknown =>
      castValue(propFor(declared.name, given, frame), declared, frame, isDefault)
    return frame.run.holes?.cast(prop.given, declared, cast)
  }
  if (rule.takesTags && typeof prop.given === 'string' && hasToken(prop.markup, 'value')) return prop.given
  const value = rule.cast(prop, declared, frame)
  if (value !== undefined) return value
  // An empty default says that there is none.
  if (isDefault && prop.given === '') return rule.absent?.()
  const { file } = (frame.instance as Instance).template
  const usedAt = frame.usedAt as Origin
  const suggestion = nearest(String(prop.given), declared.values?.map(String) ?? [])
  return fail({
    code: 'bad-attribute',
    message: `${isDefault ? 'The default of ' : ''}"${declared.name}" must be ${rule.wanted(declared)}, and is "${textOf(prop.given).slice(0, 60)}".`,
    at: isDefault
      ? { file, offset: Math.max(0, file.text.indexOf(`${declared.name}:`)), usedAt }
      : { ...usedAt, offset: prop.attribute.offset ?? usedAt.offset },
    hint: suggestion ? `Did you mean "${suggestion}"?` : prop.isLiteral ? undefined : rule.hintForData,
  })
}

function warnOfNearMiss(
  { attribute: { key, offset } }: Prop,
  declared: readonly Declared[],
  { run, usedAt }: Frame,
): void {
  const intended = nearest(
    key,
    declared.map(({ name }) => name),
  )
  if (!intended || isHtmlAttribute(key)) return
  run.report.warn({
    code: 'bad-attribute',
    message: `The component has no attribute "${key}", so it goes on to the root element.`,
    at: usedAt && { ...usedAt, offset: offset ?? usedAt.offset },
    hint: `Did you mean "${intended}"?`,
  })
}

/** `item-count`, `itemCount` and `ITEM_COUNT` name one attribute. */
const fold = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '')

/** What a component further out has handed down with `aware:` or `provide`. */
function inheritedProp({ name }: Declared, frame: Frame): Prop | undefined {
  const { values } = frame.aware
  const key = Object.keys(values).findLast(one => fold(one) === fold(name))
  const value = key && values[key]
  if (value === undefined || value === null) return undefined
  return { ...propFor(name, value, frame), isLiteral: value === '' }
}

/** Takes the attributes that a component declares out of its props, and gives its frame their values as `attr`. */
export function takeDeclared(args: Arguments, frame: Frame): void {
  const instance = frame.instance as Instance
  const { attributes = [], dashedName } = instance.template
  const attr: Scope = {}
  frame.scope.attr = attr

  for (const declared of attributes) {
    const isIt = ({ attribute, given }: Prop): boolean =>
      fold(attribute.name) === fold(declared.name) && !attribute.guarded && given !== undefined && given !== null
    const own = instance.props.findLast(isIt)
    const passed = own ?? inheritedProp(declared, frame)
    if (!passed && declared.required) {
      const message = `${dashedName ? `<${dashedName}>` : 'This component'} needs the attribute "${declared.name}".`
      fail({ code: 'bad-attribute', message, at: frame.usedAt, hint: declared.description })
    }
    const prop = passed ?? declared.fallback?.(frame)
    const value = prop ? castValue(prop, declared, frame, !passed) : declared.type && TYPES[declared.type].absent?.()
    attr[declared.variable] = value
    instance.props = instance.props.filter(
      one => fold(one.attribute.name) !== fold(declared.name) || one.attribute.guarded,
    )
    if (value === undefined) continue
    frame.scope[declared.variable] = value
    args.values[declared.variable] = value
    // An inherited value has brought its spelling along.
    if (!prop || (passed && !own)) continue
    instance.props.push({ ...prop, attribute: createAttribute(declared.name, prop.markup), isPrivate: true })
    const spellings: Arguments['spellings'] = []
    if (value === prop.given) noteSpelling(spellings, value, prop)
    for (const [text, spelling] of spellings) frame.spellings?.set(text, spelling)
  }
  for (const prop of instance.props) if (!prop.isPrivate) warnOfNearMiss(prop, attributes, frame)
}
