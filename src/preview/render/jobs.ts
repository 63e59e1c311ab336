import type { ProjectRequest } from '../../compat/open-project.ts'
import { type Diagnostic, diagnosticsOf } from '../../diagnostics/diagnostic.ts'
import { maskDiagnostic } from '../../send/secrets.ts'
import type { Workshop } from './workshop.ts'

export type Task = Exclude<keyof Workshop, 'forget'>
export type ArgumentOf<Name extends Task> = Parameters<Workshop[Name]>[0]
export type ResultOf<Name extends Task> = Awaited<ReturnType<Workshop[Name]>>

export interface Job {
  task: Task
  argument: unknown
  /** The files that have changed since the last job. */
  changed: string[]
}

export type Reply = { result: unknown } | { diagnostics: Diagnostic[] }

/** The code frame of a config may show its SMTP password. */
function withoutLogins(diagnostic: Diagnostic): Diagnostic {
  return /\.[cm]?[jt]s$/.test(diagnostic.file ?? '') ? maskDiagnostic(diagnostic) : diagnostic
}

/** Gives a function that does jobs for a project, one at a time. It never rejects. */
export function createJobRunner(request: ProjectRequest): (job: Job) => Promise<Reply> {
  let opening: Promise<Workshop> | undefined
  return async ({ task, argument, changed }) => {
    try {
      opening ??= import('./workshop.ts').then(({ Workshop }) => Workshop.open(request))
      const workshop = await opening
      if (changed.length) workshop.forget(changed)
      return { result: await workshop[task](argument as never) }
    } catch (error) {
      return { diagnostics: diagnosticsOf(error).map(withoutLogins) }
    }
  }
}
