import { createRequire } from 'node:module'
import path from 'node:path'
import { messageOf, type Problem } from '../diagnostics/diagnostic.ts'
import { offsetAt, type SourceFile } from '../diagnostics/origin.ts'
import type { ComponentOptions } from '../project/config/language.ts'
import type { Dialect } from './dialect.ts'
import { fillTemplate } from './fill-template.ts'
import {
  type Child,
  type EmittedFile,
  type Frame,
  originAt,
  type PlacedScript,
  type Scripts,
  type Template,
} from './frame.ts'
import { takingHoles } from './input/term.ts'
import { passesThrough } from './pending.ts'
import { createScope, type Sandbox, type Scope, type Script } from './sandbox.ts'

const SCRIPT_NAME = 'template-script'

export function createScripts(): Scripts {
  return { build: [], data: [], props: [], locals: [] }
}

/** Which of our scripts a `<script>` is, if any, by the values of its attributes. */
export function scriptKindOf(attribute: (key: string) => unknown, { spelling }: Dialect): keyof Scripts | undefined {
  if (attribute(spelling.propsScript) !== undefined) return 'props'
  if (attribute(spelling.localsScript) !== undefined) return 'locals'
  return (['data', 'build'] as const).find(kind => attribute(kind) === '')
}

export function compileScript(code: string, file: SourceFile, offset: number, sandbox: Sandbox): PlacedScript {
  let run: Script
  try {
    run = sandbox.script(code, SCRIPT_NAME)
  } catch (error) {
    run = () => {
      throw error
    }
  }
  return { run, file, offset }
}

function problemOf(error: unknown, { file, offset }: PlacedScript, frame: Frame): Problem {
  // A built-in component throws to refuse what its tag was given.
  if (frame.instance?.template.isBuiltIn) return { code: 'bad-attribute', message: messageOf(error), at: frame.usedAt }
  const stack = String((error as Error | undefined)?.stack)
  const [, line = 1, column] = new RegExp(`${SCRIPT_NAME}:(\\d+)(?::(\\d+))?`).exec(stack) ?? []
  // A syntax error has its column only as a caret under a copy of the line.
  const caret = /^ *\^/m.exec(stack)?.[0].length ?? 1
  const within = offsetAt(file.text.slice(offset), { line: Number(line), column: Number(column ?? caret) })
  return {
    code: 'script-failed',
    message: `A script failed: ${messageOf(error)}`,
    at: originAt(frame, file, offset + within),
  }
}

/** Runs scripts in turn, and gives all that they export. */
function runScripts(scripts: readonly PlacedScript[], variables: Scope, frame: Frame): Scope {
  const exported: Scope = {}
  for (const script of scripts) {
    const module = { exports: {} }
    const require = (id: string): unknown => createRequire(path.resolve(frame.run.root, script.file.path))(id)
    const own = {
      console,
      require,
      module,
      exports: module.exports,
      fillTemplate: (text: string) => fillTemplate(text, frame),
    }
    try {
      frame.run.at = originAt(frame, script.file, script.offset)
      script.run(createScope(own, variables))
      Object.assign(exported, module.exports)
    } catch (error) {
      if (passesThrough(error)) throw error
      frame.run.report.mistake(problemOf(error, script, frame))
    }
  }
  return exported
}

function runBuildScript(script: PlacedScript, frame: Frame): void {
  const { builtFiles, files, globals, helpers } = frame.run
  const key = `${script.file.path}:${script.offset}`
  if (!builtFiles.has(key)) {
    const emitted: EmittedFile[] = []
    const emitFile = (path: unknown, content: unknown): void => {
      if (typeof path !== 'string' || (typeof content !== 'string' && !ArrayBuffer.isView(content))) {
        throw new TypeError('emitFile takes a path and a string.')
      }
      emitted.push({ path, content: content as string, at: { file: script.file, offset: script.offset } })
    }
    runScripts([script], createScope({ ...helpers, emitFile }, globals), { ...frame, scope: globals })
    builtFiles.set(key, emitted)
  }
  for (const file of builtFiles.get(key) ?? []) files.add(file)
}

/** What a component's data scripts can reach of its content. */
export interface ContentAccess {
  /** What the tag and the components around it have given. */
  passed: Scope
  provided: Scope
  expandContent(): Scope
  listChildren(): Child[]
}

/** Runs `<script build>` and `<script data>`, and gives the frame its `data`. */
export function runEarlyScripts({ scripts }: Template, frame: Frame, content?: ContentAccess): void {
  for (const script of scripts.build) runBuildScript(script, frame)
  if (!scripts.data.length) return
  const data: Scope = {}
  frame.scope.data = data
  let children: Child[] | undefined
  const provide = takingHoles((name: string, value: unknown): void => {
    if (content) content.provided[name] = value
  })
  const variables = Object.defineProperties(
    createScope(
      { ...frame.run.helpers, provide, props: { ...frame.run.globalProps, ...content?.passed } },
      frame.scope,
    ),
    {
      data: { get: () => data, set: replacement => Object.assign(data, replacement) },
      $slots: { get: () => content?.expandContent() ?? {} },
      children: {
        get() {
          children ??= content?.listChildren() ?? []
          return children
        },
      },
    },
  )
  // A copy would lose the getters.
  Object.assign(data, runScripts(scripts.data, Object.create(variables), frame))
}

/** Runs `<script props>`. */
export function runPropsScripts({ scripts }: Template, frame: Frame, passed: Scope, options: ComponentOptions): Scope {
  if (!scripts.props.length) return {}
  const { globalProps, environment, helpers } = frame.run
  const { attr, data, $slots } = frame.scope
  const props = Object.assign({}, globalProps, passed)
  const variables = Object.assign(createScope(helpers, environment), options.utilities, {
    page: globalProps.page,
    attr,
    data,
    $slots,
    locals: props,
  })
  variables[options.propsContext ?? 'props'] = props
  return runScripts(scripts.props, variables, frame)
}

export function runLocalsScripts({ scripts }: Template, frame: Frame): Scope {
  if (!scripts.locals.length) return {}
  return runScripts(scripts.locals, createScope({ locals: Object.create(frame.scope) }, frame.run.environment), frame)
}
