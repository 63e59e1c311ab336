import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import { Locales } from '../project/locales.ts'
import { formatMessage } from '../runtime/message.ts'
import type { Run } from './frame.ts'
import type { Library } from './library.ts'

/** `t(key, values)`. */
export function translate(key: unknown, values: unknown, library: Library, run: Run): string {
  const { config, report, at } = run
  library.locales ??= new Locales(library.root)
  const message = library.locales.message(String(key), config, run)
  if (!message) {
    report.warn({ code: 'missing-translation', message: `No locale has "${key}", so the key itself is shown.`, at })
    return String(key)
  }
  try {
    return formatMessage(message, values as object, { locale: config.locale, timeZone: config.timeZone })
  } catch (error) {
    return fail({ code: 'bad-translation', message: `"${key}": ${messageOf(error)}`, at })
  }
}
