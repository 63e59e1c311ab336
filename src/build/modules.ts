import path from 'node:path'
import { camelCase } from '../project/data/names.ts'
import { displayPath } from '../project/paths.ts'
import type { JavaScript } from '../target/javascript.ts'
import type { RuntimeSource } from '../target/runtime-source.ts'

const HELPERS_FILE = 'mailwright-helpers.js'

function specifier(from: string, file: string): string {
  const relative = displayPath(from, file).replace(/[%#?]/g, encodeURIComponent)
  return JSON.stringify(relative.startsWith('../') ? relative : `./${relative}`)
}

/** The compiled emails of a build, which share an index and one file of helpers. */
export class Modules {
  readonly #folder: string
  readonly #files: string[] = []
  readonly #helpers = new Set<string>()

  constructor(folder: string) {
    this.#folder = folder
  }

  get isEmpty(): boolean {
    return !this.#files.length
  }

  /** The text of the module at `file`. */
  add(file: string, { code, helpers }: JavaScript): string {
    this.#files.push(file)
    for (const helper of helpers) this.#helpers.add(helper)
    return `import { ${helpers.join(', ')} } from ${specifier(path.dirname(file), path.join(this.#folder, HELPERS_FILE))};\n\nexport default ${code}\n`
  }

  /** The shared files, by their paths. */
  shared(runtime: RuntimeSource): [string, string][] {
    const taken = new Set(['default'])
    const exports = this.#files.toSorted().map(file => {
      const stem = camelCase(displayPath(this.#folder, file).slice(0, -'.js'.length)).replace(/^(?=\d|$)/, '_')
      let name = stem
      for (let count = 2; taken.has(name); count++) name = stem + count
      taken.add(name)
      return `export { default as ${name} } from ${specifier(this.#folder, file)};\n`
    })
    const helpers = [...this.#helpers].sort()
    return [
      [path.join(this.#folder, 'index.js'), exports.join('')],
      [path.join(this.#folder, 'index.d.ts'), exports.join('')],
      [path.join(this.#folder, HELPERS_FILE), `${runtime.codeFor(helpers)}\n\nexport { ${helpers.join(', ')} };\n`],
    ]
  }
}
