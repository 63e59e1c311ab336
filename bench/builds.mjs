import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { emptyFolder, freshWorkload, here, inTurns, MAIL, timeBuild, timeProcess } from './measure.mjs'
import { writeAsMjml } from './workload/as-mjml.mjs'

const OURS = [MAIL, 'build', 'production']
const MAIZZLE = [here('peers/maizzle-build.mjs')]
const seconds = value => `${value.toFixed(2)} s`

function compared(work, ours, peer, theirs, goal) {
  return { work, ours: seconds(ours), peer: `${peer} ${seconds(theirs)}`, ratio: theirs / ours, goal }
}

export function* oneEmail({ rounds, seed }) {
  const dir = freshWorkload(1, seed)
  const starter = emptyFolder('starter')
  for (const name of ['emails/_brand', 'emails/welcome.html', 'images', 'config.js', 'config.production.js']) {
    cpSync(here(`../${name}`), join(starter, name), { recursive: true })
  }
  const builds = [
    [dir, OURS],
    [starter, OURS],
    [dir, MAIZZLE],
  ]
  const [ours, withStarter, maizzle] = inTurns(
    rounds * 2 + 1,
    builds.map(
      ([folder, args]) =>
        () =>
          timeBuild(folder, args, 1).seconds,
    ),
  )
  yield compared('1 email', ours, 'Maizzle', maizzle, 1.3)
  yield compared('1 email of the Tailwind 4 starter', withStarter, 'Maizzle', maizzle, 2.5)
}

export function* manyEmails({ rounds, seed }) {
  const times = {}
  for (const [count, goal] of [
    [100, 8],
    [300, 20],
  ]) {
    const dir = freshWorkload(count, seed)
    writeAsMjml(dir)
    const time = args => () => timeBuild(dir, args, count).seconds
    const [ours, mjml] = inTurns(rounds, [time(OURS), time([here('peers/mjml-build.mjs')])])
    times[count] = ours
    // Once only: it runs long enough to even out.
    yield compared(`${count} emails`, ours, 'Maizzle', time(MAIZZLE)(), goal)
    if (count === 300) yield compared(`${count} emails`, ours, 'MJML', mjml, 1)
  }

  const probe = new URL('peak-memory.mjs', import.meta.url).href
  const large = timeBuild(freshWorkload(3000, seed), ['--import', probe, ...OURS], 3000)
  const megabytes = Number(/peak (\d+) KB/.exec(large.printed)[1]) / 1024
  yield compared('3,000 emails', large.seconds, '10 × 300 emails', times[300] * 10, 1)
  yield {
    work: '3,000 emails, peak memory',
    ours: `${megabytes.toFixed(0)} MB`,
    peer: '500 MB',
    ratio: 500 / megabytes,
    goal: 1,
  }
}

export function* help() {
  const [ours, bare] = inTurns(
    21,
    [
      [MAIL, '--help'],
      ['--eval', ''],
    ].map(args => () => timeProcess(args).seconds * 1000),
  )
  yield {
    work: 'mail --help',
    ours: `${ours.toFixed(0)} ms`,
    peer: `2 × node ${(bare * 2).toFixed(0)} ms`,
    ratio: (bare * 2) / ours,
    goal: 1,
  }
}
