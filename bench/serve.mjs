import { spawn } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { get } from 'node:http'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { setTimeout } from 'node:timers/promises'
import { freshWorkload, here, MAIL, median } from './measure.mjs'

const EDITS = 11

function freePort() {
  return new Promise(resolve => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address()
      server.close(() => resolve(port))
    })
  })
}

/** Not `fetch`, which would take a good part of the time that is measured. */
function served(url) {
  return new Promise(resolve => get(url, response => resolve(text(response))).on('error', () => resolve('')))
}

async function untilServed(url, pattern) {
  const deadline = Date.now() + 60_000
  while (!pattern.test(await served(url))) {
    if (Date.now() > deadline) throw new Error(`${url} never showed ${pattern}.`)
    await setTimeout(1)
  }
}

/** The median milliseconds from saving a component until the email is served with the change, for two kinds of edit. */
async function timeEdits(argsFor, seed) {
  const dir = freshWorkload(300, seed)
  const port = await freePort()
  const server = spawn(process.execPath, argsFor(port), { cwd: dir, stdio: 'ignore' })
  const url = `http://localhost:${port}/emails/receipt-1.html`
  const file = join(dir, 'components/footer.html')
  const original = readFileSync(file, 'utf8')
  const edits = [
    count => [`<p>edit ${count}.</p>`, new RegExp(`edit ${count}\\.`)],
    count => [`<p class="pt-[${900 + count}px]">edit</p>`, new RegExp(`padding-top: ?${900 + count}px`)],
  ]
  try {
    await untilServed(url, /Unsubscribe/)
    const results = []
    for (const edit of edits) {
      const times = []
      for (let count = 0; count < EDITS; count++) {
        const [markup, shown] = edit(count)
        await setTimeout(700)
        const start = performance.now()
        writeFileSync(file, original + markup)
        await untilServed(url, shown)
        times.push(performance.now() - start)
      }
      results.push(median(times))
    }
    return results
  } finally {
    server.kill()
  }
}

export async function* serve({ seed }) {
  const ours = await timeEdits(port => [MAIL, 'serve', '--port', port], seed)
  const theirs = await timeEdits(port => [here('peers/maizzle-serve.mjs'), port], seed)
  for (const [index, work] of ['save to new HTML', 'save to new HTML, with a new class'].entries()) {
    yield {
      work,
      ours: `${ours[index].toFixed(0)} ms`,
      peer: `Maizzle ${theirs[index].toFixed(0)} ms`,
      ratio: theirs[index] / ours[index],
      goal: 5,
    }
  }
}
