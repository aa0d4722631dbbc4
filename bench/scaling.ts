// How our cost grows with the history, and with what else the store holds. Each gives a ratio.
import {
  createEntityAdapter,
  createReducer,
  type Reducer,
  type Store,
  type UnknownAction,
} from '@reduxjs/toolkit'
import { redo, undo, type HistoryOptions } from 'redux-retrace'
import { median, memory, timed } from './stats'
import { bareStore, historyStore, reducerOf, TICK } from './systems'
import { counter, itemOf, itemsOf } from './workloads'

const edit = (): UnknownAction => ({ type: 'doc/edit', payload: 1 })
const counterStore = (options: HistoryOptions): Store => historyStore(reducerOf(counter(0)), options)

function repeat(count: number, call: (index: number) => void): void {
  for (let index = 0; index < count; index++) call(index)
}

/** The ratio of two kinds of dispatch, timed in alternating rounds. */
function ratio(first: () => void, second: () => void, rounds = 400): number {
  const times = [first, second].map((): number[] => [])
  repeat(rounds, () =>
    [first, second].forEach((call, which) => times[which].push(timed(() => repeat(100, call)))),
  )
  return median(times[0]) / median(times[1])
}

async function memoryGrowth(
  options: HistoryOptions,
  act: (store: Store, index: number) => void,
): Promise<number> {
  const store = counterStore({ limit: 100, ignore: TICK, ...options })
  repeat(100_000, (index) => act(store, index))
  const early = await memory()
  repeat(900_000, (index) => act(store, index))
  const late = await memory()
  store.dispatch(undo())
  return late / early
}

function manyStacks(main: HistoryOptions): number {
  const names = Array.from({ length: 100 }, (_, index) => `doc-${index}`)
  const docs = createReducer(Object.fromEntries(names.map((name) => [name, { value: 0 }])), (builder) =>
    builder.addCase('doc/edit', (state) => void state['doc-50'].value++),
  )
  const [many, one] = [names, ['doc-50']].map((tracked) => {
    const stacks = Object.fromEntries(tracked.map((name) => [name, { track: [['doc', name]] }]))
    return historyStore(docs as Reducer<unknown>, { ...main, stacks })
  })
  return ratio(
    () => many.dispatch(edit()),
    () => one.dispatch(edit()),
    100,
  )
}

/** 300 entities added to 2,000, and a jump back over them and forth, with and without a colleague's change before it. */
function jumpPast(change: (index: number) => { id: string }): number {
  const adapter = createEntityAdapter<{ id: string }>()
  const reducer = createReducer(adapter.addMany(adapter.getInitialState(), itemsOf(2000)), (builder) =>
    builder.addDefaultCase(
      (state, { item }: UnknownAction) => void (item && adapter.upsertOne(state, item as { id: string })),
    ),
  )
  const [shared, alone] = [0, 1].map(() => {
    const store = historyStore(reducer as Reducer<unknown>, { ignore: 'pushed' })
    repeat(300, (index) => store.dispatch({ type: 'added', item: itemOf(2000 + index) }))
    return store
  })
  const time = (store: Store, move: typeof undo | typeof redo): number =>
    timed(() => store.dispatch(move({ steps: 300 })))
  const rounds = Array.from({ length: 60 }, (_, index) => {
    shared.dispatch({ type: 'pushed', item: change(index) })
    return [undo, redo].map((move) => time(shared, move) / time(alone, move))
  })
  // The slower direction counts.
  return Math.max(median(rounds.map(([back]) => back)), median(rounds.map(([, forth]) => forth)))
}

export interface Measure {
  bound: number
  measure(): number | Promise<number>
}

export const scalings: Record<string, Measure> = {
  'dispatch at 1,000,000 steps ÷ at 1,000': {
    bound: 1.2,
    measure() {
      const long = counterStore({ limit: Infinity })
      repeat(1_000_000, () => long.dispatch(edit()))
      return median(
        Array.from({ length: 40 }, () => {
          const short = counterStore({ limit: Infinity })
          repeat(1000, () => short.dispatch(edit()))
          return ratio(
            () => long.dispatch(edit()),
            () => short.dispatch(edit()),
            5,
          )
        }),
      )
    },
  },
  'heap after 1,000,000 actions ÷ after 100,000, with undos, branches and ignored actions': {
    bound: 1.05,
    measure: () =>
      memoryGrowth({}, (store, index) =>
        store.dispatch(
          index % 7 === 0
            ? undo({ steps: 3 })
            : index % 11 === 0
              ? redo()
              : index % 5 === 0
                ? { type: TICK }
                : edit(),
        ),
      ),
  },
  'the same, with a merge that never ends': {
    bound: 1.05,
    measure: () =>
      memoryGrowth({ merge: {} }, (store, index) =>
        store.dispatch(index % 2 === 0 ? { type: TICK } : edit()),
      ),
  },
  'a jump past an edit to another entity ÷ without': {
    bound: 2,
    measure: () => jumpPast((index) => ({ ...itemOf(index), value: 1 })),
  },
  'a jump past an entity added to the same adapter ÷ without': {
    bound: 2,
    measure: () => jumpPast((index) => itemOf(9000 + index)),
  },
  'an action outside the tracked paths ÷ the bare store': {
    bound: 1.2,
    measure() {
      const [ours, bare] = [counterStore({ track: ['doc'] }), bareStore(reducerOf(counter(0)))]
      return ratio(
        () => ours.dispatch({ type: TICK }),
        () => bare.dispatch({ type: TICK }),
        2000,
      )
    },
  },
  'one edit among 100 documents, with 100 stacks ÷ with one': {
    bound: 2,
    measure: () => manyStacks({ track: [] }),
  },
  'the same, with `main` tracking all the rest': { bound: 2, measure: () => manyStacks({}) },
}
