// How long a replay takes beside the reducer alone, on a Redux Toolkit state of 5 MB.
import { spawnSync } from 'node:child_process'
import {
  combineReducers,
  configureStore,
  createEntityAdapter,
  createSlice,
  nanoid,
  Tuple,
} from '@reduxjs/toolkit'
import type { EntityState, PayloadAction } from '@reduxjs/toolkit'
import { createHistoryMiddleware, withHistory } from 'redux-retrace'
import { parseTrace, replay, startTrace } from 'redux-retrace/trace'

const ACTIONS = 10_000
const BYTES = 5e6
const ROUNDS = 5
const TARGETS = { plain: 3, generated: 5 }

type Item = { id: string; x: number; tags: string[]; text: string }
type Edit = PayloadAction<{ at: number; x: number }>

interface Shape<State> {
  count: number
  stateOf(items: Item[]): State
  move(state: State, action: Edit): void
  add(state: State, action: PayloadAction<Item>): void
  remove(state: State, action: Edit): void
}

const newItem = (number: number, count: number): Item => ({
  id: `item-${number}`,
  x: 0,
  tags: ['a', 'b'],
  text: `${number} `.padEnd(BYTES / count - 50, 'text '),
})
const adapter = createEntityAdapter<Item>()

const entities = (count: number): Shape<EntityState<Item, string>> => ({
  count,
  stateOf: (items) => adapter.setAll(adapter.getInitialState(), items),
  move: (state, { payload: { at, x } }) => void (state.entities[state.ids[at]].x = x),
  add: (state, { payload }) => void adapter.addOne(state, payload),
  remove: (state, { payload: { at } }) => void adapter.removeOne(state, state.ids[at]),
})

const array = (count: number): Shape<Item[]> => ({
  count,
  stateOf: (items) => items,
  move: (state, { payload: { at, x } }) => void (state[at].x = x),
  add: (state, { payload }) => void state.push(payload),
  // Near the end, since Immer is slow to shift items, which would flatter the ratio.
  remove: (state, { payload: { at } }) => void state.splice(-1 - (at % 100), 1),
})

const pages = (count: number): Shape<{ items: Item[] }[]> => ({
  count,
  stateOf: (items) => Array.from({ length: 100 }, () => ({ items: items.splice(0, count / 100) })),
  move: (state, { payload: { at, x } }) => void (state[at % 100].items[Math.floor(at / 100)].x = x),
  add: (state, { payload }) => void state[0].items.push(payload),
  remove: (state) => void state[0].items.pop(),
})

const SHAPES: Record<string, Shape<object>> = {
  '2,000 entities': entities(2000),
  'an array of 5,000': array(5000),
  'an array of 25,000': array(25_000),
  '100 pages of 50': pages(5000),
}

/** With `makesUp`, an edit reads the clock and an add makes up its id, so each is run twice. */
function record({ count, stateOf, ...shape }: Shape<object>, makesUp: boolean) {
  const madeUp: typeof shape = {
    ...shape,
    move: (state, action) => shape.move(state, { ...action, payload: { ...action.payload, x: Date.now() } }),
    add: (state, action) => shape.add(state, { ...action, payload: { ...action.payload, id: nanoid() } }),
  }
  const reducers = makesUp ? madeUp : shape
  const initialState = stateOf(Array.from({ length: count }, (_, number) => newItem(number, count)))
  const { reducer: doc, actions } = createSlice({ name: 'doc', initialState, reducers })
  const reducer = combineReducers({ doc })
  const store = configureStore({
    reducer: withHistory(reducer),
    middleware: () => new Tuple(createHistoryMiddleware({ track: [] })),
  })
  const tracing = startTrace(store)
  for (let number = 0, seed = 1; number < ACTIONS; number++) {
    seed = (seed * 48271) % 2147483647
    const edit = { at: seed % count, x: number + 1 }
    // Of twenty actions, one adds an item and one removes one.
    const turn = number % 20
    store.dispatch(
      turn === 0
        ? actions.add(newItem(count + number, count))
        : turn === 10
          ? actions.remove(edit)
          : actions.move(edit),
    )
  }
  return { reducer, file: tracing.export() }
}

/** In ms of processor time, which other programs disturb less than the clock. */
function timed(run: () => unknown): number {
  const start = process.cpuUsage()
  run()
  const { user, system } = process.cpuUsage(start)
  return (user + system) / 1000
}

function measure(name: string, mode: keyof typeof TARGETS): void {
  const generated = mode === 'generated'
  const { reducer, file } = record(SHAPES[name], generated)
  type State = ReturnType<typeof reducer>
  const times = { alone: Infinity, replay: Infinity }
  // Each run gets a trace of its own, so that neither finds the state already frozen by the other.
  for (let round = 0; round < ROUNDS; round++) {
    const [{ initialState, entries }, trace] = [parseTrace(file), parseTrace(file)]
    const alone = timed(() =>
      entries.reduce((state, { action }) => reducer(state, action), initialState as State),
    )
    const replayed = timed(() => {
      const result = replay(trace, reducer, { generated })
      if (!result.ok) throw new Error(result.message)
    })
    times.alone = Math.min(times.alone, alone)
    times.replay = Math.min(times.replay, replayed)
    if (alone > 3000) break
  }
  const ratio = times.replay / times.alone
  const size = JSON.stringify(parseTrace(file).initialState).length / 1e6
  const cells = [
    `${size.toFixed(1)} MB`,
    `${Math.round(times.alone)} ms`,
    `${Math.round(times.replay)} ms`,
    ratio.toFixed(2),
  ]
  console.log(`| ${[name, ...cells, ratio <= TARGETS[mode] ? 'met' : 'MISSED'].join(' | ')} |`)
}

if (process.argv[2]) measure(process.argv[2], process.argv[3] === 'generated' ? 'generated' : 'plain')
else {
  for (const [mode, target] of Object.entries(TARGETS)) {
    const how = mode === 'generated' ? ' with `generated`, where 19 of 20 make up a time or an id' : ''
    console.log(
      `Replay of a parsed trace of ${ACTIONS.toLocaleString('en')} actions${how}, beside the reducer alone\n`,
    )
    console.log(
      `| State | Size | Reducer alone | Replay | Ratio | At most ${target} |\n| --- | --- | --- | --- | --- | --- |`,
    )
    // A process for each, so that one shape's optimised code does not slow the next.
    for (const name of Object.keys(SHAPES)) {
      const { status } = spawnSync(process.execPath, [...process.execArgv, process.argv[1], name, mode], {
        stdio: 'inherit',
      })
      if (status !== 0) process.exitCode = 1
    }
    console.log()
  }
}
