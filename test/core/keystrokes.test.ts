import { configureStore, createSlice } from '@reduxjs/toolkit'
import { createHistoryMiddleware, getHistory, goTo, redo, undo, withHistory } from 'redux-retrace'
import { expect, it } from 'vitest'
import { applyPatches, keystrokeLogs } from '../../bench/keystrokes'
import { createRandom } from './random'

it.each(keystrokeLogs(process.env.RETRACE_DATA))('undoes and redoes every keystroke of $name', ({ read }) => {
  const log = read()
  const { reducer, actions } = createSlice({
    name: 'doc',
    initialState: { text: log.startContent },
    reducers: { typed: (doc, { payload }) => void (doc.text = applyPatches(doc.text, payload)) },
  })
  const store = configureStore({
    reducer: withHistory({ doc: reducer }),
    middleware: (getDefault) =>
      getDefault({ immutableCheck: false, serializableCheck: false }).concat(
        createHistoryMiddleware({ limit: Infinity }),
      ),
  })
  const text = () => store.getState().doc.text
  const random = createRandom(1)
  const samples = []
  for (const { patches } of log.txns) {
    store.dispatch(actions.typed(patches))
    if (random.below(log.txns.length) < 25) samples.push([getHistory(store).status().position, text()])
  }
  expect(text()).toBe(log.endContent)
  expect(samples.length).toBeGreaterThan(10)
  for (const [position, expected] of random.shuffle(samples)) {
    store.dispatch(goTo({ position }))
    expect(text()).toBe(expected)
  }
  store.dispatch(undo({ steps: Infinity }))
  expect(text()).toBe(log.startContent)
  store.dispatch(redo({ steps: Infinity }))
  expect(text()).toBe(log.endContent)
})
