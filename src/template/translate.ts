import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import { Locales } from '../project/locales.ts'
import { formatMessage } from '../runtime/message.ts'
import type { Run } from './frame.ts'
import { isHole } from './input/term.ts'
import type { Library } from './library.ts'

/** `t(key, values)`. */
export function translate(key: unknown, values: unknown, library: Library, run: Run): unknown {
  const { config, report, at, holes } = run
  if (holes && isHole(key))
    return holes.forEachChoice([key], ([one]) => translate(holes.decided(one), values, library, run))
  library.locales ??= new Locales(library.root)
  const message = library.locales.message(String(key), config, run)
  if (!message) {
    report.warn({ code: 'missing-translation', message: `No locale has "${key}", so the key itself is shown.`, at })
    return String(key)
  }
  if (holes?.holdsHoles(values)) {
    // A message that only fills in values is plain text with holes, which every target can say.
    const isPlain = message.every(part => typeof part === 'string' || Object.keys(part).length === 1)
    if (isPlain) return holes.join(message.map(part => (typeof part === 'string' ? part : Object(values)[part.name])))
    return holes.holeOf({ op: 'message', message, values: holes.termOf(values), sample: '' })
  }
  try {
    return formatMessage(message, values as object, { locale: config.locale, timeZone: config.timeZone })
  } catch (error) {
    return fail({ code: 'bad-translation', message: `"${key}": ${messageOf(error)}`, at })
  }
}
