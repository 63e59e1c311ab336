import type { ProjectCompiler } from '../../compiler.ts'
import type { Variant } from '../../project/variants.ts'
import type { Choice, EmailRequest } from '../protocol.ts'

/** The variant that a request asks for. A locale or an entry that is gone gives way to the default one. */
export function chooseVariant(compiler: ProjectCompiler, request: EmailRequest): { variant: Variant; entries: Choice } {
  const all = compiler.variantsOf(request.file)
  const offered = (wanted: unknown): string | undefined => all.find(({ locale }) => locale === wanted)?.locale
  const locale = offered(request.locale) ?? offered(compiler.config.locale) ?? all[0]?.locale
  const byLabel = new Map<string, Variant>()
  for (const variant of all) {
    if (variant.locale !== locale || !variant.entry) continue
    const { label, index } = variant.entry
    byLabel.set(byLabel.has(label) ? `${label} (${index + 1})` : label, variant)
  }
  const options = [...byLabel.keys()]
  const chosen = options.find(label => label === request.entry) ?? options[0]
  return { variant: byLabel.get(chosen ?? '') ?? { locale }, entries: { options, chosen } }
}
