import path from 'node:path'
import { fail, messageOf } from '../../diagnostics/diagnostic.ts'
import { type Origin, offsetAt } from '../../diagnostics/origin.ts'
import { Cache } from '../../project/cache.ts'
import { requireOptional } from '../../project/optional-package.ts'
import { dedent } from '../../syntax/text.ts'
import { type Element, rawText, words } from '../../syntax/tree.ts'
import { originOf } from '../code-attribute.ts'
import type { Frame, Step, Unit } from '../frame.ts'
import { compileStartTag } from '../markup.ts'
import { compileParts, isInterpolation } from '../parts.ts'
import { confineToCssValue, interpolate } from '../write.ts'

/** Colours, numbers and words, which Stylus may calculate with. Anything else could be code, and is kept from it. */
const PLAIN_VALUE = /^(?:(?:-?(?:\d*\.)?\d+(?:[a-z]+|%)?(?: |$))+|#[\da-f]+|[a-z][\w-]*|(?:rgb|hsl)a?\([\d%., ]+\))$/i
const KEYWORDS = words('if else unless for in return and or not is isnt null arguments block')
const STAND_IN = /__value(\d+)__/g

function render(source: string, { run }: Frame, at: Origin): { css: string; files: string[] } {
  const filename = path.resolve(run.root, at.file.path)
  const renderer = requireOptional('stylus', run.root, at)(dedent(source), { filename, paths: [run.root] })
  try {
    return { css: renderer.render(), files: source.includes('@') ? renderer.deps() : [] }
  } catch (error) {
    const lines = messageOf(error).trim().split('\n')
    // A fault inside one of Stylus's functions names this file only further down, in the stack.
    const ownLine = lines.find(one => one.includes(`${filename}:`)) ?? ''
    const line = Number(/:(\d+):\d+\)?$/.exec(ownLine)?.[1] ?? 1)
    const start = at.file.text.indexOf('>', at.offset) + 1
    const isInHtml = /^<style/i.test(at.file.text.slice(at.offset))
    return fail({
      code: 'bad-css',
      message: `Stylus: ${lines[lines.indexOf('') + 1]}`,
      at: isInHtml ? { ...at, offset: start + offsetAt(at.file.text.slice(start), { line, column: 1 }) } : at,
    })
  }
}

/** `<style lang="stylus">`. */
export function compileStylus(element: Element, unit: Unit): Step {
  const start = compileStartTag(
    { ...element, attributes: element.attributes.filter(({ key }) => key !== 'lang') },
    unit,
  )
  const parts = compileParts(rawText(element), unit)
  const rendered = new Cache<string, ReturnType<typeof render>>(100)

  return (frame, out) => {
    const held: string[] = []
    const pieces = parts.map(part => {
      const text = interpolate([part], frame, 'style')
      const isPlain = PLAIN_VALUE.test(text) && !KEYWORDS.has(text)
      if (typeof part === 'string' || isPlain || (isInterpolation(part) && part.isRaw)) return text
      return `__value${held.push(text) - 1}__`
    })
    const source = pieces.join('')
    const { css, files } = rendered.get(source, () => render(source, frame, originOf(element, frame, unit)))
    for (const file of files) frame.run.dependencies.add(path.resolve(file))
    const text = css.replace(STAND_IN, (_, index, offset) => confineToCssValue(held[index] ?? '', css.slice(0, offset)))
    out.push({ ...start(frame), content: [text] })
  }
}
