// Random sessions in Redux Toolkit stores. The store that a file came from is the model for the one that reads it.
import { createEntityAdapter, createSlice } from '@reduxjs/toolkit'
import { combineReducers } from 'redux'
import { endStep, getHistory, goTo, markSaved, redo, revert, statusReducer, undo } from 'redux-retrace'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { replay, startTrace } from 'redux-retrace/trace'
import { expect, it } from 'vitest'
import { createRandom, seeds } from '../core/random'
import { counting, increment, set, setting, toolkitStoreOf } from './app'

const adapter = createEntityAdapter()
const EDITS = [
  ({ list }, a, b, id) => list.splice(a % (list.length + 1), 0, { id, n: b % 7 }),
  ({ list }, a, b) => list.splice(a % list.length, 1 + (b % 3)),
  ({ list }, a, b) => list.length > 0 && (list[a % list.length].n = b % 7),
  ({ list }, a, b) => list.splice(b % list.length, 0, ...list.splice(a % list.length, 1)),
  ({ list }, a) => (a % 2 ? list.reverse() : list.sort((x, y) => x.n - y.n)),
  (doc, a) => (doc.list = doc.list.filter(({ id }) => id % 17 !== a % 17)),
  ({ numbers }, a, b) => numbers.splice(a % (numbers.length + 1), b % 3, b % 5),
  ({ table }, _, b, id) => adapter.addOne(table, { id: b % 2 ? `k${id}` : id, n: 0 }),
  ({ table }, a) => adapter.removeOne(table, table.ids[a % table.ids.length]),
  ({ table }, a, n) => adapter.updateOne(table, { id: table.ids[a % table.ids.length], changes: { n } }),
]

function reducerOf(size) {
  const items = Array.from({ length: size }, (_, id) => ({ id, n: id % 7 }))
  const { reducer } = createSlice({
    name: 'doc',
    initialState: {
      list: items,
      numbers: items.map(({ n }) => n),
      table: adapter.addMany(adapter.getInitialState(), items),
      text: 'lorem ipsum '.repeat(size),
      secret: { password: 'Zq9-Xw7' },
    },
    reducers: {
      edited: (doc, { payload: [kind, ...rest] }) => void EDITS[kind](doc, ...rest),
      typed: (doc, { payload }) => void (doc.text = payload),
    },
  })
  return combineReducers({ doc: reducer, selection: setting({}), side: counting(), status: statusReducer })
}

function check(seed, { size, length, limit }) {
  const { below, pick } = createRandom(seed)
  const reducer = reducerOf(size)
  const options = {
    track: ['doc'],
    follow: ['selection'],
    stacks: { side: { track: ['side'] } },
    merge: { by: ({ meta }) => meta?.key },
    now: () => 0,
    limit,
  }
  const open = () => toolkitStoreOf(reducer, options, { hasChecks: size < 20 })
  const first = open()
  const { dispatch, history } = first
  const tracing = startTrace(first, pick([{}, { limit: 40 }]))
  const redacted = startTrace(first, { redact: ['password'] })

  let id = size
  const edit = () => {
    const { text } = first.getState().doc
    const at = below(text.length + 1)
    return {
      ...(below(6)
        ? { type: 'doc/edited', payload: [below(EDITS.length), below(9999), below(9999), id++] }
        : { type: 'doc/typed', payload: `${text.slice(0, at)}é😀${text.slice(at + below(4))}` }),
      meta: { key: below(3) ? undefined : 1, history: below(6) ? {} : { ignore: true } },
    }
  }
  const move = () =>
    pick([
      undo(),
      redo(),
      undo({ steps: 1 + below(length) }),
      redo({ steps: 1 + below(length) }),
      goTo({ id: pick([{ id: 0 }, ...history.tree()]).id }),
      revert(),
      undo({ stack: 'side' }),
    ])
  const checkpoints = []
  const others = [
    ...Array(4).fill(() => dispatch(move())),
    () => dispatch(pick([markSaved(), increment, set({ id })])),
    () => checkpoints.push(history.checkpoint()),
    () => checkpoints.pop()?.[pick(['commit', 'squash', 'cancel'])](),
    () => history.transaction('Two', () => [dispatch(edit()), dispatch(edit())]),
  ]
  for (let left = length; left > 0; left--) (others[below(length / 2)] ?? (() => dispatch(edit())))()
  checkpoints[0]?.commit()
  dispatch(endStep())

  const second = open()
  importHistory(second, exportHistory(first))
  expect(second.history.tree()).toEqual(history.tree())
  // As text, since the order of keys counts.
  const view = (store) => {
    const { doc, side } = store.getState()
    return JSON.stringify([doc, side, store.history.status(), getHistory(store, 'side').status()])
  }
  for (let left = 20; left > 0; left--) {
    const action = below(5) ? move() : edit()
    for (const store of [first, second]) store.dispatch(action)
    expect(view(second)).toBe(view(first))
  }

  const state = JSON.stringify(first.getState())
  expect(JSON.stringify(replay(tracing.export(), reducer))).toBe(`{"ok":true,"state":${state}}`)
  const hidden = replay(redacted.export(), reducer)
  expect(JSON.stringify(hidden.state)).toBe(state.replace('Zq9-Xw7', '[redacted]'))
  importHistory(second, exportHistory(first, { redact: ['password'] }))
  for (const store of [first, second]) store.dispatch(goTo({ position: 0 }))
  expect(view(second)).toBe(view(first).replace('Zq9-Xw7', '[redacted]'))
}

it.each(seeds(20))('short session %i reopens and replays', (seed) =>
  check(seed, { size: 5, length: 50, limit: seed % 3 ? 1000 : 8 }),
)

it.each([1, 2])('long session %i reopens and replays', (seed) =>
  check(seed, { size: 300, length: 400, limit: seed % 2 ? 1000 : 150 }),
)
