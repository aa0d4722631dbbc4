// Measures one system on one workload.
import { createHash } from 'node:crypto'
import { seeded } from './random'
import { median, memory, quantile, timed } from './stats'
import { OURS, systems, type System } from './systems'
import { endTurn } from './turn'
import type { Workload } from './workloads'

/** Times are in ms. A bare store has only the first four. */
export type Figures = Record<'median' | 'p99' | 'mean' | 'bytes', number> &
  Partial<Record<'undo' | 'toStart' | 'randomJump' | 'disturbedJump', number>>

const RANDOM_JUMPS = 9
const WARM_UP_MS = 250
const TURNS = 50
/** The first dispatch of a turn finds the caches cold. */
const SHORTEST_TURN = 6
/** Within a turn a jump is timed again and again, until this time or count is reached. */
const SAMPLE_MS = 30
const SAMPLES_A_TURN = 20

function digest(doc: unknown): string {
  const text = JSON.stringify(doc, (_, value) => (value instanceof Map ? [...value] : value))
  return createHash('sha1').update(text).digest('hex')
}

export async function measure(name: string, create: () => Workload, limit: number): Promise<Figures> {
  warmUp(name, create(), limit)
  const workload = create()
  const { steps } = workload
  const kept = Math.min(limit, steps)
  const below = seeded(3)
  const stops = Array.from({ length: RANDOM_JUMPS }, () => below(kept + 1))
  const expected = new Map([0, kept - 1, kept, ...stops].map((position) => [position, '']))

  const system = systems[name](workload, limit)
  const times = new Float64Array(steps)
  const turn = Math.max(SHORTEST_TURN, Math.ceil(steps / TURNS))
  for (let index = 0; index <= steps; index++) {
    const position = index - (steps - kept)
    if (expected.has(position)) expected.set(position, digest(system.doc()))
    if (index === steps) break
    if (index % turn === 0) endTurn()
    const payload = workload.payload(index)
    times[index] = timed(() => system.edit(payload))
  }
  const jumps = timeJumps(system, kept, stops, expected)
  endTurn()
  const withHistory = await memory()
  system.forget?.()
  const bytes = (withHistory - (await memory())) / kept
  if (digest(system.doc()) !== expected.get(kept)) throw new Error('wrong state at the end')
  const mean = times.reduce((sum, time) => sum + time) / workload.steps
  return { median: median(times), p99: quantile(times, 0.99), mean, bytes, ...jumps }
}

/** Work for an instruction counter, which watches from outside. */
export function editUndoRedo(workload: Workload, steps: number): object {
  const system = systems[OURS](workload, Infinity)
  for (let index = 0; index < steps; index++) {
    system.edit(workload.payload(index))
    for (const position of [index, index + 1]) system.jump!(position)
  }
  return {}
}

function warmUp(name: string, workload: Workload, limit: number): void {
  const system = systems[name](workload, limit)
  let steps = 0
  for (
    const end = performance.now() + WARM_UP_MS;
    steps < Math.min(workload.steps, 20_000) && performance.now() < end;
  ) {
    system.edit(workload.payload(steps++))
  }
  for (
    let round = 0, end = performance.now() + WARM_UP_MS;
    round < 5000 && performance.now() < end;
    round++
  ) {
    if (round % 2 === 1) system.disturb?.()
    for (const position of [0, Math.min(limit, steps)]) system.jump?.(position)
  }
}

function timeJumps(
  { jump, doc, disturb }: System,
  end: number,
  stops: number[],
  expected: Map<number, string>,
): Partial<Figures> {
  if (!jump) return {}
  const checkedJump = (position: number): number => {
    const time = timed(() => jump(position))
    if (digest(doc()) !== expected.get(position)) throw new Error(`wrong state at position ${position}`)
    return time
  }
  const thereAndBack = (position: number, first?: () => void): number =>
    sample(5, () => {
      first?.()
      const time = checkedJump(position)
      jump(end)
      return time
    })
  const undo = thereAndBack(end - 1)
  const toStart = thereAndBack(0)
  const randomJump = sample(3, () => {
    const total = stops.map(checkedJump).reduce((sum, time) => sum + time)
    jump(end)
    return total / stops.length
  })
  return { undo, toStart, randomJump, disturbedJump: disturb && thereAndBack(0, disturb) }
}

/** The median of at least one timing in each of some turns. */
function sample(turns: number, timing: () => number): number {
  const times: number[] = []
  for (let turn = 0; turn < turns; turn++) {
    endTurn()
    const end = performance.now() + SAMPLE_MS
    do times.push(timing())
    while (times.length % SAMPLES_A_TURN > 0 && performance.now() < end)
  }
  return median(times)
}
