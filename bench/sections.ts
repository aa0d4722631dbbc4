// The parts of the benchmark that run in Node. Each prints its tables.
import { writeFileSync } from 'node:fs'
import { chart } from './chart'
import { against, figure, print, size, table, time } from './format'
import { frames } from './frames'
import { meetings } from './meeting'
import { medians, ratioOf, runJobs, weighJobs, type Result, type Runs } from './runner'
import { scalings, type Measure } from './scaling'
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

/** Bytes a step, over a short history. */
const WEIGHING_NOISE = 500
const LIMITS = [null, 100]
const limitName = (limit: number | null): string => (limit ? `limit: ${limit}` : 'no limit')
/** `NaN` where the job gave no figures. */
const read = (result: Result, name: string): number => (typeof result === 'string' ? NaN : result[name])

export async function peers({ rounds, filter, chart: chartFile }: Settings): Promise<void> {
  const workloads = mainWorkloads(process.env.RETRACE_DATA).filter(({ name }) => name.includes(filter))
  const names = Object.keys(systems)
  const job = (name: string, system: string, limit: number | null): Job => ({
    kind: 'workload',
    name,
    system,
    limit,
  })
  const groupsAt = (limit: number | null): Job[][] =>
    workloads.map(({ name }) => names.map((system) => job(name, system, limit)))
  const runsOf = await runJobs(LIMITS.flatMap(groupsAt), rounds)
  const weightsOf = await weighJobs(groupsAt(100))
  const bytesOf = (name: string, system: string, limit: number | null): number | string => {
    const of = (which: string): Result => medians((limit ? weightsOf : runsOf)(job(name, which, limit)))
    const result = of(system)
    return typeof result === 'string' ? result : result.bytes - read(of(BARE), 'bytes')
  }

  const comparison = (name: string, system: string, limit: number | null): string[] => {
    const result = medians(runsOf(job(name, system, limit)))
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
    const of = (system: string): Runs => runsOf(job(name, system, limit))
    const toPatches = (figureName: string, bound?: number): string => {
      const ratios = ['travels', 'Immer patches']
        .map((peer) => ratioOf(of(OURS), of(peer), figureName))
        .filter((ratio) => ratio > 0)
      if (ratios.length === 0) return 'neither finished'
      const ratio = Math.max(...ratios)
      return bound ? against(ratio, bound) : figure(ratio)
    }
    return [
      name,
      against(ratioOf(of(OURS), of(BARE), 'median'), bounds.dispatch),
      against(Number(bytesOf(name, OURS, limit)), bounds.bytes, size),
      // Jumps within 100 steps take microseconds, and have no bound.
      toPatches('toStart', limit ? undefined : 1),
      toPatches('randomJump', !limit && name.startsWith('typing') ? 0.25 : undefined),
      against(ratioOf(of(OURS), of(OURS), 'disturbedJump', 'toStart'), 2),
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

export async function hardShapes({ rounds, filter }: Settings): Promise<void> {
  const SNAPSHOTS = 'redux-undo'
  const chosen = Object.entries(shapes).filter(([name]) => name.includes(filter))
  const job = (name: string, system: string, size: number): Job => ({ kind: 'shape', name, system, size })
  const groups = chosen.map(([name, { size }]) =>
    [size, size * 10].flatMap((each) => [OURS, SNAPSHOTS].map((system) => job(name, system, each))),
  )
  const runsOf = await runJobs(groups, rounds)
  const weightsOf = await weighJobs(groups)
  const resultOf = (job: Job): Result => {
    const times = medians(runsOf(job))
    return typeof times === 'string' ? times : { ...times, bytes: read(medians(weightsOf(job)), 'bytes') }
  }
  const rows = chosen.flatMap(([name, { size: small }]) =>
    [small, small * 10].map((each) => {
      const ours = resultOf(job(name, OURS, each))
      const cell = (system: string, figureName: string, format: (value: number) => string): string => {
        const [value, smallValue] = [each, small].map((at) =>
          read(resultOf(job(name, system, at)), figureName),
        )
        const isNoise = figureName === 'bytes' && smallValue < WEIGHING_NOISE
        return `${format(value)}${each === small || isNoise ? '' : ` (×${(value / smallValue).toFixed(1)})`}`
      }
      const start = [each === small ? name : '', figure(each)]
      if (typeof ours === 'string') return [...start, ours]
      return [
        ...start,
        cell(OURS, 'median', time),
        cell(OURS, 'undo', time),
        cell(OURS, 'bytes', size),
        cell(SNAPSHOTS, 'median', time),
        cell(SNAPSHOTS, 'bytes', size),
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

export const scaling = (settings: Settings): Promise<void> => ratios('Scaling', scalings, settings)
export const editing = (settings: Settings): Promise<void> => ratios('Frames of editing', frames, settings)

export const meeting = (settings: Settings): Promise<void> =>
  ratios("Undos that meet another's change", meetings, settings)

async function ratios(
  title: string,
  measures: Record<string, Measure>,
  { rounds, filter }: Settings,
): Promise<void> {
  const job = (name: string): Job => ({ kind: 'scaling', name })
  const chosen = Object.entries(measures).filter(([name]) => name.includes(filter))
  const runsOf = await runJobs(
    chosen.map(([name]) => [job(name)]),
    rounds,
  )
  const rows = chosen.map(([name, { bound }]) => {
    const result = medians(runsOf(job(name)))
    return [name, typeof result === 'string' ? result : against(result.ratio, bound)]
  })
  print(title, table(['Measure', 'Ratio'], rows))
}
