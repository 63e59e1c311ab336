import { requirePackage } from '../project/require.ts'
import { Safe } from '../runtime/markup.ts'
import type { AttributeType, Declared, Frame, Prop } from './frame.ts'
import { parseJson } from './props.ts'
import { isExpression } from './sandbox.ts'
import { textOf } from './write.ts'

export interface TypeRule {
  /** How a message names the values that fit. */
  wanted(declared: Declared): string
  /** Gives undefined for a value that does not fit. */
  cast(prop: Prop, declared: Declared, frame: Frame): unknown
  /** The value of an attribute that is absent and has no default. */
  absent?: () => unknown
  /** The value is only printed, so another language's tag may stand for it. */
  takesTags?: boolean
  /** For a value that does not fit, and that an expression had a part in. */
  hintForData?: string
}

const BOOLEANS: Record<string, boolean> = {
  '': true,
  true: true,
  on: true,
  yes: true,
  1: true,
  false: false,
  off: false,
  no: false,
  0: false,
}

function isColour(text: string): boolean {
  if (/^(#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})|transparent|currentcolor|inherit|var\(--[\w-]+\))$/i.test(text))
    return true
  const component = requirePackage('@csstools/css-parser-algorithms').parseComponentValue(
    requirePackage('@csstools/css-tokenizer').tokenize({ css: text }),
  )
  return !!component && !!requirePackage('@csstools/css-color-parser').color(component)
}

function asText({ given }: Prop): string | Safe | undefined {
  if (given instanceof Safe) return given
  const text = textOf(given)
  return typeof given === 'object' && /^[[{]/.test(text) ? undefined : text
}

/** What the author wrote may be any JavaScript literal. What came from data can only be JSON. */
function asStructure({ value, isLiteral }: Prop, { run, scope }: Frame): unknown {
  if (typeof value !== 'string') return value
  if (!isLiteral || !/^\s*[[{]/.test(value)) return parseJson(value, undefined)
  const expression = run.sandbox.expression(value)
  try {
    return isExpression(expression) ? expression.evaluate(scope) : undefined
  } catch {
    return undefined
  }
}

const TEXT: TypeRule = { wanted: () => 'text', cast: asText, takesTags: true }

export const TYPES: Readonly<Record<AttributeType, TypeRule>> = {
  text: TEXT,
  textarea: TEXT,
  html: TEXT,
  media: TEXT,
  asset: TEXT,
  color: {
    wanted: () => 'a CSS colour',
    cast: prop => [String(asText(prop)).trim()].find(isColour),
    takesTags: true,
  },
  number: {
    wanted: () => 'a number',
    cast: prop => [String(asText(prop)).trim()].filter(Boolean).map(Number).find(Number.isFinite),
    takesTags: true,
  },
  boolean: {
    wanted: () => 'true or false',
    cast(prop, { name }) {
      const text = String(asText(prop)).trim().toLowerCase()
      if (!text && !prop.isLiteral) return false
      return text === name.toLowerCase() || (Object.hasOwn(BOOLEANS, text) ? BOOLEANS[text] : undefined)
    },
    absent: () => false,
  },
  enum: {
    wanted: ({ values = [] }) => `one of ${values.join(', ')}`,
    cast: (prop, { values = [] }) => values.find(value => String(value) === String(asText(prop)).trim()),
  },
  array: {
    wanted: () => "a list, such as ['a', 'b']",
    cast: (prop, _, frame) => [asStructure(prop, frame)].find(Array.isArray),
    absent: () => [],
    hintForData: "To put values into a list, write all of it as one expression: {{ ['a', name] }}.",
  },
  object: {
    wanted: () => "an object, such as { name: 'a' }",
    hintForData: 'To put values into an object, write all of it as one expression: {{ { name: user.name } }}.',
    cast: (prop, _, frame) =>
      [asStructure(prop, frame)].find(one => typeof one === 'object' && one && !Array.isArray(one)),
  },
}
