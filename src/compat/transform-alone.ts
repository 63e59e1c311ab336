import path from 'node:path'
import { compileStyles, writeStyles } from '../css/styles.ts'
import { Stylesheets } from '../css/stylesheets.ts'
import { Report } from '../diagnostics/report.ts'
import type { Config } from '../project/config.ts'
import { print } from '../syntax/print.ts'
import { unshield } from '../syntax/shield.ts'
import { Dialect, spellingOf } from '../template/dialect.ts'
import { type Email, reparse, type Transform } from '../transforms/email.ts'
import { useParserOptions, useRenderOptions } from '../transforms/posthtml-options.ts'

/** Finished HTML as an email on which a transform can run. Nothing in it is evaluated. */
export function openHtml(html: string, config: Config): Email {
  if (typeof html !== 'string') throw new TypeError(`The HTML must be a string, and is of type ${typeof html}.`)
  const root = path.resolve('.')
  const report = new Report()
  report.lenient = true
  const email: Email = {
    root,
    file: { path: '<html>', text: html },
    matter: {},
    config: { ...config, css: { resolveCalc: false, ...config.css } },
    dialect: new Dialect(spellingOf(config)),
    report,
    stylesheets: new Stylesheets(root),
    dependencies: new Set(),
    tree: [],
    blocks: [],
    overrides: new Map(),
    compiledFrom: new Map(),
  }
  email.tree = reparse(html, email)
  return email
}

/** `steps`, with the email's CSS read before them and written back after them. */
export function withStyles(...steps: Transform[]): Transform {
  return async email => {
    await compileStyles(email)
    for (const step of steps) await step(email)
    writeStyles(email, true)
  }
}

export async function transformAlone(html: string, config: Config, transform: Transform): Promise<string> {
  const email = openHtml(html, config)
  useParserOptions(email)
  await transform(email)
  useRenderOptions(email)
  const { closingSingleTag, xmlMode } = config.posthtml?.options ?? {}
  return unshield(print(email.tree, { slashVoids: closingSingleTag === 'slash' || !!xmlMode }))
}
