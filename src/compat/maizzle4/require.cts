// Node 20 cannot require an ES module. Every function of this API is asynchronous, so each can import it when called.
type Api = typeof import('./index.ts', { with: { 'resolution-mode': 'import' }})
type Name = Exclude<keyof Api, 'postcss' | 'tailwindcss'>

const load = (): Promise<Api> => import('./index.js')

function forward<Key extends Name>(name: Key): Api[Key] {
  return (async (...args: unknown[]) => Reflect.apply((await load())[name], undefined, args)) as Api[Key]
}

const api: Api = {
  render: forward('render'),
  build: forward('build'),
  serve: forward('serve'),
  process: forward('process'),
  plaintext: forward('plaintext'),
  addURLParams: forward('addURLParams'),
  applyBaseUrl: forward('applyBaseUrl'),
  applyExtraAttributes: forward('applyExtraAttributes'),
  attributeToStyle: forward('attributeToStyle'),
  ensureSixHEX: forward('ensureSixHEX'),
  inlineCSS: forward('inlineCSS'),
  markdown: forward('markdown'),
  minify: forward('minify'),
  prettify: forward('prettify'),
  preventWidows: forward('preventWidows'),
  removeAttributes: forward('removeAttributes'),
  removeInlineBgColor: forward('removeInlineBgColor'),
  removeInlineSizes: forward('removeInlineSizes'),
  removeInlinedClasses: forward('removeInlinedClasses'),
  removeUnusedCSS: forward('removeUnusedCSS'),
  replaceStrings: forward('replaceStrings'),
  safeClassNames: forward('safeClassNames'),
  shorthandInlineCSS: forward('shorthandInlineCSS'),
  withFilters: forward('withFilters'),
  postcss: { process: async (...args) => (await load()).postcss.process(...args) },
  tailwindcss: { compile: async (...args) => (await load()).tailwindcss.compile(...args) },
}

export = api
