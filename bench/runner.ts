// Runs jobs in turn, round after round, so that a slow moment of the machine hits all alike.
import { spawnSync } from 'node:child_process'
import { buildSync } from 'esbuild'
import { median } from './stats'
import type { Job } from './worker'

const WORKER = '.cache/bench/worker.cjs'
export const TIME_LIMIT_S = 30
export const HEAP_LIMIT_MB = 2048

/** The median of each figure, or why there is none. */
export type Result = Record<string, number> | string

export function runJobs(jobs: Job[], rounds: number, flags: string[] = []): (job: Job) => Result {
  buildSync({
    entryPoints: ['bench/worker.ts'],
    outfile: WORKER,
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
    define: { 'process.env.NODE_ENV': '"production"' },
  })
  const runs = new Map<string, Record<string, number>[] | string>(
    jobs.map((job) => [JSON.stringify(job), []]),
  )
  for (let round = 1; round <= rounds; round++) {
    ;[...runs].forEach(([job, earlier], index) => {
      if (typeof earlier === 'string') return
      progress(
        `round ${round}/${rounds}, job ${index + 1}/${runs.size}: ${Object.values(JSON.parse(job))
          .slice(1)
          .map((part) => part ?? 'no limit')
          .join(', ')}`,
      )
      const result = runOnce(job, flags)
      runs.set(job, typeof result === 'string' ? result : [...earlier, result])
    })
  }
  if (process.stderr.isTTY) progress('')
  return (job) => {
    const all = runs.get(JSON.stringify(job))!
    if (typeof all === 'string') return all
    return Object.fromEntries(
      Object.keys(all[0]).map((figure) => [figure, median(all.map((run) => run[figure]))]),
    )
  }
}

/** Over a short history, compiled code that comes and goes outweighs the steps. Without it, one run is enough. */
export const weighJobs = (jobs: Job[]): ((job: Job) => Result) => runJobs(jobs, 1, ['--no-opt'])

function runOnce(job: string, flags: string[]): Result {
  const { stdout, stderr, status, error } = spawnSync(
    process.execPath,
    [...flags, '--expose-gc', '--no-flush-bytecode', `--max-old-space-size=${HEAP_LIMIT_MB}`, WORKER, job],
    {
      encoding: 'utf8',
      timeout: TIME_LIMIT_S * 1000,
      killSignal: 'SIGKILL',
    },
  )
  if (status === 0) return JSON.parse(stdout)
  if (error && 'code' in error && error.code === 'ETIMEDOUT') return 'out of time'
  if (stderr.includes('heap out of memory')) return 'out of memory'
  process.exitCode = 1
  return `failed: ${/^\w*Error: (.*)/m.exec(stderr)?.[1] ?? stderr.slice(0, 200)}`
}

function progress(text: string): void {
  process.stderr.write(
    process.stderr.isTTY ? `\r\x1b[K${text.slice(0, process.stderr.columns - 1)}` : `${text}\n`,
  )
}
