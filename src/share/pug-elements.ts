import path from 'node:path'
import { fail, messageOf } from '../diagnostics/diagnostic.ts'
import { offsetAt, type SourceFile } from '../diagnostics/origin.ts'
import { requireOptional } from '../project/optional-package.ts'
import { limitsOf } from '../project/options.ts'
import { readSource } from '../project/read-source.ts'
import { createAttribute } from '../syntax/attributes.ts'
import { parseHtml } from '../syntax/parse.ts'
import { createElement, type Node } from '../syntax/tree.ts'
import type { Collector } from './references.ts'

interface PugNode {
  type?: string
  name?: string
  val?: unknown
  line?: number
  column?: number
  filename?: string
  attrs?: PugNode[]
  nodes?: PugNode[]
  block?: PugNode
}

function descendants(node: PugNode): PugNode[] {
  const children = Object.values(node)
    .flat()
    .filter(child => typeof child === 'object' && child)
  return [node, ...children.flatMap(descendants)]
}

function attributeValue({ val }: PugNode): string | undefined {
  if (val === true) return undefined
  return /^(["'`])((?:(?!\1).)*)\1$/.exec(String(val))?.[2] ?? '{{ }}'
}

/** The tags of every branch of a Pug file and of what it includes, as a flat list. Nothing in it runs. */
export function readPugElements(file: SourceFile, start: number, collector: Collector): Node[] {
  const { root, config, dialect } = collector
  const limits = limitsOf(config)
  const filename = path.resolve(root, file.path)
  const pug = requireOptional('pug', root, { file })
  let nodes: PugNode[] = []
  const plugin = {
    read(included: string): string {
      collector.add(included, 'text', { file })
      return readSource(root, included, limits).text
    },
    preCodeGen(tree: PugNode): PugNode {
      nodes = descendants(tree)
      return tree
    },
  }
  try {
    const source = file.text.slice(0, start).replace(/[^\n]/g, '') + file.text.slice(start)
    pug.compileClient(source, { filename, basedir: root, plugins: [plugin] })
  } catch (error) {
    fail({
      code: 'bad-expression',
      message: `Pug: ${(error as { msg?: string }).msg ?? messageOf(error)}`,
      at: { file },
    })
  }

  return nodes.flatMap(({ type, name = '', val, attrs = [], block, line = 1, column = 1, filename: where }) => {
    const origin = { file, offset: where === filename ? offsetAt(file.text, { line, column }) : undefined }
    if (type === 'Text') return parseHtml(String(val), { finder: dialect.finder, limits }, origin)
    if (type !== 'Tag') return []
    const attributes = attrs.map(attribute => createAttribute(attribute.name ?? '', attributeValue(attribute)))
    return createElement(name, attributes, [block?.nodes?.map(child => child.val ?? '').join('') ?? ''], origin)
  })
}
