import type { Asset, AssetNode, AssetTransform } from '../project/config/posthtml.ts'
import { decode } from '../project/read-source.ts'
import { splitWords } from '../syntax/attributes.ts'

/** A file that is there and must not be inlined. It is reported even where errors are ignored. */
export class Refusal extends Error {}

const isTag = ({ tag }: AssetNode, name: string): boolean => tag.toLowerCase() === name
const keyOf = ({ attrs = {} }: AssetNode, name: string): string =>
  Object.keys(attrs).find(key => key.toLowerCase() === name) ?? name
const read = (node: AssetNode, name: string): unknown => node.attrs?.[keyOf(node, name)]
const isLink = (node: AssetNode, relation: string): boolean =>
  isTag(node, 'link') && splitWords(String(read(node, 'rel')).toLowerCase()).includes(relation)

/** A path may come from data, and must not bring a config or a data file into the email. */
function expectType({ mime }: Asset, type: RegExp, noun: string): void {
  if (!type.test(mime)) throw new Refusal(`it is not ${noun}`)
}

function asDataUrl(name: string): AssetTransform['transform'] {
  return (node, asset) => {
    expectType(asset, /^image\//, 'an image')
    node.attrs = { ...node.attrs, [keyOf(node, name)]: `data:${asset.mime};base64,${asset.buffer.toString('base64')}` }
  }
}

function asContent(node: AssetNode, tag: string, dropped: string[], { buffer, path }: Asset): void {
  for (const name of [...dropped, 'integrity', 'crossorigin']) delete node.attrs?.[keyOf(node, name)]
  node.tag = tag
  // In a string of either language, the backslash changes nothing but keeps the element open.
  node.content = [decode(buffer, path).replace(/<\/(?=script|style)/gi, '<\\/')]
}

export const BUILT_IN_TRANSFORMS: Readonly<Record<string, AssetTransform>> = {
  image: { resolve: node => isTag(node, 'img') && read(node, 'src'), transform: asDataUrl('src') },
  favicon: { resolve: node => isLink(node, 'icon') && read(node, 'href'), transform: asDataUrl('href') },
  script: {
    resolve: node => isTag(node, 'script') && read(node, 'src'),
    transform(node, asset) {
      expectType(asset, /javascript|json/, 'a script')
      asContent(node, 'script', ['src'], asset)
    },
  },
  style: {
    resolve: node => isLink(node, 'stylesheet') && read(node, 'href'),
    transform(node, asset) {
      expectType(asset, /^text\/css/, 'a stylesheet')
      asContent(node, 'style', ['href', 'rel'], asset)
    },
  },
}
