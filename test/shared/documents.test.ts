// SEEDS=3000 makes more runs.
import { expect, it } from 'vitest'
import { exact } from '../core/helpers'
import { seeds } from '../core/random'
import { DOCUMENTS } from './documents'
import { run } from './run'

it.each(Object.keys(DOCUMENTS))(
  'keeps %s whole, with the work of both',
  { timeout: 600_000 },
  async (kind) => {
    const failures = []
    const runs = seeds(40)
    for (const seed of runs) {
      const log = []
      await run(DOCUMENTS[kind], seed, log).catch((error) =>
        failures.push({ seed, log: [...log, String(error)] }),
      )
    }
    const [shortest] = failures.toSorted((a, b) => a.log.length - b.log.length)
    const story = shortest && `seed ${shortest.seed}:\n${shortest.log.map(exact).join('\n')}\n`
    // One run in 100 may meet a limit that the guide names. Of the few that CI makes, none may.
    expect(failures.length, story).toBeLessThanOrEqual(Math.floor(runs.length / 100))
  },
)
