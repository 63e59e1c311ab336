import type { ProjectCompiler } from '../../compiler.ts'
import { fail } from '../../diagnostics/diagnostic.ts'
import type { Outcome } from '../../pipeline.ts'
import { limitsOf } from '../../project/options.ts'
import { displayPath } from '../../project/paths.ts'
import { readSource } from '../../project/read-source.ts'
import type { Sources } from '../../project/sources.ts'
import type { ComponentDescription } from '../../template/describe.ts'
import { isWebAsset } from '../http/content-types.ts'
import type { ComponentItem, ComponentView, Control, SpecimenRequest } from '../protocol.ts'
import { Example } from './example.ts'
import { readHelp } from './help.ts'
import { compileSpecimen, makeSpecimen } from './specimen.ts'

const STYLESHEET = /<style\b[^>]*>[\s\S]*?<\/style>|<link\b[^>]*\s(?:inline|expand)\b[^>]*>/gi
const BRINGS_PROJECT_CSS = /^<link|@tailwind|@import|page\.css/i
const READ_PROP = /\bprops(?:\.([a-z]\w*)|\[["']([a-z][\w-]*)["']\])/gi

const asText = (value: unknown): string => (typeof value === 'object' ? JSON.stringify(value) : String(value ?? ''))

/** The components of a project as it is now, with their help and examples. */
export class Gallery {
  readonly #compiler: ProjectCompiler
  readonly #sources: Sources
  readonly #components: ComponentDescription[]
  #styles: string | undefined

  private constructor(compiler: ProjectCompiler, sources: Sources, components: ComponentDescription[]) {
    this.#compiler = compiler
    this.#sources = sources
    this.#components = components
  }

  static async open(compiler: ProjectCompiler, sources: Sources): Promise<Gallery> {
    const emails = new Set(sources.emails.map(({ source }) => source))
    const components = (await compiler.describeComponents()).filter(({ file }) => !emails.has(file))
    return new Gallery(compiler, sources, components)
  }

  list(): ComponentItem[] {
    return this.#components.map(({ tag, isBuiltIn }) => ({ tag, isBuiltIn }))
  }

  describe(request: SpecimenRequest): { value: ComponentView; dependencies: string[] } {
    const { component, help, examples, example, controls } = this.#prepare(request)
    const { root } = this.#compiler
    const images = this.#sources.assets.filter(({ source }) => isWebAsset(source) && !source.endsWith('.css'))
    const value = {
      file: component.isBuiltIn ? undefined : displayPath(root, component.file),
      description: component.description,
      slots: component.slots,
      pages: help.pages,
      exampleCount: examples.length,
      controls,
      content: example.content,
      media: images.map(({ target }) => displayPath(this.#sources.outputFolder, target)),
    }
    return { value, dependencies: [component.file, ...help.files] }
  }

  async render(request: SpecimenRequest): Promise<{ outcome: Outcome; source: string }> {
    const { example, controls } = this.#prepare(request)
    const specimen = makeSpecimen(this.#compiler, example, controls, request)
    this.#styles ??= this.#findStyles()
    return { outcome: await compileSpecimen(this.#compiler, specimen, this.#styles), source: specimen.source }
  }

  #prepare({ tag, example: index = 0 }: SpecimenRequest) {
    const component =
      this.#components.find(one => one.tag === tag) ??
      fail({ code: 'missing-component', message: `There is no component <${tag}>.` })
    const help = readHelp(this.#compiler.root, component, this.#components)
    const examples = help.examples.flatMap(text => Example.of(text, component) ?? [])
    const example = examples[index] ?? examples[0] ?? Example.madeUp(component)
    return { component, help, examples, example, controls: this.#controlsOf(component, example) }
  }

  #controlsOf({ attributes, file, errors }: ComponentDescription, example: Example): Control[] {
    const undeclared = attributes.length || errors.length ? [] : this.#propsReadIn(file)
    const all: Partial<ComponentDescription['attributes'][number]>[] = [...attributes, ...undeclared]
    return all.map(({ name = '', type = 'text', values, required = false, description, ...declared }) => {
      const written = example.attributes.get(name)?.value
      const value = type === 'boolean' && written === '' ? 'true' : (written ?? '')
      return {
        name,
        type,
        options: values?.map(String) ?? [],
        required,
        description,
        default: asText(declared.default),
        value,
      }
    })
  }

  /** A Maizzle component declares nothing, but shows in its script what it takes. */
  #propsReadIn(file: string): { name: string }[] {
    const names = [...this.#read(file).matchAll(READ_PROP)].map(([, dotted, quoted]) => dotted ?? quoted ?? '')
    return [...new Set(names)].map(name => ({ name }))
  }

  /** A component's classes get their CSS from the layout that it is used in, so a specimen borrows that. */
  #findStyles(): string {
    const own = this.#components.filter(({ isBuiltIn, errors }) => !isBuiltIn && !errors.length).map(({ file }) => file)
    const files = own.toSorted((one, other) => Number(/layout/i.test(other)) - Number(/layout/i.test(one)))
    for (const file of [...files, ...this.#sources.emails.slice(0, 1).map(({ source }) => source)]) {
      const sheets = this.#read(file).match(STYLESHEET) ?? []
      const wanted = sheets.filter(sheet => BRINGS_PROJECT_CSS.test(sheet))
      if (wanted.length) return wanted.join('\n')
    }
    return ''
  }

  #read(file: string): string {
    return readSource(this.#compiler.root, file, limitsOf(this.#compiler.config)).text
  }
}
