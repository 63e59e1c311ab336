import fc from 'fast-check'

export const PRODUCTION = {
  css: { inline: true, purge: true, shorthand: true },
  baseURL: 'https://cdn.example.com/',
  urlParameters: { utm_source: 'news' },
  minify: true,
}

/** Checks a property on seeded cases. PROPERTY_RUNS and PROPERTY_SEED ask for a longer or another search. */
export function forAll(arbitrary, runs, check) {
  const { PROPERTY_RUNS = runs, PROPERTY_SEED = 1 } = process.env
  return fc.assert(fc.asyncProperty(arbitrary, check), {
    numRuns: Number(PROPERTY_RUNS),
    seed: Number(PROPERTY_SEED),
    includeErrorInReport: true,
  })
}

/** One of the choices in a text, which are set apart by " | " or a line break. */
export const pick = choices => fc.constantFrom(...choices.trim().split(/\s+\|\s+|\s*\n\s*/))

export const joined = (...parts) =>
  fc.tuple(...parts.map(part => (typeof part === 'string' ? fc.constant(part) : part))).map(texts => texts.join(''))

export const several = (part, minLength, maxLength, separator = '') =>
  fc.array(part, { minLength, maxLength, size: 'max' }).map(texts => texts.join(separator))

/** Nothing, but for one time in `odds`. */
export const sometimes = (part, odds = 2) =>
  fc.oneof({ arbitrary: fc.constant(''), weight: odds - 1 }, typeof part === 'string' ? fc.constant(part) : part)
