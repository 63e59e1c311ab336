import { TypedDate } from '../project/front-matter.ts'
import { isPlainObject } from '../project/merge.ts'
import { flatten } from '../template/input/segments.ts'
import type { Term } from '../template/input/term.ts'
import { bare, guardsOf, operandsOf } from '../template/input/terms.ts'
import type { Program } from './program.ts'

/** The fields that an email tests, and so can do without, as paths such as `.lines[].note`. */
function testedPaths({ subject, html }: Program): Set<string> {
  const lists = new Map<Term, Term>()
  const pathOf = (given: Term): string => {
    const term = bare(given)
    if (term.op === 'member' && term.key.op === 'known') return `${pathOf(term.of)}.${String(term.key.value)}`
    const list = lists.get(term)
    return list ? `${pathOf(list)}[]` : term.op === 'input' ? '' : '?'
  }
  const tested = new Set<string>()
  const visit = (term: Term, isTested: boolean): void => {
    if (isTested) for (const one of [term, ...guardsOf(term)]) tested.add(pathOf(one))
    const isNullCheck =
      term.op === 'binary' &&
      /^[=!]=/.test(term.operator) &&
      term.right.op === 'known' &&
      (term.right.value ?? null) === null
    const testsFirst =
      isNullCheck ||
      term.op === 'choice' ||
      (term.op === 'unary' && term.operator === '!') ||
      (term.op === 'filter' && term.name === 'orDefault')
    for (const [index, operand] of operandsOf(term).entries()) visit(operand, testsFirst && index === 0)
  }
  for (const segment of flatten([...subject, ...html])) {
    if (typeof segment === 'string') continue
    if (segment.kind === 'for') lists.set(segment.item, segment.list)
    if (segment.kind === 'if') visit(segment.test, true)
    if (segment.kind === 'print') visit(segment.term, false)
  }
  return tested
}

/** The type of all `samples`, which stand at one path. */
function typeOf(samples: readonly unknown[], path: string, tested: ReadonlySet<string>, indent: string): string {
  const [objects, lists] = [samples.filter(isPlainObject), samples.filter(Array.isArray)]
  const types = new Set<string>(
    samples
      .filter(one => !isPlainObject(one) && !Array.isArray(one))
      .map(one => (one instanceof TypedDate ? 'string | Date' : one === null ? 'null' : typeof one)),
  )
  if (lists.length) types.add(`ReadonlyArray<${typeOf(lists.flat(), `${path}[]`, tested, indent)}>`)
  if (objects.length) {
    const testedKeys = [...tested].flatMap(one =>
      one.startsWith(`${path}.`) ? (/^[^.[]+$/.exec(one.slice(path.length + 1)) ?? []) : [],
    )
    const fields = [...new Set([...objects.flatMap(Object.keys), ...testedKeys])].map(key => {
      const values = objects.filter(one => key in one).map(one => one[key])
      const isOptional = values.length < objects.length || (testedKeys.includes(key) && typeof values[0] !== 'boolean')
      const type = typeOf(values, `${path}.${key}`, tested, `${indent}  `)
      const name = /^[a-z_$][\w$]*$/i.test(key) ? key : JSON.stringify(key)
      return `${indent}  ${name}${isOptional ? '?' : ''}: ${type}${isOptional && !/null|unknown$/.test(type) ? ' | null' : ''};\n`
    })
    types.add(`{\n${fields.join('')}${indent}}`)
  }
  return [...types].every(type => type === 'null') ? 'unknown' : [...types].join(' | ')
}

/** The declaration file of an email's module. */
export function declarationsOf(program: Program): string {
  const isOptional = !Object.keys(program.sample).length
  return `export interface Input ${typeOf([program.sample], '', testedPaths(program), '')}

export default function render(input${isOptional ? '?' : ''}: Input): { subject: string; html: string; text: string };
`
}
