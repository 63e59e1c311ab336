import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { resolvePackage } from '../../project/require.ts'
import type { FindOwn } from '../imports.ts'

export const EMAIL_THEME = fileURLToPath(new URL('../../../theme/email.css', import.meta.url))

/** Tailwind's own entry, less Preflight: inlined, a reset for web pages would be repeated on every element. */
const PLAIN_ENTRY = `@layer theme, base, components, utilities;
@import "tailwindcss/theme" layer(theme);
@import "tailwindcss/utilities" layer(utilities);`

export const ONLY_IN_VERSION_4 =
  /@import\s*(?:url\(\s*)?["']?(?:mailwright\/tailwind|tailwindcss(?:\/(?:index|theme|preflight))?)(?:\.css)?["')]|(?:^|[\s;{}])@(?:theme|utility|custom-variant|variant|plugin|source|reference)[\s{"']/

/** The stylesheets of Tailwind 4, and the email theme. */
export const findEntry: FindOwn = (name, rule) => {
  if (/^mailwright\/tailwind(\.css)?$/.test(name)) return { file: EMAIL_THEME, css: readFileSync(EMAIL_THEME, 'utf8') }
  if (!/^tailwindcss(\/|$)/.test(name)) return undefined
  const match = /^tailwindcss(?:\/(index|theme|preflight|utilities)(?:\.css)?)?$/.exec(name)
  if (!match) throw rule.error(`"${name}" is not part of Tailwind 4, which this email uses.`)
  const part = match[1] ?? 'index'
  const file = resolvePackage(`tailwindcss-4/${part}.css`)
  return { file, css: part === 'index' ? PLAIN_ENTRY : readFileSync(file, 'utf8') }
}
