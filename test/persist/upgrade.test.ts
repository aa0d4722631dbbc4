// A later release of the app opens what an earlier one stored.
import { combineSlices } from '@reduxjs/toolkit'
import { goTo, markSaved, redo, revert, undo } from 'redux-retrace'
import { exportHistory, importHistory, persistHistory } from 'redux-retrace/persist'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { editor, ignored, set, setting, storeOf, undoAll } from '../files/app'
import { memory, promising } from './storage'
import { openTab } from './tab'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void (vi.useRealTimers(), vi.restoreAllMocks()))

function stored(initial, changes, options?) {
  const storage = memory()
  openTab(storage, initial, options).save(...changes)
  return storage
}
const todos = (...flags) => ({ todos: flags.map((done, id) => ({ id, done })) })
const renamed = (...flags) => ({ todos: flags.map((completed, id) => ({ id, completed })) })
const rename = ({ todos }) => ({ todos: todos.map(({ id, done }) => ({ id, completed: done })) })
function renameInPlace(state) {
  for (const todo of state.todos) {
    todo.completed = todo.done
    delete todo.done
  }
  return state
}

describe('migrate', () => {
  it.each([rename, renameInPlace])('gives every state the new shape, once (%o)', async (change) => {
    const storage = memory()
    const old = openTab(storage, todos())
    for (const state of [todos(false), todos(true)]) old.edit(state)
    old.dispatch(markSaved())
    old.dispatch(undo())
    old.dispatch(ignored(set(todos(false, true))))
    for (const state of [todos(false, true, false), todos(false, true)]) old.edit(state)
    old.dispatch(undo())
    await old.flush()

    const migrate = vi.fn(change)
    const first = openTab(storage, todos(), { version: 2, migrate })
    expect(migrate.mock.calls[0].slice(1)).toEqual([0, 'main'])
    await vi.runAllTimersAsync()
    migrate.mockClear()
    for (const tab of [first, openTab(storage, todos(), { version: 2, migrate })]) {
      expect(tab.history.tree()).toEqual(old.history.tree())
      const seen = [
        tab.getState(),
        ...[redo(), revert(), goTo({ position: 0 })].map((move) => (tab.dispatch(move), tab.getState())),
      ]
      expect(seen).toEqual([
        renamed(false, true, false),
        renamed(false, true),
        renamed(true, true),
        { todos: [{ id: 1, completed: true }] },
      ])
      expect(tab.errors).toEqual([])
    }
    expect(migrate).not.toHaveBeenCalled()
  })

  it('drops the steps beyond a state that it throws on, in the past and the future, and says so', async () => {
    const storage = memory()
    const old = openTab(storage, { n: 0 })
    for (const n of [1, 'bad', 3, 4, 5, 'bad', 7]) old.edit({ n })
    old.dispatch(undo({ steps: 3 }))
    await old.flush()
    const tab = openTab(storage, { m: 0 }, { version: 1, migrate: ({ n }) => ({ m: n.toFixed(1) }) })
    await tab.ready
    expect(tab.errors).toEqual([
      expect.stringMatching(/dropped 5 of the 7 steps .* "main" from version 0.*toFixed/),
    ])
    tab.dispatch(redo({ steps: 9 }))
    expect([tab.getState().m, undoAll(tab, () => tab.getState().m)]).toEqual(['5.0', ['4.0', '3.0']])
  })

  it('drops steps that change nothing in the new shape, and keeps the unrecorded changes before them', async () => {
    const storage = memory()
    const old = openTab(storage, { a: 0, b: 0, gone: 0 })
    old.edit({ a: 1 })
    old.dispatch(ignored(set({ b: 1 })))
    await old.save({ gone: 1 })
    const tab = openTab(storage, {}, { version: 1, migrate: ({ a, b }) => ({ a, b, made: new Date(0) }) })
    expect(undoAll(tab, tab.getState)).toEqual([{ a: 0, b: 1, made: new Date(0) }])
  })

  it.each([
    [
      'it throws on the document',
      { version: 3, migrate: () => null.x },
      /cannot migrate the state of the stack "main" from version 2: .*null/,
    ],
    ['it returns nothing', { version: 3, migrate() {} }, /must return the new state, but gave nothing/],
    ['it is async', { version: 3, migrate: async (state) => state }, /gave a promise/],
    ['there is none', { version: 3 }, /saved by version 2 .* `version` is 3. Pass `migrate/],
    [
      'the stored version is higher',
      { version: 1, migrate: (state) => state },
      /saved by version 2 .* is 1.*newer release/,
    ],
    ['the app has no version', {}, /saved by version 2 .* is 0/],
  ])('leaves what is stored alone if %s', async (_, options, message) => {
    const storage = stored({ n: 0 }, [{ n: 1 }], { version: 2 })
    const text = storage.getItem('k')
    const tab = openTab(storage, { n: 0 }, options)
    await tab.save({ n: 5 })
    await vi.runAllTimersAsync()
    tab.stop()
    expect([storage.getItem('k'), tab.getState(), tab.errors]).toEqual([
      text,
      { n: 5 },
      [expect.stringMatching(message)],
    ])
    expect(() => importHistory(tab, text, options)).toThrow(message)
  })

  it('may move a slice, and is told which stack it has, also one that the store lacks', () => {
    const old = editor({ follow: ['ui'], stacks: { titles: { track: ['title'] } } })
    old.type('ab')
    old.type('t', 'title')
    const store = storeOf(setting({ body: '', heading: '', ui: 'new', other: 1 }), {
      track: ['body'],
      follow: ['ui'],
    })
    const migrate = (state, from, stack) =>
      stack === 'main' ? { body: state.text + from } : { heading: state.title }
    importHistory(store, exportHistory(old, { version: 4 }), { version: 5, migrate })
    expect(store.getState()).toEqual({ body: 'ab4', heading: 't', ui: 'new', other: 1 })
    store.history.addStack('titles', { track: ['heading'] })
    for (const stack of ['main', 'titles']) store.dispatch(undo({ stack }))
    expect(store.getState()).toEqual({ body: 'a4', heading: '', ui: 'new', other: 1 })
  })

  it('refuses wrong options by name', () => {
    const options = { storage: memory(), key: 'k' }
    expect(() => persistHistory(editor(), { ...options, version: '2' })).toThrow(
      '"version" of persistHistory',
    )
    expect(() => importHistory(editor(), '', { migrate: {} })).toThrow('"migrate" of importHistory')
    expect(() => exportHistory(editor(), { version: NaN })).toThrow('"version" of exportHistory')
  })
})

describe('a key that the initial state has gained', () => {
  it.each([undefined, { doc: { text: 'from the server', tags: ['x'] } }])(
    'gets its initial value in every state (preloaded: %j)',
    async (preloaded) => {
      const storage = stored({ doc: { text: '' } }, [
        { doc: { text: 'x' } },
        { doc: null },
        { doc: { text: 'a' } },
      ])
      const tab = openTab(promising(storage), { doc: { text: '', tags: [] } }, { preloaded })
      await tab.ready
      expect([tab.getState().doc, ...undoAll(tab, () => tab.getState().doc)]).toEqual([
        { text: 'a', tags: [] },
        null,
        { text: 'x', tags: [] },
        { text: '', tags: [] },
      ])
      expect(tab.conflicts).toEqual([])
    },
  )

  it('stays deleted once the user has deleted it', async () => {
    const storage = stored({ doc: { text: '', note: '' } }, [{ doc: { text: 'a' } }])
    const next = { doc: { text: '', note: '', tags: [] } }
    const tab = openTab(storage, next)
    expect(tab.getState()).toEqual({ doc: { text: 'a', tags: [] } })
    await tab.save({ doc: { text: 'b' } })
    expect(openTab(storage, next).getState()).toEqual({ doc: { text: 'b' } })
  })

  it('is filled in after migrate, also inside an object that this has made', () => {
    const storage = stored({ doc: { text: '' } }, [{ doc: { text: 'a' } }])
    const migrate = ({ doc }) => ({ doc: { ...doc, size: { chars: doc.text.length } } })
    const tab = openTab(storage, { doc: { text: '', size: { chars: 0, words: 0 } } }, { version: 1, migrate })
    expect(tab.getState().doc.size).toEqual({ chars: 1, words: 0 })
  })

  it.each([
    ['an id made at each start', { pages: { k1: { text: '' } } }, { pages: { k2: { text: '' } } }],
    ['an entry of a table that was empty', { pages: {} }, { pages: { k2: { text: '' } } }],
    ['an entry under its id', { pages: { a: { id: 'a' } } }, { pages: { a: { id: 'a' }, b: { id: 'b' } } }],
    ['an entity', { ids: [], entities: { a: 1 } }, { ids: [], entities: { a: 1, b: 2 } }],
    [
      'an entry that a list names',
      { order: ['a'], pages: { a: {} } },
      { order: ['a', 'b'], pages: { a: {}, b: {} } },
    ],
    ['an entry of a Map', { pages: new Map() }, { pages: new Map([['a', 1]]) }],
  ])('is not filled in if it is %s', (_, then, now) => {
    const storage = stored({ doc: then, n: 0 }, [{ n: 1 }])
    expect(openTab(storage, { doc: now, n: 0, more: { a: {} } }).getState()).toEqual({
      doc: then,
      n: 1,
      more: { a: {} },
    })
  })

  it('is filled in beside entries of the user, unless it looks like one', () => {
    const storage = stored({ pages: { a: {} }, options: {} }, [
      { pages: { a: {}, mine: {} }, options: { size: 1 } },
    ])
    const tab = openTab(storage, { pages: { a: {}, b: {} }, options: { theme: 'light' } })
    expect(tab.getState()).toEqual({ pages: { a: {}, mine: {} }, options: { size: 1, theme: 'light' } })
  })

  it.each([[{}], [{ track: ['a'], stacks: { tab: { track: ['tab'] } } }]])(
    'reaches a slice that is injected later, also after saves without it (%j)',
    async (history) => {
      for (const method of ['error', 'warn']) vi.spyOn(console, method).mockImplementation(() => {})
      const storage = stored(combineSlices({ a: setting({}), tab: setting({ n: 0 }) }), [{ n: 1 }], {
        history,
      })
      const root = combineSlices({ a: setting({}) })
      const options = { history: { ...history, stacks: undefined } }
      await openTab(storage, root, options).save({ m: 1 })
      const tab = openTab(storage, root, options)
      root.inject({ reducerPath: 'tab', reducer: setting({ n: 0, tags: [] }) })
      tab.dispatch({ type: 'opened' })
      if (history.stacks) tab.history.addStack('tab', history.stacks.tab)
      expect(tab.getState().tab).toEqual({ n: 1, tags: [] })
      const stack = history.stacks ? 'tab' : 'main'
      tab.dispatch(goTo({ position: 0, stack }))
      expect(tab.getState().tab).toEqual({ n: 0, tags: [] })
    },
  )

  it('says nothing in a file of the state that is not tracked', () => {
    expect(JSON.parse(exportHistory(editor())).initialKeys).toEqual({ text: 0 })
  })
})
