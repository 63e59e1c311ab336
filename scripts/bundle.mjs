// Bundles the `mail` command into dist/bin. Node takes about a millisecond for each ES module, and a build needs some
// 150 of ours. Packages stay outside, and so do the library's entry points, which run from the plain files.
import { chmodSync, readFileSync } from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'rolldown'

const dist = fileURLToPath(new URL('../dist', import.meta.url))

/** A module and all that it imports at once. */
function withImports(file, found = new Set()) {
  if (found.has(file)) return found
  found.add(file)
  for (const [, name] of readFileSync(file, 'utf8').matchAll(/^(?:import|export) [^;]*? from ["'](\.[^"']+)["'];/gm)) {
    withImports(join(dirname(file), name), found)
  }
  return found
}

/** Code finds its files from where it was compiled to. A build's worker is in the bundle too. */
const keepPlaces = {
  name: 'keep-places',
  transform(code, file) {
    if (file === join(dist, 'build/workers.js')) return
    const place = JSON.stringify(`../${relative(dist, file).replaceAll(sep, '/')}`)
    return code.replaceAll('import.meta.url', `new URL(${place}, import.meta.url).href`)
  },
}

const entry = join(dist, 'cli/main.js')
const forHelp = withImports(entry)
const forBuild = withImports(join(dist, 'cli/build.js'))
await build({
  input: { mail: entry, worker: join(dist, 'build/worker.js') },
  platform: 'node',
  external: name => !name.startsWith('.') && !name.startsWith(dist),
  plugins: [keepPlaces],
  output: {
    dir: join(dist, 'bin'),
    // A send-time module finds a filter's code by the name of its function.
    keepNames: true,
    comments: false,
    codeSplitting: { groups: [{ name: 'compiler', test: file => forBuild.has(file) && !forHelp.has(file) }] },
  },
})
chmodSync(join(dist, 'bin/mail.js'), 0o755)
