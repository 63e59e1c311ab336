import { inlineStyles } from '../css/inline.ts'
import { purgeStyles } from '../css/purge.ts'
import { useShorthands } from '../css/shorthand.ts'
import { compileStyles, useSafeClassNames, writeStyles } from '../css/styles.ts'
import { resolveVariables } from '../css/variables.ts'
import { copyAttributesToStyle } from './attribute-to-style.ts'
import { addAttributes, removeListedAttributes, useSixDigitColours } from './attributes.ts'
import { addBaseUrl } from './base-url.ts'
import type { Email, Transform } from './email.ts'
import { applyFilters } from './filters.ts'
import { renderMarkdown } from './markdown.ts'
import { expandOutlookTags } from './outlook.ts'
import { replaceStrings } from './replace-strings.ts'
import { nestAsClientsDo, unwrapTemplates } from './structure.ts'
import { moveStylesToAttributes } from './style-to-attribute.ts'
import { addUrlParameters } from './url-parameters.ts'
import { preventWidows } from './widows.ts'

async function inlineAssets(email: Email): Promise<void> {
  if (email.config.inlineAssets) await (await import('./inline-assets.ts')).inlineAssets(email)
}

async function useRenderOptions(email: Email): Promise<void> {
  if (email.config.posthtml?.options) (await import('./posthtml-options.ts')).useRenderOptions(email)
}

const TRANSFORMS: readonly Transform[] = [
  // These make markup, so they come before the CSS that depends on it.
  applyFilters,
  renderMarkdown,
  preventWidows,
  expandOutlookTags,
  unwrapTemplates,
  nestAsClientsDo,
  inlineAssets,

  email => compileStyles(email),
  email => email.onStyled?.(email),
  useSafeClassNames,
  email => resolveVariables(email, !!email.config.css?.inline),
  copyAttributesToStyle,
  inlineStyles,
  moveStylesToAttributes,
  removeListedAttributes,
  useShorthands,
  addAttributes,
  addBaseUrl,
  addUrlParameters,
  useSixDigitColours,
  // Late, since the config's selectors above may name a class that has no rule.
  purgeStyles,
  email => writeStyles(email, true),
  replaceStrings,
  // Last, since it settles the text of the tags.
  useRenderOptions,
]

/** With `useTransformers: false`, CSS is still compiled. */
const CSS_ONLY: readonly Transform[] = [
  email => compileStyles(email),
  email => email.onStyled?.(email),
  email => resolveVariables(email, false),
  email => writeStyles(email, false),
  useRenderOptions,
]

export async function transform(email: Email): Promise<void> {
  for (const step of email.config.useTransformers === false ? CSS_ONLY : TRANSFORMS) await step(email)
}
