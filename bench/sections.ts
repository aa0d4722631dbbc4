// The parts of the benchmark that run in Node. Each prints its tables.
import { writeFileSync } from 'node:fs'
import { chart } from './chart'
import { against, figure, size, table, time } from './format'
import { runJobs, weighJobs, type Result } from './runner'
import { scalings } from './scaling'
import { shapes } from './shapes'
import { BARE, OURS, systems } from './systems'
import type { Job } from './worker'
import { mainWorkloads, type Named } from './workloads'

export interface Settings {
  rounds: number
  /** Only workloads and shapes whose name includes this. */
  filter: string
  chart: string
}

const LIMITS = [null, 100]
const limitName = (limit: number | null): string => (limit ? `limit: ${limit}` : 'no limit')
const print = (title: string, content: string): void => console.log(`\n### ${title}\n\n${content}`)
/** `NaN` where the job gave no figures. */
const read = (result: Result, name: string): number => (typeof result === 'string' ? NaN : result[name])

export function peers({ rounds, filter, chart: chartFile }: Settings): void {
  const workloads = mainWorkloads(process.env.RETRACE_DATA).filter(({ name }) => name.includes(filter))
  const names = Object.keys(systems)
  const job = (name: string, system: string, limit: number | null): Job => ({
    kind: 'workload',
    name,
    system,
    limit,
  })
  const jobs = LIMITS.flatMap((limit) =>
    workloads.flatMap(({ name }) => names.map((system) => job(name, system, limit))),
  )
  const resultOf = runJobs(jobs, rounds)
  const weightOf = weighJobs(jobs.filter((job) => 'limit' in job && job.limit))
  const bytesOf = (name: string, system: string, limit: number | null): number | string => {
    const of = (which: string): Result => (limit ? weightOf : resultOf)(job(name, which, limit))
    const result = of(system)
    return typeof result === 'string' ? result : result.bytes - read(of(BARE), 'bytes')
  }

  const comparison = (name: string, system: string, limit: number | null): string[] => {
    const result = resultOf(job(name, system, limit))
    if (typeof result === 'string') return [result]
    const dispatch = [result.median, result.p99, result.mean].map(time)
    if (system === BARE) return dispatch
    const bytes = bytesOf(name, system, limit)
    return [
      ...dispatch,
      typeof bytes === 'string' ? bytes : size(bytes),
      ...[result.undo, result.toStart, result.randomJump].map(time),
    ]
  }
  const bounds = ({ name, bounds }: Named, limit: number | null): string[] => {
    const of = (system: string, figure: string): number => read(resultOf(job(name, system, limit)), figure)
    const toPatches = (figureName: string, bound?: number): string => {
      const times = ['travels', 'Immer patches']
        .map((peer) => of(peer, figureName))
        .filter((time) => time > 0)
      if (times.length === 0) return 'neither finished'
      const ratio = of(OURS, figureName) / Math.min(...times)
      return bound ? against(ratio, bound) : figure(ratio)
    }
    return [
      name,
      against(of(OURS, 'median') / of(BARE, 'median'), bounds.dispatch),
      against(Number(bytesOf(name, OURS, limit)), bounds.bytes, size),
      toPatches('toStart', 1),
      toPatches('randomJump', name.startsWith('typing') ? 0.25 : undefined),
      against(of(OURS, 'disturbedJump') / of(OURS, 'toStart'), 2),
    ]
  }

  for (const limit of LIMITS) {
    const head = [
      'Workload',
      'System',
      'Dispatch',
      'p99',
      'Mean',
      'Kept a step',
      'Undo',
      'To start',
      'Random jump',
    ]
    const rows = workloads.flatMap(({ name }) =>
      names.map((system, at) => [at === 0 ? name : '', system, ...comparison(name, system, limit)]),
    )
    print(`Beside the peers, ${limitName(limit)}`, table(head, rows))
  }
  for (const limit of LIMITS) {
    const head = [
      'Workload',
      'Dispatch ÷ bare',
      'Kept a step',
      'To start ÷ patches',
      'Random jump ÷ patches',
      'Jump past a change ÷ without',
    ]
    print(
      `Against the bounds, ${limitName(limit)}`,
      table(
        head,
        workloads.map((workload) => bounds(workload, limit)),
      ),
    )
  }
  const charted = names.filter((system) => system !== BARE)
  writeFileSync(
    chartFile,
    chart(
      charted,
      workloads.map(({ name }) => ({ name, values: charted.map((system) => bytesOf(name, system, null)) })),
    ),
  )
  console.log(`\nThe chart is in ${chartFile}.`)
}

export function inTurns({ rounds, filter }: Settings): void {
  const workloads = mainWorkloads(process.env.RETRACE_DATA).filter(({ name }) => name.includes(filter))
  const jobsOf = ({ name }: Named): Job[] => LIMITS.map((limit) => ({ kind: 'turns', name, limit }))
  const resultOf = runJobs(workloads.flatMap(jobsOf), rounds)
  const rows = workloads.map((workload) => [
    workload.name,
    ...jobsOf(workload).map((job) => against(read(resultOf(job), 'ratio'), workload.bounds.dispatch)),
  ])
  print('Dispatch ÷ bare, taking turns in one process', table(['Workload', ...LIMITS.map(limitName)], rows))
}

export function hardShapes({ rounds, filter }: Settings): void {
  const SNAPSHOTS = 'redux-undo'
  const chosen = Object.entries(shapes).filter(([name]) => name.includes(filter))
  const job = (name: string, system: string, size: number): Job => ({ kind: 'shape', name, system, size })
  const jobs = chosen.flatMap(([name, { size }]) =>
    [size, size * 10].flatMap((each) => [OURS, SNAPSHOTS].map((system) => job(name, system, each))),
  )
  const [timeOf, weightOf] = [runJobs(jobs, rounds), weighJobs(jobs)]
  const resultOf = (job: Job): Result => {
    const times = timeOf(job)
    return typeof times === 'string' ? times : { ...times, bytes: read(weightOf(job), 'bytes') }
  }
  const rows = chosen.flatMap(([name, { size: small }]) =>
    [small, small * 10].map((each) => {
      const [ours, snapshots] = [OURS, SNAPSHOTS].map((system) => resultOf(job(name, system, each)))
      const cell = (figureName: string, format: (value: number) => string): string => {
        const growth = read(ours, figureName) / read(resultOf(job(name, OURS, small)), figureName)
        return `${format(read(ours, figureName))}${each === small ? '' : ` (×${growth.toFixed(1)})`}`
      }
      const start = [each === small ? name : '', figure(each)]
      if (typeof ours === 'string') return [...start, ours]
      return [
        ...start,
        cell('median', time),
        cell('undo', time),
        cell('bytes', size),
        time(read(snapshots, 'median')),
        size(read(snapshots, 'bytes')),
      ]
    }),
  )
  print(
    'Shapes that hurt deltas',
    table(
      ['Shape', 'Size', 'Dispatch', 'Undo', 'Kept a step', 'Snapshots: dispatch', 'Snapshots: kept'],
      rows,
    ),
  )
}

export function scaling({ rounds }: Settings): void {
  const job = (name: string): Job => ({ kind: 'scaling', name })
  const resultOf = runJobs(Object.keys(scalings).map(job), rounds)
  const rows = Object.entries(scalings).map(([name, { bound }]) => {
    const result = resultOf(job(name))
    return [name, typeof result === 'string' ? result : against(result.ratio, bound)]
  })
  print('Scaling', table(['Measure', 'Ratio'], rows))
}
