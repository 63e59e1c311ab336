// Node 20 cannot require an ES module. The plugin is asynchronous, so it can import the expander when it first runs.
type Create = typeof import('./posthtml.ts', { with: { 'resolution-mode': 'import' }}).default

const createExpander: Create = options => {
  let loading: Promise<ReturnType<Create>> | undefined
  return async function mailwright(tree) {
    loading ??= import('./posthtml.js').then(module => module.default(options))
    const expander = await loading
    // The expander asks whether it is the first plugin.
    const plugins = tree.plugins?.map(plugin => (plugin === mailwright ? expander : plugin))
    return expander(Object.assign(tree, { plugins }))
  }
}

export = createExpander
