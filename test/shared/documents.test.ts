// SEEDS=3000 makes more runs.
import { expect, it } from 'vitest'
import { exact } from '../core/helpers'
import { seeds } from '../core/random'
import { DOCUMENTS } from './documents'
import { run } from './run'

async function expectRuns(count, kind, policyFor?) {
  const failures = []
  const runs = seeds(count)
  for (const seed of runs) {
    const log = []
    await run(DOCUMENTS[kind], seed, log, policyFor?.(seed)).catch((error) =>
      failures.push({ seed, log: [...log, String(error)] }),
    )
  }
  const [shortest] = failures.toSorted((a, b) => a.log.length - b.log.length)
  const story = shortest && `seed ${shortest.seed}:\n${shortest.log.map(exact).join('\n')}\n`
  // One run in 100 may meet a limit that the guide names. Of the few that CI makes, none may.
  expect(failures.length, story).toBeLessThanOrEqual(Math.floor(runs.length / 100))
}

const KINDS = Object.keys(DOCUMENTS)
const LONG = { timeout: 600_000 }

it.each(KINDS)('keeps %s whole, with the work of both', LONG, (kind) => expectRuns(40, kind))

// Rows and words have no keys, so one that is deleted, taken back and kept can come back a second time.
it.each(KINDS.filter((kind) => !/grid|prose/.test(kind)))(
  'keeps %s whole under each policy, and with takeBack',
  LONG,
  (kind) => expectRuns(15, kind, (seed) => ['merge', 'leave', 'overwrite'][seed % 3]),
)
