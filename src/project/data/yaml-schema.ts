import yaml, { FAILSAFE_SCHEMA, type Schema, Type } from 'js-yaml'

const { types } = yaml as unknown as { types: Record<'null' | 'bool' | 'int' | 'float' | 'merge', Type> }
const DATE = /^\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?)?$/

/** Whether a number prints as it is written. `007`, `1.10`, `+49` and long ids do not, and so are text. */
export function printsAsTyped(text: string): boolean {
  return Number.isFinite(Number(text)) && String(Number(text)) === text
}

/** YAML in which nothing changes its spelling: such numbers stay text, as `no` does, and `toDate` is given the text. */
export function createSchema(toDate: (text: string) => Date): Schema {
  const number = new Type('!number', { kind: 'scalar', resolve: printsAsTyped, construct: Number })
  const date = new Type('tag:yaml.org,2002:timestamp', {
    kind: 'scalar',
    resolve: (text: string) => DATE.test(text) && !Number.isNaN(Date.parse(text)),
    construct: toDate,
  })
  return FAILSAFE_SCHEMA.extend({
    implicit: [types.null, types.bool, number, date, types.merge],
    explicit: [types.int, types.float],
  })
}

/** YAML in which every value is text. */
export function createTextSchema(): Schema {
  return FAILSAFE_SCHEMA.extend({ implicit: [types.merge] })
}
