import { CORE_SCHEMA, load } from 'js-yaml'
import type { ProjectCompiler } from '../../compiler.ts'
import { type Diagnostic, MailError } from '../../diagnostics/diagnostic.ts'
import type { Outcome } from '../../pipeline.ts'
import { escapeHtml } from '../../runtime/markup.ts'
import { spellingOf } from '../../template/dialect.ts'
import type { Control, SpecimenRequest } from '../protocol.ts'
import type { Example } from './example.ts'

/** The name of the file that a specimen seems to be. */
const FILE = '<example>'

export interface Specimen {
  /** As an author would write it. */
  source: string
  /** What is compiled. It reads the edited values from `values`, since a request is data and must not be run. */
  template: string
  values: unknown[]
}

function parseValue(text: string, { type }: Control): unknown {
  if (type !== 'array' && type !== 'object') return text
  try {
    // YAML takes JSON, and JavaScript's single quotes and bare keys too.
    return load(text, { schema: CORE_SCHEMA }) ?? text
  } catch {
    return text
  }
}

/** With no more entities than it needs, since people copy it. */
function quoted(text: string): string {
  const [mark, other, entity] = text.includes('"') ? ["'", '"', '&quot;'] : ['"', "'", '&#039;']
  return mark + escapeHtml(text).replaceAll(entity, other) + mark
}

function isLeftOut(text: string, control: Control): boolean {
  if (control.type === 'boolean') return text === (control.default || 'false')
  return text === '' && !control.required
}

export function makeSpecimen(
  compiler: ProjectCompiler,
  example: Example,
  controls: Control[],
  { attributes = {}, content }: SpecimenRequest,
): Specimen {
  const [open, close] = spellingOf(compiler.config).delimiters
  const values: unknown[] = []
  const refer = (value: unknown): string => `${open} editedValues[${values.push(value) - 1}] ${close}`
  const shown = new Map<string, string | undefined>()
  const compiled = new Map<string, string | undefined>()
  for (const control of controls.filter(({ name }) => Object.hasOwn(attributes, name))) {
    const { name, type } = control
    const text = String(attributes[name])
    const isSet = !isLeftOut(text, control)
    const written = type === 'boolean' && text === 'true' ? name : `${name}=${quoted(text)}`
    shown.set(name, isSet ? written : undefined)
    compiled.set(name, isSet ? `${name}="${refer(parseValue(text, control))}"` : undefined)
  }
  if (content === undefined || example.content === undefined) {
    return { source: example.with(shown), template: example.with(compiled), values }
  }
  return { source: example.with(shown, escapeHtml(content)), template: example.with(compiled, refer(content)), values }
}

/** Nobody wrote the specimen's file, so its lines would only confuse. */
function withoutOwnPlaces(diagnostic: Diagnostic): Diagnostic {
  const chain = diagnostic.chain.filter(({ file }) => file !== FILE)
  const { severity, code, message, hint } = diagnostic
  return diagnostic.file === FILE ? { severity, code, message, hint, chain } : { ...diagnostic, chain }
}

/** Compiles a specimen, inside a plain page with the project's `styles` unless it is a layout and brings its own. */
export async function compileSpecimen(compiler: ProjectCompiler, specimen: Specimen, styles: string): Promise<Outcome> {
  const compile = (text: string): Promise<Outcome> =>
    compiler.compile({ path: FILE, text }, compiler.config, {
      wantsText: true,
      variables: { editedValues: specimen.values },
    })
  const alone = await compile(specimen.template).catch(() => undefined)
  if (alone && /<(html|body)[\s>]/i.test(alone.html)) return alone
  const page = `<!doctype html>
<html>
<head>
<meta charset="utf-8">
${styles}
<stack name="head" />
</head>
<body style="margin: 0; padding: 24px; font: 16px/1.5 -apple-system, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif">
<div style="max-width: 600px; margin: auto">
${specimen.template}</div>
</body>
</html>
`
  return compile(page).catch(error => {
    throw error instanceof MailError ? new MailError(error.diagnostics.map(withoutOwnPlaces)) : error
  })
}
