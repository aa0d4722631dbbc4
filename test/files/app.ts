// Stores for these tests.
import { configureStore } from '@reduxjs/toolkit'
import { combineReducers, applyMiddleware, legacy_createStore } from 'redux'
import { createHistoryMiddleware, getHistory, undo, withHistory } from 'redux-retrace'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { startTrace } from 'redux-retrace/trace'

export function storeOf(reducer, options = {}, preloaded?) {
  let time = 0
  const middleware = createHistoryMiddleware({ now: () => ++time, ...options })
  const store = legacy_createStore(withHistory(reducer), preloaded, applyMiddleware(middleware))
  return { ...store, history: getHistory(store) }
}

export function toolkitStoreOf(reducer, options = {}, { hasChecks = true } = {}) {
  const check = hasChecks && { warnAfter: Infinity }
  const store = configureStore({
    reducer: withHistory(reducer),
    middleware: (getDefault) =>
      getDefault({ immutableCheck: check, serializableCheck: check }).concat(
        createHistoryMiddleware(options),
      ),
  })
  return { ...store, history: getHistory(store) }
}

export const counting =
  (by = 1) =>
  (state = { count: 0 }, { type }) =>
    type === 'increment' ? { ...state, count: state.count + by } : state
export const increment = { type: 'increment' }

/** Takes its next state from the action. */
export const setting =
  (initial) =>
  (state = initial, action) =>
    action.type === 'set' ? { ...state, ...action.payload } : state
export const set = (payload) => ({ type: 'set', payload })
export const ignored = (action) => ({ ...action, meta: { history: { ignore: true } } })

const letters =
  (name) =>
  (text = '', action) =>
    action.type === name ? text + action.payload : text
export const editorReducer = combineReducers({
  text: letters('text'),
  title: letters('title'),
  ui: letters('ui'),
})

/** Each letter typed is a step, so that the state is its own story. */
export function editor(options = {}) {
  const store = storeOf(editorReducer, { track: ['text'], ...options })
  return {
    ...store,
    type: (letters, type = 'text') => [...letters].forEach((payload) => store.dispatch({ type, payload })),
    text: () => store.getState().text,
  }
}

export class Money {
  #cents
  constructor(cents) {
    this.#cents = cents
  }
  get cents() {
    return this.#cents
  }
  plus(cents) {
    return new Money(this.#cents + cents)
  }
}
export const codecs = {
  Money: {
    is: (value) => value instanceof Money,
    encode: ({ cents }) => cents,
    decode: (cents) => new Money(cents),
  },
}

/** One of everything that a file carries without a codec. */
export function richValues() {
  const cycle = { name: 'cycle', list: [] }
  cycle.list.push(cycle, new Map([[cycle, new Set([cycle])]]))
  const error = Object.assign(new TypeError('no', { cause: new Error('why') }), { code: 42 })
  error.stack = error.cause.stack = 'at somewhere'
  return {
    map: new Map([
      ['b', 1],
      [2, { deep: new Date(5) }],
      [{ key: 1 }, null],
    ]),
    set: new Set(['z', 'a', 3n]),
    date: new Date('2020-02-03T04:05:06.007Z'),
    big: -(2n ** 80n),
    nothing: undefined,
    numbers: [NaN, Infinity, -Infinity, -0, 0, 1e-7],
    holes: Object.assign(new Array(4), { 0: 1, 2: undefined }),
    pattern: /a\/"b/giu,
    error,
    bytes: new Uint8Array([1, 2, 255]),
    floats: new Float64Array([NaN, -0, 1.5, 2]).subarray(1, 3),
    buffer: new Uint8Array([7]).buffer,
    url: new URL('https://example.com/a?b=c'),
    symbol: Symbol.for('known'),
    bare: Object.assign(Object.create(null), { b: 1, a: 2 }),
    tricky: JSON.parse(
      '{"$":"NaN","$ref":1,"$$":2,"__proto__":{"polluted":1},"constructor":3,"":4,"toJSON":5}',
    ),
    lone: { $ref: 1 },
    orders: [
      { y: 1, x: 2 },
      { x: 1, y: 2 },
    ],
    text: 'é😀\ud800\n\u2028',
    cycle,
  }
}

/** The trace file of these actions. */
export function traceOf(reducer, actions, traceOptions = {}, options = {}) {
  const store = storeOf(reducer, options)
  const tracing = startTrace(store, traceOptions)
  for (const action of actions) store.dispatch(action)
  return tracing.export()
}

export function reopened(store, other, options?) {
  importHistory(other, exportHistory(store, options), options)
  return other
}

/** The texts that undo goes through. */
export function undoAll(store, read = store.text) {
  const seen = []
  while (store.history.status().canUndo) seen.push((store.dispatch(undo()), read()))
  return seen
}
