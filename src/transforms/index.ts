import { inlineStyles } from '../css/inline.ts'
import { purgeStyles } from '../css/purge.ts'
import { useShorthands } from '../css/shorthand.ts'
import { compileStyles, useSafeClassNames, writeStyles } from '../css/styles.ts'
import { resolveVariables } from '../css/variables.ts'
import type { Clock } from '../diagnostics/clock.ts'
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

const compileCss: Transform = email => compileStyles(email)
const showStyled: Transform = email => email.onStyled?.(email)

/** In order, under the names by which `--profile` tells their time. */
const TRANSFORMS: Record<string, Transform[]> = {
  // These make markup, so they come before the CSS that depends on it.
  markup: [
    applyFilters,
    renderMarkdown,
    preventWidows,
    expandOutlookTags,
    unwrapTemplates,
    nestAsClientsDo,
    inlineAssets,
  ],
  'compile CSS': [
    compileCss,
    showStyled,
    useSafeClassNames,
    email => resolveVariables(email, !!email.config.css?.inline),
  ],
  'inline CSS': [copyAttributesToStyle, inlineStyles, moveStylesToAttributes, removeListedAttributes, useShorthands],
  'attributes and URLs': [addAttributes, addBaseUrl, addUrlParameters, useSixDigitColours],
  // Late, since the config's selectors above may name a class that has no rule.
  'purge CSS': [purgeStyles, email => writeStyles(email, true)],
  // Last, since they settle the text of the tags.
  emit: [replaceStrings, useRenderOptions],
}

/** With `useTransformers: false`, CSS is still compiled. */
const CSS_ONLY: Record<string, Transform[]> = {
  'compile CSS': [compileCss, showStyled, email => resolveVariables(email, false), email => writeStyles(email, false)],
  emit: [useRenderOptions],
}

export async function transform(email: Email, clock?: Clock): Promise<void> {
  for (const [stage, steps] of Object.entries(email.config.useTransformers === false ? CSS_ONLY : TRANSFORMS)) {
    for (const step of steps) await step(email)
    clock?.lap(stage)
  }
}
