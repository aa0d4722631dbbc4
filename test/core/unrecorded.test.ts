import { createAsyncThunk, createEntityAdapter } from '@reduxjs/toolkit'
import { goTo, redo, undo } from 'redux-retrace'
import { describe, expect, it } from 'vitest'
import { app, changing, exact, setting } from './helpers'

const p = { id: 1, t: 'p' }
const q = { id: 1, t: 'q' }

describe('an unrecorded change survives undo', () => {
  it.each([
    ['beside the step', { n: 0, zoom: 1 }, { n: 1, zoom: 1 }, { n: 1, zoom: 2 }, { n: 0, zoom: 2 }, []],
    ['of the same value', { n: 0 }, { n: 1 }, { n: 5 }, { n: 5 }, [['n']]],
    ['before an appended item', ['a'], ['a', 'b'], ['x', 'a', 'b'], ['x', 'a'], []],
    ['before a removed item', [...'abc'], [...'ac'], [...'xac'], [...'xabc'], []],
    ['before a removed first item', [...'ab'], [...'b'], [...'xb'], [...'xab'], []],
    ['after a moved item', [...'abc'], [...'cab'], [...'cabx'], [...'abcx'], []],
    ['that equals the appended item', ['a'], [...'ax'], [...'xax'], [...'xa'], []],
    ["from a colleague's addition", [], ['A'], ['A', 'B'], ['B'], []],
    [
      'in and around an edited item',
      [p],
      [q],
      [{ id: 2 }, { ...q, done: true }],
      [{ id: 2 }, { ...p, done: true }],
      [],
    ],
    ['that removed the edited item', [p], [q], [], [], [[0]]],
    ['in a tuple whose values shift', [1, 2], [2, 3], [9, 3], [9, 2], [[0]]],
    ['in a tuple', { at: [0, 0] }, { at: [5, 0] }, { at: [5, 5] }, { at: [0, 5] }, []],
    [
      'in a grid',
      [
        ['', ''],
        ['', ''],
      ],
      [
        ['X', ''],
        ['', ''],
      ],
      [
        ['X', 'O'],
        ['', 'O'],
      ],
      [
        ['', 'O'],
        ['', 'O'],
      ],
      [],
    ],
    ['in a list that keeps its length', [...'abc'], [...'cab'], [...'cax'], [...'acx'], []],
    [
      'in numeric ids',
      { ids: [1, 2], entities: {} },
      { ids: [2, 3], entities: {} },
      { ids: [3, 4], entities: {} },
      { ids: [1, 4], entities: {} },
      [],
    ],
    [
      'that cloned items without keys',
      [{ a: 1 }],
      [{ a: 1 }, { a: 2 }],
      [{ a: 0 }, { a: 1 }, { a: 2 }],
      [{ a: 0 }, { a: 1 }],
      [],
    ],
    [
      'in a Map',
      new Map([
        [1, 1],
        [2, 2],
      ]),
      new Map([[2, 2]]),
      new Map([
        [2, 3],
        [4, 4],
      ]),
      new Map([
        [1, 1],
        [2, 3],
        [4, 4],
      ]),
      [],
    ],
    ['in a Set', new Set([1]), new Set([1, 2]), new Set([1, 2, 3]), new Set([1, 3]), []],
    [
      'to a string, which is one value',
      { s: 'a'.repeat(99) },
      { s: 'a'.repeat(100) },
      { s: `b${'a'.repeat(100)}` },
      { s: `b${'a'.repeat(100)}` },
      [['s']],
    ],
    [
      'unless it is inside a created object',
      { doc: null },
      { doc: { a: 1 } },
      { doc: { a: 2 } },
      { doc: null },
      [['doc']],
    ],
  ])('%s', (_, start, stepped, pushed, expected, conflicts) => {
    const { edit, push, dispatch, state, history, heard } = app(start)
    const events = heard('conflict')
    edit(() => stepped)
    push(() => pushed)
    dispatch(undo())
    expect(exact(state())).toBe(exact(expected))
    expect(events.flatMap((event) => event.paths)).toEqual(conflicts)
    expect(history.status()).toMatchObject({ position: 0, dirty: false })
    dispatch(redo())
    expect(exact(state())).toBe(exact(pushed))
  })
})

it.each([
  ['a', 'b'],
  [1, 2],
])('removes an entity from ids and entities alike, and brings it back with its edit (%s)', (a, b) => {
  const adapter = createEntityAdapter()
  const { edit, push, dispatch, state } = app(adapter.getInitialState())
  edit((todos) => adapter.addOne(todos, { id: a }))
  push((todos) => adapter.updateOne(adapter.addOne(todos, { id: b }), { id: a, changes: { done: true } }))
  dispatch(undo())
  expect(state()).toEqual({ ids: [b], entities: { [b]: { id: b } } })
  dispatch(redo())
  expect(state()).toEqual({ ids: [a, b], entities: { [a]: { id: a, done: true }, [b]: { id: b } } })
})

it.each([['uid'], [(item) => item.uid], [(item) => [item.uid.length, item.uid]]])(
  'matches items by itemKey %s',
  (itemKey) => {
    const { edit, push, dispatch, state } = app([{ uid: 'a', n: 0 }], { itemKey })
    edit(() => [{ uid: 'a', n: 1 }])
    push(() => [{ other: true }, { uid: 'a', n: 1, done: true }])
    dispatch(undo())
    expect(state()).toEqual([{ other: true }, { uid: 'a', n: 0, done: true }])
  },
)

it.each([
  ['ignore with a type', { ignore: 'zoom' }, {}],
  [
    'ignore with a creator',
    { ignore: Object.assign(() => true, { match: (action) => action.type === 'zoom' }) },
    {},
  ],
  ['ignore with a list and a predicate', { ignore: ['other', (action) => action.type === 'zoom'] }, {}],
  ['ignore with an async thunk', { ignore: createAsyncThunk('zoom', () => {}) }, { type: 'zoom/fulfilled' }],
  ['meta.history', {}, { meta: { history: { ignore: true } } }],
])('leaves a change unrecorded by %s, and keeps redo and clean', (_, options, rest) => {
  const { set, dispatch, state, history } = app({ n: 0, zoom: 1 }, options)
  set({ n: 1 })
  set({ zoom: 2 }, { type: 'zoom', ...rest })
  dispatch(undo())
  expect(state()).toEqual({ n: 0, zoom: 2 })
  set({ zoom: 3 }, { type: 'zoom', ...rest })
  expect(history.status()).toMatchObject({ canRedo: true, dirty: false })
  dispatch(redo())
  expect(state()).toEqual({ n: 1, zoom: 3 })
})

it('records the actions of a slice that happens to be called persist', () => {
  const { set, labels } = app({ n: 0 })
  set({ n: 1 }, { type: 'persist/REHYDRATE' })
  set({ n: 2 }, { type: 'persist/toggle' })
  expect(labels()).toEqual(['persist/toggle'])
})

it('survives a jump to another branch', () => {
  const { edit, push, dispatch, state } = app([])
  const add = (item) => (list) => [...list, item]
  edit(add('a'))
  push(add('x'))
  dispatch(undo())
  edit(add('b'))
  push(add('y'))
  dispatch(goTo({ id: 1 }))
  expect(state()).toEqual(['a', 'x', 'y'])
})

it('returns the result of unrecorded, and records again after it throws', () => {
  const { set, history } = app({ n: 0 })
  expect(history.unrecorded(() => 7)).toBe(7)
  expect(() => history.unrecorded(() => JSON.parse(''))).toThrow(SyntaxError)
  set({ n: 1 })
  expect(history.status().length).toBe(1)
})

it('starts empty and clean after resetOn', () => {
  const { edit, dispatch, state, history } = app([], { resetOn: 'load' })
  edit(() => ['old'])
  dispatch(changing(() => ['a'], { type: 'load' }))
  edit((list) => [...list, 'b'])
  dispatch(undo())
  dispatch(undo())
  expect([state(), history.status().dirty]).toEqual([['a'], false])
})

describe('follow', () => {
  const selecting = () =>
    app(
      { n: 0, ui: { selected: 'a', open: false } },
      { follow: ['ui.selected'], merge: { by: (action) => action.key } },
    )
  const select = (selected, n?) => changing((state) => ({ n: n ?? state.n, ui: { ...state.ui, selected } }))

  it('puts the selection back as it was before a step on undo, and after it on redo', () => {
    const { dispatch, state, history } = selecting()
    dispatch(select('b'))
    expect(history.status()).toMatchObject({ length: 0, dirty: false })
    dispatch({ ...select('c', 1), key: 1 })
    dispatch({ ...select('d', 2), key: 1 })
    dispatch(select('e'))
    dispatch(undo())
    expect(state()).toEqual({ n: 0, ui: { selected: 'b', open: false } })
    dispatch(select('f'))
    expect(history.stateAt(1).ui.selected).toBe('d')
    dispatch(redo())
    expect(state()).toEqual({ n: 2, ui: { selected: 'd', open: false } })
  })

  it('does not bring back the object around it', () => {
    const { set, push, dispatch, state } = selecting()
    set({ n: 1 })
    push({ ui: null })
    dispatch(undo())
    expect(state()).toEqual({ n: 0, ui: null })
  })

  it('puts it back on a rollback', () => {
    const { dispatch, state, history } = selecting()
    const checkpoint = history.checkpoint()
    dispatch(select('b', 1))
    checkpoint.cancel()
    expect(() =>
      history.transaction('t', () => [dispatch(select('c')), dispatch(setting({ n: 2 })), JSON.parse('')]),
    ).toThrow()
    expect(state()).toEqual({ n: 0, ui: { selected: 'a', open: false } })
  })
})
