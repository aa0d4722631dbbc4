import { combineSlices, configureStore, createSlice } from '@reduxjs/toolkit'
import fc from 'fast-check'
import { combineReducers } from 'redux'
import { persistReducer, persistStore } from 'redux-persist'
import { createHistoryMiddleware, goTo, redo, undo, withHistory } from 'redux-retrace'
import { parseTrace, replay, startTrace } from 'redux-retrace/trace'
import { describe, expect, it } from 'vitest'
import { counting, ignored, increment, set, setting, storeOf, traceOf } from './app'

describe('a replay', () => {
  it('fails at the first action that the reducer treats differently', () => {
    expect(replay(traceOf(counting(), [increment, increment]), counting(2))).toEqual({
      ok: false,
      reason: 'difference',
      index: 0,
      action: increment,
      path: ['count'],
      expected: 1,
      actual: 2,
      message: [
        'Entry 0 (increment) gives another state than was recorded.',
        '  action:   {type: "increment"}',
        '  path:     count',
        '  expected: 1',
        '  actual:   2',
      ].join('\n'),
    })
  })

  it.each([
    ['a missing key', { a: undefined }, {}, ['a']],
    ['an extra key', {}, { a: undefined }, ['a']],
    ['a longer list', [1], [1, 2], [1]],
    ['a shorter list', [1, 2], [1], [1]],
    ['a hole', [undefined], Array(1), [0]],
    ['a length', Array(1), Array(2), ['length']],
    ['a sign', [0], [-0], [0]],
    ['a date', new Date(1), new Date(2), []],
    ['a kind', [], {}, []],
    ['a value in a Map', new Map([[1, { a: 1 }]]), new Map([[1, { a: 2 }]]), [1, 'a']],
    ['a key of a Map', new Map([['a', 1]]), new Map([['b', 1]]), ['a']],
    [
      'the order of a Map',
      new Map([
        ['a', 1],
        ['b', 1],
      ]),
      new Map([
        ['b', 1],
        ['a', 1],
      ]),
      [],
    ],
    ['an item of a Set', new Set([1]), new Set([2]), [0]],
    ['bytes', new Uint8Array([1]), new Uint8Array([2]), []],
    ['an error', new Error('a'), new Error('b'), []],
    ['a pattern', /a/g, /a/i, []],
  ])('notices %s', (_, recorded, given, path) => {
    const making =
      (value) =>
      (state = { value: null }, { type }) =>
        type === 'make' ? { value } : state
    const file = traceOf(making(recorded), [{ type: 'make' }])
    expect(replay(file, making(recorded)).ok).toBe(true)
    expect(replay(file, making(given))).toMatchObject({ ok: false, index: 0, path: ['value', ...path] })
  })

  it('notices a change where none was recorded, also one made in place', () => {
    const start = () => ({ count: 0, log: [] })
    const file = traceOf((state = start(), action) => counting()(state, action), [increment])
    const logging = (state, action) => ({ ...counting()(state, action), log: ['x'] })
    expect(replay(file, logging)).toMatchObject({ ok: false, path: ['log', 0], actual: 'x' })
    const trace = parseTrace(file)
    const result = replay(trace, (state, action) => (state.log.push('x'), counting()(state, action)))
    expect(result).toMatchObject({
      ok: false,
      reason: 'throws',
      index: 0,
      message: expect.stringContaining('mutates'),
    })
    expect(trace.initialState).toEqual(start())
  })

  it('shows where two long strings part', () => {
    const ending =
      (end) =>
      (state = '', { type }) =>
        type === 'go' ? 'x'.repeat(900) + end : state
    const { message } = replay(traceOf(ending('old'), [{ type: 'go' }]), ending('new'))
    expect(message).toMatch(/expected: …"x{40}old"\n {2}actual: {3}…"x{40}new"$/)
  })

  it('does not mind the order of keys, even when a later move removes one', () => {
    const adding =
      (add) =>
      (state = { z: 0 }, { type, key }) =>
        type === 'add' ? add(state, key) : state
    const actions = [{ type: 'add', key: 'a' }, { type: 'add', key: 'b' }, undo()]
    const file = traceOf(
      adding((state, key) => ({ ...state, [key]: 1 })),
      actions,
    )
    expect(
      replay(
        file,
        adding((state, key) => ({ [key]: 1, ...state })),
      ),
    ).toEqual({ ok: true, state: { z: 0, a: 1 } })
  })

  it('goes on with the recorded values at ignored paths, so that later actions find their ids', () => {
    let ids = 0
    const reducer = (todos = [], { type, id }) => {
      if (type === 'add') return [...todos, { id: ++ids, done: false }]
      return todos.map((todo) => (todo.id === id ? { ...todo, done: true } : todo))
    }
    const file = traceOf(reducer, [{ type: 'add' }, { type: 'add' }, { type: 'finish', id: 2 }])
    expect(replay(file, reducer)).toMatchObject({ ok: false, path: [0, 'id'] })
    expect(replay(file, reducer, { ignore: ['*.id'] }).state).toEqual([
      { id: 1, done: false },
      { id: 2, done: true },
    ])
    expect(replay(file, reducer, { ignore: [[0, 'id']] })).toMatchObject({ ok: false, path: [1, 'id'] })
  })

  it('can ignore a slice that the trace never had', () => {
    const file = traceOf(combineReducers({ a: counting() }), [increment, undo(), redo()])
    const grown = combineReducers({ b: counting(), a: counting() })
    expect(replay(file, grown)).toMatchObject({ ok: false, path: ['b'] })
    expect(replay(file, grown, { ignore: ['b'] }).ok).toBe(true)
  })

  it("checks the reducer's own answer to a move", () => {
    const answering =
      (by) =>
      (state = { count: 0, undos: 0 }, action) =>
        undo.match(action) ? { ...state, undos: state.undos + by } : counting()(state, action)
    const file = traceOf(answering(1), [increment, undo()], {}, { track: ['count'] })
    expect(replay(file, withHistory(answering(1))).state).toEqual({ count: 0, undos: 1 })
    expect(replay(file, answering(2))).toMatchObject({
      ok: false,
      action: { type: 'retrace/undo' },
      path: ['undos'],
    })
  })

  it('lets a Redux Toolkit reducer edit a payload that it has just stored', () => {
    const { reducer, actions } = createSlice({
      name: 'list',
      initialState: [],
      reducers: { add: (list, { payload }) => void (list[list.push(payload) - 1].place = list.length) },
    })
    const trace = parseTrace(traceOf(reducer, [actions.add({})]))
    expect([replay(trace, reducer).ok, replay(trace, reducer).ok]).toEqual([true, true])
  })

  it('follows slices that were injected, or came with replaceReducer', () => {
    const root = combineSlices({ a: counting() })
    const store = storeOf(root)
    const tracing = startTrace(store)
    store.dispatch(increment)
    root.inject({ reducerPath: 'b', reducer: counting() })
    store.dispatch(increment)
    const last = combineReducers({ a: counting(), b: counting(), c: counting() })
    store.replaceReducer(withHistory(last))
    store.dispatch(increment)
    expect(replay(tracing.export(), last)).toEqual({
      ok: true,
      state: { a: { count: 3 }, b: { count: 2 }, c: { count: 1 } },
      unchecked: 1,
    })
  })

  it("takes a store under redux-persist, with or without that library's reducer", async () => {
    const saved = JSON.stringify({ count: '7', _persist: '{"version":-1,"rehydrated":true}' })
    const storage = { getItem: async () => saved, setItem: async () => {}, removeItem: async () => {} }
    const persisted = persistReducer({ key: 'k', storage, timeout: 0 }, withHistory(counting()))
    const store = configureStore({ reducer: persisted, middleware: () => [createHistoryMiddleware()] })
    const tracing = startTrace(store)
    await new Promise((resolve) => persistStore(store, null, resolve))
    for (const action of [increment, increment, undo()]) store.dispatch(action)
    for (const reducer of [counting(), persisted])
      expect(replay(tracing.export(), reducer).state).toEqual(store.getState())
    expect(replay(tracing.export(), counting(2))).toMatchObject({ expected: 8, actual: 9 })
  })

  it('reaches the state of the store after any edits and moves, and fails for any other last edit', () => {
    const value = fc.anything({
      withMap: true,
      withSet: true,
      withDate: true,
      withBigInt: true,
      withSparseArray: false,
      withNullPrototype: true,
      withTypedArray: true,
      maxDepth: 3,
      key: fc.constantFrom('a', 'b', '1', '$', '__proto__'),
    })
    const action = fc.oneof(
      value.map((a) => set({ a })),
      value.map((b) => ignored(set({ b }))),
      fc.constantFrom(undo(), redo(), goTo({ position: 0 })),
    )
    const property = fc.property(
      fc.array(action, { maxLength: 12 }),
      fc.integer({ min: 1, max: 30 }),
      (actions, limit) => {
        const store = storeOf(setting({}))
        const tracing = startTrace(store, { limit })
        actions.forEach(store.dispatch)
        expect(replay(tracing.export(), setting({}))).toEqual({ ok: true, state: store.getState() })
        store.dispatch(ignored(set({ a: 'the last' })))
        const other = (state, action) =>
          setting({})(state, action.payload?.a === 'the last' ? set({ a: 'another' }) : action)
        expect(replay(tracing.export(), other)).toMatchObject({ ok: false, path: ['a'], actual: 'another' })
      },
    )
    fc.assert(property, { seed: 4, numRuns: 300 })
  })
})

it("asks for the root reducer when given a slice's", () => {
  const file = traceOf({ counter: counting() }, [increment])
  expect(replay(file, counting()).message).toContain(
    `keys ["counter"], but this reducer's has ["count"]. Is it the root reducer?`,
  )
  expect(replay(file, combineReducers({ counter: counting(2) })).message).not.toContain('root reducer')
})
