import { readFileSync } from 'node:fs'
import { createSlice, nanoid } from '@reduxjs/toolkit'
import fc from 'fast-check'
import { markSaved, redo, statusReducer, undo } from 'redux-retrace'
import { exportHistory } from 'redux-retrace/persist'
import { checkReducer, matchers, parseTrace, shrink } from 'redux-retrace/testing'
import { describe, expect, it, vi } from 'vitest'
import {
  codecs,
  counting,
  editor,
  ignored,
  increment,
  Money,
  richValues,
  set,
  setting,
  storeOf,
  traceOf,
  toolkitStoreOf,
} from './app'

expect.extend(matchers)

describe('checkReducer', () => {
  const go = { type: 'go' }
  const check = (onGo, preloadedState = {}) =>
    checkReducer((state, action) => (action.type === 'go' ? onGo(state, action) : state), [increment, go], {
      preloadedState,
    })

  it('passes a sound reducer, with rich values and moves', () => {
    const making = (state = {}, action) =>
      action.type === 'go' ? { ...richValues(), money: new Money(1), call() {} } : state
    expect(checkReducer(making, [go, go])).toEqual({ ok: true, problems: [] })
    const { reducer, actions } = createSlice({
      name: 'list',
      initialState: [],
      reducers: { add: (list, { payload }) => void list.push(payload) },
    })
    const { entries } = parseTrace(
      traceOf(reducer, [actions.add({ id: 1 }), undo(), redo(), actions.add({ id: 2 })]),
    )
    expect(
      checkReducer(
        reducer,
        entries.map(({ action }) => action),
      ).ok,
    ).toBe(true)
  })

  it("names the action and path of a push in place, and spares the caller's state", () => {
    const preloaded = { doc: { items: ['a'] } }
    expect(check((state) => (state.doc.items.push('b'), { ...state }), preloaded)).toEqual({
      ok: false,
      problems: [
        {
          kind: 'mutation',
          index: 1,
          path: ['doc', 'items'],
          message: 'Action 1 (go) mutates the state at doc.items: "b" was added in place.',
        },
      ],
    })
    expect(preloaded.doc.items).toEqual(['a'])
  })

  it.each([
    ['a field', { a: { n: 1 } }, ({ a }) => a.n++, ['a', 'n']],
    ['a Map', { a: new Map() }, ({ a }) => a.set('k', 1), ['a', 'k']],
    ['a Set', { a: new Set() }, ({ a }) => a.add(1), ['a']],
    ['a Date', { a: new Date(0) }, ({ a }) => a.setTime(1), ['a']],
    ['bytes', { a: new Uint8Array(1) }, ({ a }) => a.fill(1), ['a']],
    [
      'an instance',
      {
        a: new (class Point {
          x = 0
        })(),
      },
      ({ a }) => a.x++,
      ['a', 'x'],
    ],
  ])('sees a mutation of %s', (_, preloaded, mutate, path) => {
    expect(check((state) => (mutate(state), state), preloaded).problems).toMatchObject([
      { kind: 'mutation', path },
    ])
  })

  it('sees a mutation below a frozen object, and one of the action', () => {
    const reducer = (state = {}, { type, list }) => {
      list?.sort()
      if (type === 'go') state.inner.n++
      return type === 'make' ? Object.freeze({ inner: { n: 0 } }) : state
    }
    expect(
      checkReducer(reducer, [{ type: 'make' }, increment, go, { type: 'sort', list: [2, 1] }]).problems,
    ).toMatchObject([
      { index: 2, path: ['inner', 'n'] },
      { index: 3, path: ['list', 0], message: expect.stringContaining('mutates the action') },
    ])
  })

  let counter = 0
  const { now } = Date
  it.each(
    Object.entries({
      'Date.now': () => Date.now(),
      'a Date.now that it holds on to': () => now(),
      'new Date': () => new Date(),
      'the year alone': () => new Date().getFullYear(),
      'Date as a function': () => Date(),
      'a deadline': () => Date.now() > 1e12,
      'performance.now': () => Math.floor(performance.now() / 1e9),
      'a rare chance': () => Math.random() < 0.0001,
      'a die': () => Math.floor(Math.random() * 6),
      nanoid: () => nanoid(),
      randomUUID: () => crypto.randomUUID(),
      'a counter': () => counter++,
    }),
  )('catches a reducer that reads %s', (_, read) => {
    expect(check(() => ({ value: read() })).problems).toMatchObject([
      { kind: 'nondeterminism', index: 1, path: ['value'] },
    ])
  })

  it('does so on a stopped clock too, and puts the clock back', () => {
    const globals = () => [Date, Date.now, Math.random, performance.now]
    const real = globals()
    vi.useFakeTimers()
    const { ok } = check(() => ({ at: Date.now() }))
    vi.useRealTimers()
    check(() => null.x)
    check(() => ({ at: new Date() }))
    expect([ok, ...globals()]).toEqual([false, ...real])
  })

  it('reports a throw and goes on', () => {
    const reducer = (state = 0, { type }) => (type === 'go' ? null.x : state)
    expect(checkReducer(reducer, [go, increment, go]).problems).toMatchObject([
      { kind: 'throws', index: 0 },
      { kind: 'throws', index: 2 },
    ])
    expect(checkReducer((state) => state.x, [go]).problems).toMatchObject([{ kind: 'throws', index: -1 }])
    expect(() => checkReducer(reducer, [go, () => go])).toThrow('number 1 is a function')
  })
})

describe('shrink', () => {
  const cart = (items = {}, { type, id }) => {
    if (type === 'add') return { ...items, [id]: { count: 1 } }
    return type === 'take' ? { ...items, [id]: { count: items[id].count - 1 } } : items
  }
  const isNegative = (items) => Object.values(items).some(({ count }) => count < 0)

  it('cuts a long trace down to the few actions behind a fault', () => {
    const actions = Array.from({ length: 2000 }, (_, at) => ({ type: 'add', id: at % 20 }))
    const [add, take] = [
      { type: 'add', id: 'x' },
      { type: 'take', id: 'x' },
    ]
    Object.assign(actions, { 100: add, 900: take, 1900: take, 1950: add })
    expect(shrink(traceOf(cart, actions), cart, isNegative)).toEqual([add, take, take])
  })

  it('keeps a move only with what it needs', () => {
    const counter = (state = { count: 0, undone: false }, action) =>
      undo.match(action) ? { ...state, undone: true } : counting()(state, action)
    const file = traceOf(
      counter,
      [increment, increment, undo(), increment, increment],
      {},
      { track: ['count'] },
    )
    const types = (fails) => shrink(file, counter, fails).map(({ type }) => type)
    expect(types(({ undone }) => undone)).toEqual(['increment', 'increment', 'retrace/undo'])
    expect(types(({ count }) => count === 3)).toEqual(['increment', 'increment', 'increment'])
  })

  it('gives a list that fails, and from which no action can be removed', () => {
    const sum = (total = 0, { n = 0 }) => (total + n) % 11
    const fails = (actions) => actions.reduce(sum, 0) === 7
    const property = fc.property(fc.array(fc.nat(10), { maxLength: 40, size: 'max' }), (numbers) => {
      const actions = numbers.map((n) => ({ type: 'add', n }))
      const run = () => shrink(JSON.stringify([{ type: 'start' }, ...actions]), sum, (total) => total === 7)
      if (!actions.some((_, at) => fails(actions.slice(0, at + 1))))
        return (expect(run).toThrow('nothing to shrink'), true)
      const short = run()
      return fails(short) && short.every((_, at) => !fails(short.toSpliced(at, 1)))
    })
    fc.assert(property, { seed: 4, numRuns: 200 })
  })
})

describe('the matchers', () => {
  it('toReplay names the file, the action, the path and both values', () => {
    const url = new URL('fixtures/version-1.trace.json', import.meta.url)
    for (const trace of [url, readFileSync(url), parseTrace(readFileSync(url), { codecs })])
      expect(setting({})).toReplay(trace, { codecs })
    const broken = (state, action) => ({ ...setting({})(state, action), side: 9 })
    // Not through `expect`, whose `-u` would update the fixture.
    expect(matchers.toReplay(broken, url, { codecs }).message()).toMatch(
      /version-1.trace.json does not replay. Entry 0 \(set\)[^]*path: +side\n +expected: 0\n +actual: +9/,
    )
    expect(broken).toReplay(url, { codecs, ignore: ['side'] })
  })

  it('toReplay fails with or without .not where there is nothing to check', () => {
    expect(() => expect(counting()).not.toReplay('[{"type":"a"}]')).toThrow('no expectations')
    expect(() => expect(counting()).not.toReplay('nowhere.trace.json')).toThrow('nowhere.trace.json: ENOENT')
  })

  it('toBeDirty follows the saved mark of a stack', () => {
    const store = editor({ stacks: { titles: { track: ['title'] } } })
    store.type('a')
    expect(store).toBeDirty()
    expect(store).not.toBeDirty('titles')
    store.dispatch(markSaved())
    expect(() => expect(store).toBeDirty()).toThrow('The stack "main" is clean, at position 1 of 1.')
  })

  it('toUndoCleanly passes over stacks, merging and a low limit, and leaves the store as it was', () => {
    const store = editor({ limit: 2, merge: {}, follow: ['ui'], stacks: { titles: { track: ['title'] } } })
    store.type('a')
    const before = JSON.parse(exportHistory(store)).stacks.map(({ state, steps }) => [state, steps])
    expect(store).toUndoCleanly(['text', 'title', 'ui', 'text'].map((type) => ({ type, payload: 'b' })))
    expect(JSON.parse(exportHistory(store)).stacks.map(({ state, steps }) => [state, steps])).toEqual(before)
  })

  it('toUndoCleanly takes thunks and leaves the status slice out', () => {
    const store = toolkitStoreOf({ counter: counting(), status: statusReducer })
    expect(store).toUndoCleanly([increment, (dispatch) => dispatch(increment)])
  })

  it('toUndoCleanly names what undo leaves behind', () => {
    const leak = [set({ a: 1 }), ignored(set({ b: 1 }))]
    const store = () => storeOf(setting({ a: 0, b: 0 }))
    expect(() => expect(store()).toUndoCleanly(leak)).toThrow(
      /Undo does not .*\n +path: +b\n +expected: 0\n +actual: +1/,
    )
    expect(store()).toUndoCleanly(leak, { ignore: ['b'] })
  })

  it('toUndoCleanly compares what any stack tracks, and nothing else', () => {
    const store = (options) => storeOf(setting({ a: 0, b: 0 }), options)
    const both = [set({ a: 1, b: 1 })]
    expect(store({ track: ['a'] })).toUndoCleanly(both)
    expect(store({ exclude: ['b'] })).toUndoCleanly(both)
    expect(store({ track: ['a'], stacks: { side: { track: ['b'], ignore: 'set' } } })).not.toUndoCleanly(both)
  })
})
