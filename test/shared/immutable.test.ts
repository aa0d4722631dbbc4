import { fromJS, is, List, Map, OrderedMap, OrderedSet, Record, Set } from 'immutable'
import { applyMiddleware, legacy_createStore as createStore } from 'redux'
import { createHistoryMiddleware, goTo, redo, undo, withHistory } from 'redux-retrace'
import { immutableCodecs } from 'redux-retrace/immutable'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { checkReducer, replay } from 'redux-retrace/testing'
import { startTrace } from 'redux-retrace/trace'
import { expect, it, vi } from 'vitest'
import { childrenOf, describe as describeValue, valueAt } from '../../middleware/devtools/describe'
import { acquireHost } from '../../middleware/devtools/host'
import { app } from '../core/helpers'
import { createRandom, seeds } from '../core/random'

const Todo = Record({ id: 0, title: '', done: false })
const codecs = immutableCodecs({ records: { Todo } })
const todo = (id, rest?) => Todo({ id, ...rest })
const expectSame = (actual, expected, where?) =>
  expect([String(actual), is(actual, expected)], where).toEqual([String(actual), true])

// prettier-ignore
it.each([
  ['Map', Map({ n: 0, hover: 0 }), (map) => map.set('n', 1), (map) => map.set('hover', 1)],
  ['OrderedMap', OrderedMap({ b: 0, a: 0 }), (map) => map.delete('b'), (map) => map.set('c', 1)],
  ['List', List([todo(1), todo(2)]), (list) => list.setIn([1, 'title'], 'mine'), (list) => list.unshift(todo(3)).update(-1, (one) => one.set('done', true))],
  ['Set', Set([1, 2]), (set) => set.delete(1), (set) => set.add(3)],
  ['OrderedSet', OrderedSet([2, 1]), (set) => set.delete(2), (set) => set.add(0)],
  ['Record', Record({ a: 0, b: 0 })(), (record) => record.set('a', 1), (record) => record.set('b', 1)],
  ['board', fromJS({ todo: [{ id: 1, n: 0 }], done: [] }), (board) => board.setIn(['todo', 0, 'n'], 1), (board) => board.merge({ todo: List(), done: board.get('todo') })],
])('undoes a change in a %s past theirs', (_, start, mine, theirs) => {
  const { edit, push, dispatch, state, heard } = app(start, { codecs: immutableCodecs() })
  const conflicts = heard('conflict')
  edit(mine)
  push(theirs)
  dispatch(undo())
  expectSame(state(), theirs(start))
  dispatch(redo())
  expectSame(state(), theirs(mine(start)))
  expect(conflicts).toEqual([])
})

it('has paths that lead into collections', () => {
  const doc = (title, selected, text, zoom, filter) =>
    Map({ doc: Map({ todos: List([todo(1, { title, done: selected })]), text }), zoom, filter })
  const options = {
    codecs,
    track: ['doc'],
    exclude: ['doc.todos.*.done'],
    follow: ['filter'],
    text: ['doc.text'],
  }
  const { store, edit, push, dispatch, state, history, heard } = app(
    doc('a', false, 'one', 1, 'all'),
    options,
  )
  const moves = heard('move')
  edit(() => doc('b', false, 'one two', 1, 'open'))
  edit(() => doc('b', true, 'one two', 2, 'none'))
  push(() => doc('b', true, 'zero one two', 2, 'none'))
  const imported = app(doc('', true, '', 3, ''), options)
  importHistory(imported.store, exportHistory(store))
  for (const send of [dispatch, imported.dispatch]) send(undo())
  expectSame(state(), doc('a', true, 'zero one', 2, 'all'))
  expectSame(imported.state(), doc('a', true, 'zero one', 3, 'all'))
  expect([history.status().length, moves[0].paths]).toEqual([
    1,
    [['doc', 'todos', 0, 'title'], ['doc', 'text'], ['filter']],
  ])
})

const initial = Map({ table: Map(), list: List(), tags: Set(), things: Set() })
function reducer(state = initial, { type, key, n }) {
  if (type === 'put') return state.setIn(['table', key], todo(key, { title: `${n}` }))
  if (type === 'drop') return state.deleteIn(['table', key])
  if (type === 'list')
    return state.update('list', (list) => (n % 3 ? list.insert(n % 5, Map({ id: n })) : list.reverse().pop()))
  if (type === 'tag')
    return state.update('tags', (tags) => (tags.has(key) ? tags.delete(key) : tags.add(key)))
  return state
}
const storeOf = () =>
  createStore(
    withHistory(reducer),
    applyMiddleware(createHistoryMiddleware({ codecs, ignore: (action) => action.theirs })),
  )

it('moves exactly, also from a file, and replays, as maps grow past the size at which their order changes', () => {
  for (const seed of seeds(12)) {
    const { pick, below } = createRandom(seed)
    const store = storeOf()
    const tracing = startTrace(store)
    for (let n = 0; n < 70; n++) {
      const action = {
        type: pick(['put', 'put', 'drop', 'list', 'tag', 'tag']),
        key: `k${below(14)}`,
        n,
        theirs: !below(4),
      }
      store.dispatch(below(5) ? action : pick([undo, undo, redo])({ steps: 1 + below(3) }))
    }
    store.dispatch(redo({ steps: 99 }))
    const [end, imported] = [store.getState(), storeOf()]
    importHistory(imported, exportHistory(store))
    for (const action of [goTo({ position: 3 }), undo({ steps: 99 }), redo({ steps: 99 })]) {
      for (const { dispatch } of [store, imported]) dispatch(action)
      expectSame(imported.getState(), store.getState(), `seed ${seed}`)
    }
    expectSame(store.getState(), end, `seed ${seed}`)
    expect(replay(tracing.export(), reducer, { codecs }), `seed ${seed}`).toMatchObject({ ok: true })
  }
})

it('keeps only what changed in a history and a trace', () => {
  const store = storeOf()
  for (let n = 0; n < 300; n++) store.dispatch({ type: 'put', key: `k${n}`, n, theirs: true })
  const tracing = startTrace(store)
  const sizes = () => [exportHistory(store).length, tracing.export().length]
  const before = sizes()
  for (let n = 0; n < 100; n++) store.dispatch({ type: 'put', key: `k${n}`, n: -n - 1 })
  store.dispatch(undo())
  sizes().forEach((size, at) => expect((size - before[at]) / 100).toBeLessThan(400))
})

it('shows the entries in the panel, not the nodes that hold them', () => {
  const store = storeOf()
  store.dispatch({ type: 'put', key: 'a', n: 1 })
  const { release } = acquireHost(store, {}, 'the test')
  expect(childrenOf(store.getState()).tokens).toEqual(['table', 'list', 'tags', 'things'])
  expect(describeValue(valueAt(store.getState(), ['table', 'a'])).text).toBe(
    'Todo {id: "a", title: "1", done: false}',
  )
  release()
})

it('takes no cached hash for a mutation, and still finds a real one', () => {
  const hashing = (state = Map({ key: List([1]), plain: [] }), { type }) => {
    if (type === 'mutate') state.get('plain').push(1)
    return type === 'hash' ? state.set('set', Set([state.get('key').hashCode()])) : state
  }
  const { problems } = checkReducer(hashing, [{ type: 'hash' }, { type: 'mutate' }], { codecs })
  expect(problems).toMatchObject([{ kind: 'mutation', index: 1, path: ['plain'] }])
})

it('says what a file needs for a Record, and what records must be', () => {
  const { store } = app({ one: todo(1) }, { codecs: immutableCodecs() })
  expect(() => exportHistory(store)).toThrow(/one .*needs a name for this Record/)
  expect(exportHistory(store, { codecs })).toContain('"Todo"')
  for (const records of [[Todo], { Todo: todo(1) }, { Map }])
    expect(() => immutableCodecs({ records })).toThrow('Record factories by name')
})

it('says once what to add, without the codecs', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  for (const options of [{ codecs }, {}]) {
    const { set } = app({ doc: null }, options)
    for (const n of [1, 2]) set({ doc: Map({ n }) })
  }
  expect(warn.mock.calls).toEqual([[expect.stringContaining('codecs: immutableCodecs()')]])
  warn.mockRestore()
})

it('looks into a class of the app, and takes equal values for no change', () => {
  class Point {
    constructor(
      readonly x,
      readonly y,
    ) {}
  }
  const Points = {
    is: (value) => value instanceof Point,
    encode: ({ x, y }) => ({ x, y }),
    decode: ({ x, y }) => new Point(x, y),
  }
  const { set, push, dispatch, state, history } = app({ at: new Point(0, 0) }, { codecs: { Points } })
  for (const x of [1, 1]) set({ at: new Point(x, 0) })
  push({ at: new Point(1, 2) })
  dispatch(undo())
  expect([state().at, history.status().length]).toStrictEqual([new Point(0, 2), 1])
})
