import type { PurgeOptions } from '../project/config.ts'
import { escapeRegExp, toList } from '../project/options.ts'

/** Selectors for markup that mail clients add. `*` is a wildcard. */
const CLIENT_SELECTORS = [
  ...['*body*', '.gmail*', '.x-gmail*', '.im', '.ii', '.gt', '.a6S', '.aBn', '.adM', '.g-img'], // Gmail
  ...[
    '.outlook*',
    '[data-ogs*',
    '[owa]*',
    '.ExternalClass*',
    '.MsoNormal*',
    '.MsoHyperlink*',
    '.MsoList*',
    '.MsoChpDefault',
    '.MsoPlainText',
    '.MsoTable*',
    '.x_*',
  ], // Outlook
  ...['.apple*', '.ios*', '.Singleton'], // Apple Mail
  ...['.yshortcuts', '.yahoo*', '.&', '.and-'], // Yahoo
  ...['.ox-*', '.bloop_container', '.unused', '.moz-*', '.mail-detail-content', '.mail-message', '*edo*'], // The rest
  ...['#*', '.lang*'],
]

function toPattern(entries: readonly string[]): RegExp {
  return new RegExp(`^(?:${entries.map(entry => entry.split('*').map(escapeRegExp).join('.*')).join('|')})$`, 'i')
}

/** Tests a selector, or a class written as `.name`. */
export const CLIENT_SAFELIST = toPattern(CLIENT_SELECTORS)

export function safelistOf(options: PurgeOptions): RegExp {
  const own = [...toList(options.safelist), ...toList(options.whitelist)]
  return own.length ? toPattern([...CLIENT_SELECTORS, ...own]) : CLIENT_SAFELIST
}
