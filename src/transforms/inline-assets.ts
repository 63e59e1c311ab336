import { readFileSync, realpathSync, statSync } from 'node:fs'
import path from 'node:path'
import { unescape as decodePercents } from 'node:querystring'
import { fail, MailError, messageOf, type Problem } from '../diagnostics/diagnostic.ts'
import { enforce } from '../diagnostics/limits.ts'
import type { Asset, AssetNode, AssetTransform, InlineAssetsOptions } from '../project/config/posthtml.ts'
import { limitsOf, optionsOf } from '../project/options.ts'
import { displayPath, isWithin, kindOfPath, toPosix } from '../project/paths.ts'
import { requirePackage } from '../project/require.ts'
import { runUserCode } from '../project/user-code.ts'
import { decodeAttribute } from '../syntax/entities.ts'
import { fromPostHtml, toPostHtml } from '../syntax/posthtml.ts'
import { appendAll, type Element, hasContent, isElement, type Node, rawText } from '../syntax/tree.ts'
import { BUILT_IN_TRANSFORMS, Refusal } from './asset-transforms.ts'
import { type Email, reparse } from './email.ts'

/** Has a scheme or a host, or is only a fragment. One letter before a colon is a Windows drive. */
const NOT_LOCAL = /^(?:[a-z][a-z\d+.-]+:|[/\\]{2}|#|$)/i
/** Types that Nodemailer's table lacks. */
const MORE_TYPES: Record<string, string> = {
  '.apng': 'image/apng',
  '.avif': 'image/avif',
  '.mjs': 'text/javascript',
}

function transformsOf({ transforms = {} }: InlineAssetsOptions): [name: string, AssetTransform][] {
  return Object.entries({ ...BUILT_IN_TRANSFORMS, ...transforms }).flatMap(([name, own]) => {
    if (!own || typeof own !== 'object') return []
    const { resolve, transform } = { ...BUILT_IN_TRANSFORMS[name], ...own }
    if (typeof resolve === 'function' && typeof transform === 'function') return [[name, { resolve, transform }]]
    return fail({
      code: 'bad-config',
      message: `inlineAssets.transforms.${name} needs the functions resolve and transform.`,
    })
  })
}

/** pnpm keeps every package under a dot folder. */
function isVisibleIn(folder: string, file: string): boolean {
  const relative = toPosix(path.relative(folder, file)).replace('node_modules/.pnpm/', '')
  return isWithin(folder, file) && !/(^|\/)\./.test(relative)
}

function findFile(url: string, options: InlineAssetsOptions, email: Email): string {
  const name = decodePercents(decodeAttribute(url).replace(/[?#].*/s, '')).replaceAll('\\', '/')
  const inProject = (folder: string): string => path.resolve(email.root, folder)
  const configured = name.startsWith('/') ? options.root : options.cwd
  const bases = configured ? [inProject(configured)] : [path.dirname(inProject(email.file.path)), email.root]
  const places = [...bases.map(base => path.join(base, name)), ...(path.isAbsolute(name) ? [name] : [])]
  const file = places.find(place => kindOfPath(place) === 'file')
  if (!file) throw new Error('there is no such file')

  // The folders that the config names are trusted, wherever they are. A link counts as the file that it leads to.
  const allowed = ['.', options.cwd ?? '.', options.root ?? '.'].map(inProject).filter(kindOfPath)
  const real = realpathSync(file)
  if (allowed.some(folder => isVisibleIn(realpathSync(folder), real))) return file
  throw new Refusal('it is hidden, or outside the project')
}

function readAsset(file: string, element: Element, email: Email): Asset {
  email.dependencies.add(file)
  enforce(limitsOf(email.config), 'sourceSize', statSync(file).size, element.origin)
  const extension = path.extname(file).toLowerCase()
  const mime = MORE_TYPES[extension] ?? requirePackage('nodemailer/lib/mime-funcs').detectMimeType(`file${extension}`)
  return { buffer: readFileSync(file), path: file, mime }
}

function toNodes(node: AssetNode, file: string, { origin }: Element, email: Email): Node[] {
  const nodes = reparse(fromPostHtml(node, email.dialect.finder), email, origin)
  const [style] = nodes
  // A stylesheet's imports and errors start from its own file.
  if (isElement(style) && style.name === 'style') {
    style.origin = { file: { path: displayPath(email.root, file), text: rawText(style) }, offset: 0, usedAt: origin }
  }
  return nodes
}

function reasonOf(error: unknown): string {
  return messageOf(error instanceof MailError ? error.diagnostics[0] : error).replace(/\.$/, '')
}

/** Puts the local images, stylesheets and scripts that an email names into the email. */
export async function inlineAssets(email: Email): Promise<void> {
  const options: InlineAssetsOptions = optionsOf(email.config.inlineAssets) ?? {}
  const { errors = 'ignore' } = options
  if (!['throw', 'warn', 'ignore'].includes(errors)) {
    fail({ code: 'bad-config', message: 'inlineAssets.errors must be "throw", "warn" or "ignore".' })
  }
  const transforms = transformsOf(options)

  const inline = async (element: Element): Promise<Node[]> => {
    const at = element.origin ?? { file: email.file }
    const node = toPostHtml([element])[0] as AssetNode
    for (const [name, { resolve, transform }] of transforms) {
      const userCode = { code: 'plugin-failed', name: `inlineAssets.transforms.${name}`, root: email.root, at } as const
      const url = await runUserCode(userCode, () => resolve(node))
      if (typeof url !== 'string' || NOT_LOCAL.test(url.trim()) || email.dialect.finder.find(url).length) continue
      try {
        const file = findFile(url.trim(), options, email)
        await transform(node, readAsset(file, element, email))
        return toNodes(node, file, element, email)
      } catch (error) {
        const isRefused = error instanceof Refusal || error instanceof MailError
        const message = `Cannot inline ${url}: ${reasonOf(error)}.`
        const problem: Problem = { code: 'unreadable-file', message, at }
        if (errors === 'throw') fail(problem)
        if (errors === 'warn' || isRefused) email.report.warn(problem)
        break
      }
    }
    return [element]
  }

  const inlineAll = async (nodes: readonly Node[]): Promise<Node[]> => {
    const result: Node[] = []
    for (const node of nodes) {
      if (hasContent(node)) node.content = await inlineAll(node.content)
      appendAll(result, isElement(node) ? await inline(node) : [node])
    }
    return result
  }
  email.tree = await inlineAll(email.tree)
}
