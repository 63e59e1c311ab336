import type { SourceFile } from '../diagnostics/origin.ts'
import type { Config } from '../project/config.ts'
import type { Node } from '../syntax/tree.ts'
import { createFrame, type Expansion } from './expansion.ts'
import { Pending, untilSettled } from './pending.ts'
import { readEmail } from './read-template.ts'
import { runEarlyScripts, runLocalsScripts, runPropsScripts } from './scripts.ts'
import { withNamedLayout } from './spellings/named-layout.ts'
import { resolveStacks } from './stacks.ts'

/** Turns an email, whose markup begins at `start`, into a tree without anything of the template language. */
export function expand(file: SourceFile, start: number, config: Config, expansion: Expansion): Promise<Node[]> {
  return untilSettled(expansion.report, () => {
    const frame = createFrame(config, expansion)
    const { run, scope } = frame
    const template = readEmail(file, start, run)
    runEarlyScripts(template, frame)
    Object.assign(scope, runPropsScripts(template, frame, {}, {}))
    Object.assign(scope, runLocalsScripts(template, frame))

    const body: Node[] = []
    template.body(frame, body)
    const tree = withNamedLayout(body, file, frame)
    if (run.isStale) throw new Pending(async () => undefined)
    const { features, bound, holes } = run
    if (holes?.refusal) throw holes.refusal
    bound?.settle(tree)
    const whole = resolveStacks(
      run.filterBlocks.length ? features.need('filters').resolveFilterBlocks(tree, run) : tree,
      run,
    )
    return holes ? features.need('openInput').forkByClass(whole, holes.markers) : whole
  })
}
