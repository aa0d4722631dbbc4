// Runs each job in a process of its own. The jobs of a group take short turns, one at a time, so that a slow
// moment of the machine hits all alike.
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { text } from 'node:stream/consumers'
import { buildSync } from 'esbuild'
import { median } from './stats'
import { END_OF_TURN } from './turn'
import type { Job } from './worker'

const WORKER = '.cache/bench/worker.cjs'
export const TIME_LIMIT_S = 30
export const HEAP_LIMIT_MB = 2048

/** Figures by name, or why there are none. */
export type Result = Record<string, number> | string
/** A job's figures from each round, or why there are none. */
export type Runs = Record<string, number>[] | string

export const medians = (runs: Runs): Result =>
  typeof runs === 'string'
    ? runs
    : Object.fromEntries(Object.keys(runs[0]).map((name) => [name, median(runs.map((run) => run[name]))]))

/** The median over the rounds of one job's figure divided by another's. `NaN` if either gave none. */
export const ratioOf = (over: Runs, under: Runs, name: string, underName = name): number =>
  typeof over === 'string' || typeof under === 'string'
    ? NaN
    : median(over.map((run, round) => run[name] / under[round][underName]))

export function buildWorker(): string {
  buildSync({
    entryPoints: ['bench/worker.ts'],
    outfile: WORKER,
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
    define: { 'process.env.NODE_ENV': '"production"' },
  })
  return WORKER
}

export async function runJobs(
  groups: Job[][],
  rounds: number,
  flags: string[] = [],
): Promise<(job: Job) => Runs> {
  buildWorker()
  const runs = new Map<string, Runs>(groups.flat().map((job) => [JSON.stringify(job), []]))
  for (let round = 1; round <= rounds; round++) {
    for (const [index, group] of groups.entries()) {
      progress(`round ${round}/${rounds}, group ${index + 1}/${groups.length}: ${group[0].name}`)
      // One that failed is not tried again.
      const jobs = group.map((job) => JSON.stringify(job)).filter((job) => typeof runs.get(job) !== 'string')
      const workers = new Map(jobs.map((job) => [job, startWorker(job, flags)]))
      await Promise.all([...workers.values()].map(({ started }) => started))
      while (workers.size > 0) {
        for (const [job, { takeTurn }] of workers) {
          const result = await takeTurn()
          if (!result) continue
          workers.delete(job)
          runs.set(job, typeof result === 'string' ? result : [...(runs.get(job) as []), result])
        }
      }
    }
  }
  if (process.stderr.isTTY) progress('')
  return (job) => runs.get(JSON.stringify(job))!
}

/** Over a short history, compiled code that comes and goes outweighs the steps. Without it, one run is enough. */
export const weighJobs = (groups: Job[][]): Promise<(job: Job) => Runs> => runJobs(groups, 1, ['--no-opt'])

interface Worker {
  started: Promise<unknown>
  /** Resolves to the result if that turn was the last. */
  takeTurn(): Promise<Result | undefined>
}

function startWorker(job: string, flags: string[]): Worker {
  const heap = `--max-old-space-size=${HEAP_LIMIT_MB}`
  const child = spawn(process.execPath, [...flags, '--expose-gc', '--no-flush-bytecode', heap, WORKER, job])
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]()
  const ended = Promise.all([text(child.stderr), once(child, 'close')])
  // A worker that has died says why on stderr.
  child.stdin.on('error', () => {})
  // Cores differ in speed, so where `taskset` exists all main threads share one. The engine's helpers do not.
  const started = lines.next().then(() => spawnSync('taskset', ['-cp', '0', `${child.pid}`]))
  let timeLeft = TIME_LIMIT_S * 1000

  const takeTurn = async (): Promise<Result | undefined> => {
    const start = performance.now()
    const timer = setTimeout(() => child.kill('SIGKILL'), timeLeft)
    child.stdin.write('.')
    const { value: line } = await lines.next()
    clearTimeout(timer)
    timeLeft -= performance.now() - start
    if (line === END_OF_TURN) return undefined
    const [stderr] = await ended
    if (line) return JSON.parse(line)
    if (stderr.includes('heap out of memory')) return 'out of memory'
    if (child.killed) return 'out of time'
    process.exitCode = 1
    return `failed: ${/^\w*Error: (.*)/m.exec(stderr)?.[1] ?? stderr.slice(0, 200)}`
  }
  return { started, takeTurn }
}

export function progress(text: string): void {
  process.stderr.write(
    process.stderr.isTTY ? `\r\x1b[K${text.slice(0, process.stderr.columns - 1)}` : `${text}\n`,
  )
}
