import type { Report } from '../../diagnostics/report.ts'
import type { EspTarget } from '../../project/config/language.ts'
import type { Program } from '../program.ts'
import type { SendableEmail } from '../verify.ts'
import { Go } from './go.ts'
import { Handlebars } from './handlebars.ts'
import { Jinja } from './jinja.ts'
import { Liquid } from './liquid.ts'

const TRANSLATORS = { handlebars: Handlebars, liquid: Liquid, jinja: Jinja, go: Go }

/** The three parts of an email as templates in a sending service's language. */
export function translate(program: Program, target: EspTarget, report: Report): SendableEmail {
  return new TRANSLATORS[target](program, report).translate(program)
}
