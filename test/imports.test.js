import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { REPOSITORY } from './support/project.js'

/** From the bottom up. A part of `src/` may import itself and what stands before it. */
const LAYERS = `runtime diagnostics project syntax template css transforms emit pipeline compiler workspace target api
  posthtml compat build check send share preview index cli`.split(/\s+/)

/** Maizzle's own APIs are commands like any other, though they live in `compat/`. */
const COMMANDS_IN_COMPAT = /^compat\/(serve|maizzle[45]\/(index|api|require))\b/

const SOURCE = path.join(REPOSITORY, 'src')
const files = fs
  .readdirSync(SOURCE, { recursive: true })
  .map(name => name.replaceAll(path.sep, '/'))
  .filter(name => /\.c?ts$/.test(name))
const layerOf = file => (COMMANDS_IN_COMPAT.test(file) ? 'index' : file.split(/[/.]/)[0])

function importsOf(file) {
  const specifiers = fs.readFileSync(path.join(SOURCE, file), 'utf8').match(/(?<=(?:from |import\()')[^']+/g) ?? []
  return specifiers.map(name =>
    name.startsWith('.') ? path.posix.join(path.posix.dirname(file), name) : `package:${name}`,
  )
}

test('every file is in a layer', () => {
  expect(files.length).toBeGreaterThan(100)
  expect(files.filter(file => !LAYERS.includes(layerOf(file)))).toEqual([])
})

test('imports run one way', () => {
  const rank = file => LAYERS.indexOf(layerOf(file))
  const upwards = files.flatMap(file =>
    importsOf(file)
      .filter(other => rank(other) > rank(file))
      .map(other => `${file} → ${other}`),
  )
  expect(upwards).toEqual([])
})

test('the runtime needs neither Node nor a package', () => {
  const imported = files.filter(file => layerOf(file) === 'runtime').flatMap(importsOf)
  expect(imported.filter(name => !name.startsWith('runtime/'))).toEqual([])
})

test('only the commands read the working directory', () => {
  const readers = files.filter(file => fs.readFileSync(path.join(SOURCE, file), 'utf8').includes('process.cwd()'))
  expect(readers.filter(file => !['cli', 'index'].includes(layerOf(file)))).toEqual([])
})
