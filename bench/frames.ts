// What an editor spends its time on: drags, with a trace running or a request pending. Each gives a ratio.
import type { Reducer, Store, UnknownAction } from '@reduxjs/toolkit'
import { getHistory, type HistoryOptions } from 'redux-retrace'
import { startTrace } from 'redux-retrace/trace'
import { holdHost } from '../middleware/devtools'
import { Session } from '../middleware/devtools/session'
import { getDriver } from '../middleware/store'
import { seeded } from './random'
import type { Measure } from './scaling'
import { median, memory, timed } from './stats'
import { BARE, bareStore, historyStore, OURS, reducerOf, systems } from './systems'
import { counter, entities, mainWorkloads, type Workload } from './workloads'

const SHAPES = 8000
const MERGED: HistoryOptions = { merge: {} }

type Shape = { id: string; x: number; y: number }
type Frame = (index: number) => unknown

const shapes = (): Shape[] => Array.from({ length: SHAPES }, (_, at) => ({ id: `shape-${at}`, x: at, y: 0 }))

function table(): Reducer<unknown> {
  const initial = { liked: false, entities: Object.fromEntries(shapes().map((shape) => [shape.id, shape])) }
  const edit = (doc: typeof initial, { at, x }: { at?: number; x: number }): void =>
    void (at === undefined ? (doc.liked = true) : (doc.entities[`shape-${at}`].x = -x))
  return reducerOf({ steps: 0, initial, payload() {}, edit } as Workload)
}

function copying(): Reducer<unknown> {
  const edit = (doc: Shape[], { x }: { x: number }): Shape[] =>
    doc.map((shape, at) => (at % 10 === 9 ? { ...shape, x: -x } : { ...shape }))
  return reducerOf({ steps: 0, initial: shapes(), payload() {}, edit, plain: true } as Workload)
}

const moved = (at: number | undefined, x: number): UnknownAction => ({ type: 'doc/edit', payload: { at, x } })
const drag =
  (store: Store): Frame =>
  (index) =>
    store.dispatch(moved(SHAPES / 2, index + 1))

function scatter(store: Store): Frame {
  const below = seeded(1)
  return (index) => store.dispatch(moved(below(SHAPES), index + 1))
}

const traced = (store: Store): Store => (startTrace(store), store)

const inCheckpoint = (store: Store): Store => (getHistory(store).checkpoint(), store)

function pending(store: Store): Store {
  void getHistory(store).transaction(
    'like',
    ({ dispatch }) => (dispatch(moved(undefined, 0)), new Promise(() => {})),
  )
  return store
}

/** The processor time of one kind of frame over another's, in turns. What is done `between` turns does not count. */
function inTurns(first: Frame, second: Frame, framesATurn = 3, turns = 200, between?: () => void): number {
  const below = seeded(4)
  const sides = [first, second].map((frame) => ({ frame, frames: 0, time: 0 }))
  for (let turn = 0; turn < turns; turn++) {
    // In any fixed rhythm, collections keep falling in the same side's turns.
    const count = 1 + below(2 * framesATurn - 1)
    for (const side of below(2) ? sides : sides.toReversed()) {
      between?.()
      const start = process.cpuUsage()
      for (let left = count; left > 0; left--) side.frame(side.frames++)
      const { user, system } = process.cpuUsage(start)
      if (turn >= turns / 6) side.time += user + system
    }
  }
  return sides[0].time / sides[1].time
}

/** As in a browser that has time to spare after each frame. Only the dispatch counts. */
function withIdleTime(first: Frame, second: Frame): number {
  const waiting: IdleRequestCallback[] = []
  globalThis.requestIdleCallback = (callback) => waiting.push(callback)
  return inTurns(first, second, 1, 600, () => {
    for (const callback of waiting.splice(0)) callback({ didTimeout: false, timeRemaining: () => 1 })
  })
}

/** An edit and then a reading, on a full record of 10,000 steps over the same on one of 100. */
function reading(readerOf: (store: Store) => () => unknown): number {
  const [long, short] = [10_000, 100].map((limit): Frame => {
    const store = historyStore(reducerOf(counter(0)), { limit })
    const edit = (): unknown => store.dispatch({ type: 'doc/edit', payload: 1 })
    for (let step = 0; step < limit; step++) edit()
    const read = readerOf(store)
    return () => (edit(), read())
  })
  return inTurns(long, short, 100)
}

/** What the page does for a panel that shows 30 rows of the Record view. */
function panelOf(store: Store): () => void {
  let reply: { type: string; store: string; output?: { total: number } }
  const session = new Session(holdHost(getDriver(store)).host, (text) => (reply = JSON.parse(text)))
  const from = getHistory(store).status().length - 30
  const input = { view: 'record', stack: 'main', filter: '', opened: [], from, count: 30 }
  return () => {
    session.receive({ type: 'call', store: reply.store, id: 1, name: 'rows', input })
    if (reply.output?.total !== from + 31) throw new Error(`the panel got ${JSON.stringify(reply)}`)
  }
}

/** The median dispatch over the first 2,000 of a process, with no warming up. */
function cold(name: string): number {
  const { create } = mainWorkloads(undefined).find((workload) => workload.name === name)!
  const runs = [OURS, BARE].map((system) => {
    const workload = create()
    return { workload, edit: systems[system](workload, Infinity).edit, times: [] as number[] }
  })
  for (let turn = 0; turn < 2000; turn += 50) {
    for (const { workload, edit, times } of runs) {
      for (let index = turn; index < turn + 50; index++) {
        const payload = workload.payload(index)
        times.push(timed(() => edit(payload)))
      }
    }
  }
  return median(runs[0].times) / median(runs[1].times)
}

/** Bytes a step beyond the bare store's, compiled code included. */
async function firstEdits(): Promise<number> {
  const kept: unknown[] = []
  const growth = async (name: string): Promise<number> => {
    const workload = entities(SHAPES, 400)
    const system = systems[name](workload, Infinity)
    const before = await memory()
    for (let index = 0; index < workload.steps; index++) system.edit(workload.payload(index))
    kept.push(system)
    return ((await memory()) - before) / workload.steps
  }
  return -(await growth(BARE)) + (await growth(OURS))
}

const measure = (bound: number, measure: Measure['measure']): Measure => ({ bound, measure })
const ours = (reducer: () => Reducer<unknown>, options: HistoryOptions = {}): Store =>
  historyStore(reducer(), options)

export const frames: Record<string, Measure> = {
  'a table: a merged drag ÷ a bare store': measure(1.1, () =>
    inTurns(drag(ours(table, MERGED)), drag(bareStore(table()))),
  ),
  'a table: a merged drag in a checkpoint ÷ a bare store': measure(1.1, () =>
    inTurns(drag(inCheckpoint(ours(table, MERGED))), drag(bareStore(table()))),
  ),
  'a table: edits, traced ÷ not traced': measure(1.1, () =>
    inTurns(drag(traced(ours(table))), drag(ours(table))),
  ),
  'a table: a merged drag, traced ÷ not traced': measure(1.1, () =>
    inTurns(drag(traced(ours(table, MERGED))), drag(ours(table, MERGED))),
  ),
  'a table: the same, less what waits for idle time': measure(1.1, () =>
    withIdleTime(drag(traced(ours(table, MERGED))), drag(ours(table, MERGED))),
  ),
  'a table: a merged drag while a transaction is pending ÷ a bare store': measure(2.5, () =>
    inTurns(drag(pending(ours(table, MERGED))), drag(bareStore(table()))),
  ),
  'a table: edits while a transaction is pending ÷ a bare store': measure(2.5, () =>
    inTurns(drag(pending(ours(table))), drag(bareStore(table()))),
  ),
  'a table: edits at scattered places, merged ÷ not merged': measure(1.2, () =>
    inTurns(scatter(ours(table, MERGED)), scatter(ours(table))),
  ),
  'every item copied: a merged drag ÷ a bare store': measure(1.4, () =>
    inTurns(drag(ours(copying, MERGED)), drag(bareStore(copying()))),
  ),
  'every item copied: a merged drag in a checkpoint ÷ a bare store': measure(1.4, () =>
    inTurns(drag(inCheckpoint(ours(copying, MERGED))), drag(bareStore(copying()))),
  ),
  'every item copied: edits, traced ÷ not traced': measure(1.15, () =>
    inTurns(drag(traced(ours(copying))), drag(ours(copying))),
  ),
  'every item copied: a merged drag, traced ÷ not traced': measure(1.15, () =>
    inTurns(drag(traced(ours(copying, MERGED))), drag(ours(copying, MERGED))),
  ),
  'every item copied: the same, less what waits for idle time': measure(1.15, () =>
    withIdleTime(drag(traced(ours(copying, MERGED))), drag(ours(copying, MERGED))),
  ),
  'reading the steps after each dispatch: 10,000 ÷ 100': measure(3, () =>
    reading((store) => () => getHistory(store).steps()),
  ),
  'reading the last 50 of them: 10,000 ÷ 100': measure(3, () =>
    reading((store) => () => getHistory(store).steps({ start: -50 })),
  ),
  'the panel reading its rows of them: 10,000 ÷ 100': measure(3, () => reading(panelOf)),
  'cold: a counter ÷ a bare store': measure(2, () => cold('counter')),
  'cold: typing ÷ a bare store': measure(2.5, () => cold('typing: seeded')),
  'cold: bytes a step over the first 400 edits of a table': measure(1500, firstEdits),
}
