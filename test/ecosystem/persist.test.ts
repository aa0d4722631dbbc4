// redux-persist's storage only ever holds the app's real present.
import { applyMiddleware, combineReducers, legacy_createStore as createStore } from 'redux'
import { persistCombineReducers, persistReducer, persistStore } from 'redux-persist'
import { createHistoryMiddleware, getHistory, redo, undo, withHistory } from 'redux-retrace'
import { connectDevtools } from 'redux-retrace/devtools'
import { startTrace } from 'redux-retrace/trace'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { deferred } from '../core/helpers'
import { openPanel, pretendWindow } from '../devtools/page'

const field =
  (name) =>
  (state = '', action) =>
    action.type === name ? state + action.payload : state
const fields = { text: field('text'), secret: field('secret') }
const type = (payload, name = 'text') => ({ type: name, payload })

const SET_UPS = {
  'around the root': (config) => persistReducer(config, withHistory(fields)),
  'around a slice': (config) => withHistory({ doc: persistReducer(config, combineReducers(fields)) }),
  'inside the root': (config) => withHistory(persistCombineReducers(config, fields)),
}

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

describe.each(Object.keys(SET_UPS))('%s', (setUp) => {
  async function start() {
    const writes = []
    const storage = { getItem: async () => null, setItem: async (_, text) => void writes.push(text) }
    const store = createStore(
      SET_UPS[setUp]({ key: 'app', storage, timeout: 0 }),
      applyMiddleware(createHistoryMiddleware()),
    )
    const ready = deferred()
    const persistor = persistStore(store, null, ready.resolve)
    await ready.promise
    const last = (name = 'text') => JSON.parse(JSON.parse(writes.at(-1))[name])
    return { store, last, stored: async (name?) => (await persistor.flush(), last(name)) }
  }

  it('stores a move', async () => {
    const { store, stored } = await start()
    for (const action of [type('a'), type('b'), undo()]) store.dispatch(action)
    expect(await stored()).toBe('a')
    store.dispatch(redo())
    expect(await stored()).toBe('ab')
  })

  it('stores the present while a transaction is pending, and after its rollback', async () => {
    const { store, stored } = await start()
    const answer = deferred()
    const done = getHistory(store).transaction('t', ({ dispatch }) => (dispatch(type('a')), answer.promise))
    store.dispatch(type('b'))
    expect(await stored()).toBe('ab')
    answer.reject('refused')
    await expect(done).rejects.toBe('refused')
    expect(await stored()).toBe('b')
  })

  it('stores neither a jump in the panel nor a what-if', async () => {
    const { store, stored, last } = await start()
    const window = pretendWindow()
    const disconnect = connectDevtools(store)
    const panel = openPanel(window)
    for (const letter of 'abc') store.dispatch(type(letter))
    const { rows } = panel.list({ view: 'trace' })
    panel.call('whatIf', { change: { skip: rows.find(({ label }) => label === 'text').id } })
    expect(await stored()).toBe('abc')
    panel.call('whatIf', { change: 'end' })
    panel.call('show', { to: { position: 1 } })
    const state = store.getState()
    expect((state.doc ?? state).text).toBe('a')
    // Its own timer writes what it has been given, while a flush would be held.
    await vi.runAllTimersAsync()
    expect(last()).toBe('abc')
    disconnect()
    expect(await stored()).toBe('abc')
  })

  it('keeps the real secret after a redacted export', async () => {
    const { store, stored } = await start()
    const trace = startTrace(store, { redact: ['secret'] })
    for (const action of [type('open sesame', 'secret'), type('a')]) store.dispatch(action)
    expect(trace.export()).not.toContain('open sesame')
    expect(await stored('secret')).toBe('open sesame')
  })
})
