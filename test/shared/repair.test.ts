import { createEntityAdapter } from '@reduxjs/toolkit'
import { createHistoryMiddleware, goTo, redo, takeBack, undo } from 'redux-retrace'
import { describe, expect, it, vi } from 'vitest'
import { app, setting } from '../core/helpers'

describe('repair', () => {
  const adapter = createEntityAdapter({ sortComparer: (a, b) => a.id.localeCompare(b.id) })
  const sortedOf = (ids) =>
    adapter.addMany(
      adapter.getInitialState(),
      [...ids].map((id) => ({ id })),
    )
  const trimRows = (rows) => rows.map((row) => row.slice(0, rows[0].length))
  const dropOrphans = (nodes) =>
    nodes.filter(({ parent }) => !parent || nodes.some(({ id }) => id === parent))
  const [parent, child] = [{ id: 'p' }, { id: 'c', parent: 'p' }]

  // prettier-ignore
  it.each([
    ['sorts', sortedOf('acz'), sortedOf('az'), sortedOf('abdz'), (state) => ({ ...state, ids: state.ids.toSorted() }), sortedOf('abcdz')],
    ['trims a row', [['a', 'b'], ['c', 'd']], [['a', 'b']], [['a']], trimRows, [['a'], ['c']]],
    ['drops an orphan', [parent, child], [parent], [], dropOrphans, []],
  ])('%s, and redo is exact', (_, start, mine, theirs, repair, expected) => {
    const { edit, push, dispatch, state, history } = app(start, { repair })
    edit(() => mine)
    push(() => theirs)
    expect(history.stateAt(0)).toEqual(expected)
    for (let round = 0; round < 2; round++) {
      dispatch(undo())
      expect(state()).toEqual(expected)
      dispatch(redo())
      expect(state()).toEqual(theirs)
    }
  })

  it('refuses a circle of parents', () => {
    const isTree = ({ a, b }) => !(a.parent && b.parent)
    const { set, push, dispatch, state } = app(
      { a: { parent: null }, b: { parent: 'a' } },
      { repair: (state) => isTree(state) && state },
    )
    set({ b: { parent: null } })
    push({ a: { parent: 'b' } })
    dispatch(undo())
    expect(state()).toEqual({ a: { parent: 'b' }, b: { parent: null } })
  })

  it('clears a selection that is gone, each time that an undo would bring it back', () => {
    const repair = (state) => (state.selected in state.items ? state : { ...state, selected: null })
    const { set, push, dispatch, state } = app(
      { items: { a: 0, b: 0 }, selected: 'a' },
      { follow: ['selected'], repair },
    )
    set({ items: { a: 0, b: 1 }, selected: 'b' })
    push({ items: { b: 1 } })
    for (let round = 0; round < 2; round++) {
      dispatch(undo())
      expect(state()).toEqual({ items: { b: 0 }, selected: null })
      dispatch(redo())
      expect(state()).toEqual({ items: { b: 1 }, selected: 'b' })
    }
  })

  it('is asked once a move, and only past an unrecorded change', () => {
    const repair = vi.fn((state) => state)
    const { set, push, dispatch } = app({ doc: { n: 0, m: 0 }, ui: 0 }, { track: ['doc'], repair })
    push({ doc: { n: 0, m: 1 } })
    for (const n of [1, 2]) set({ doc: { n, m: 1 } })
    push({ ui: 1 })
    dispatch(undo())
    dispatch(redo())
    expect(repair).not.toHaveBeenCalled()
    push({ doc: { n: 2, m: 2 } })
    set({ doc: { n: 3, m: 2 } })
    dispatch(undo())
    dispatch(undo({ steps: 2 }))
    expect(repair.mock.calls).toEqual([[{ doc: { n: 0, m: 2 }, ui: 1 }]])
  })

  it('leaves only the steps of a jump that it must', () => {
    const repair = (state) => state.b + state.limit > 0 && state.c === state.d && state
    const { set, push, dispatch, state, history, heard } = app(
      { a: 0, b: 0, c: 0, d: 0, limit: 1 },
      { repair },
    )
    const conflicts = heard('conflict')
    for (const key of 'abcd') set({ [key]: 1 })
    push({ limit: 0 })
    dispatch(goTo({ position: 0 }))
    expect([state(), history.status().position]).toEqual([{ a: 0, b: 1, c: 0, d: 0, limit: 0 }, 0])
    expect(conflicts).toMatchObject([{ paths: [['b']] }])
    dispatch(goTo({ position: 4 }))
    expect(state()).toEqual({ a: 1, b: 1, c: 1, d: 1, limit: 0 })
  })

  it.each([
    ['throws', () => JSON.parse(''), /JSON/],
    ['returns nothing', () => {}, /must return the whole state/],
    ['returns true', () => true, /must return the whole state/],
  ])('that %s goes to error, and the steps are left', (_, repair, message) => {
    const { set, push, dispatch, state, history, heard } = app(
      { n: 0, m: 0, at: 0 },
      { repair, follow: ['at'] },
    )
    const errors = heard('error')
    for (const n of [1, 2]) set({ n, at: n })
    push({ m: 1 })
    dispatch(undo({ steps: 2 }))
    expect([state(), history.status().position]).toEqual([{ n: 2, m: 1, at: 2 }, 0])
    expect(errors.map(({ error }) => error.message)).toEqual([expect.stringMatching(message)])
  })

  it('mends a rollback that met their change, and every takeBack', () => {
    const repair = vi.fn(dropOrphans)
    const { edit, push, dispatch, state, history } = app([parent, child], { repair })
    let checkpoint = history.checkpoint()
    edit(() => [parent])
    checkpoint.cancel()
    expect(repair).not.toHaveBeenCalled()
    checkpoint = history.checkpoint()
    edit(() => [parent])
    push(() => [])
    checkpoint.cancel()
    expect(state()).toEqual([])

    for (const nodes of [[parent, child], [parent], [{ id: 'x' }]]) edit(() => nodes)
    dispatch(takeBack({ id: history.steps()[1].id }))
    expect([state(), history.status().length]).toEqual([[{ id: 'x' }], 3])
  })
})

describe('skipEmpty', () => {
  const deleted = (options?) => {
    const tools = app({ n: 0, items: { a: 0 } }, { skipEmpty: true, ...options })
    for (const n of [1, 2]) tools.set({ n })
    for (let a = 1; a <= 5; a++) tools.set({ items: { a } })
    return tools
  }

  it('goes past the edits of an item that they deleted, in both directions', () => {
    const { set, push, dispatch, state, history, heard } = deleted()
    const moves = heard('move')
    set({ n: 3 })
    push({ items: {} })
    dispatch(undo({ steps: 2 }))
    expect([state().n, history.status().position, moves.length]).toEqual([1, 1, 1])
    dispatch(redo())
    dispatch(redo())
    expect([state().n, history.status().position]).toEqual([3, 8])
  })

  it('stops at a command, and goes past a step that is left', () => {
    const { set, push, dispatch, history } = deleted({ conflicts: 'leave' })
    const command = { redo() {}, undo: vi.fn() }
    history.run(command)
    set({ n: 3, items: { a: 6 } })
    push({ items: {} })
    dispatch(undo())
    expect([history.status().position, command.undo.mock.calls.length]).toEqual([7, 1])
  })
})

it.each([
  [{ text: 'note' }, /"text".* an array of paths/],
  [{ conflicts: 'theirs' }, /'merge', 'leave' or 'overwrite'/],
  [{ repair: true }, /"repair".* a function/],
  [{ skipEmpty: 1 }, /true or false/],
  [{ skipempty: true }, /no option "skipempty"/],
  [{ codecs: { Money: { is() {} } } }, /codecs by name/],
  [{ stacks: { other: { track: ['a'], codecs: {} } } }, /no option "codecs"/],
])('refuses the options %o', (options, message) => {
  expect(() => createHistoryMiddleware(options)).toThrow(message)
})

it('says in the move event where the state changed', () => {
  const start = { title: 'a', list: [{ id: 1, n: 0 }], tags: [], table: { a: 0 }, same: {} }
  const { dispatch, heard } = app(start)
  const moves = heard('move')
  dispatch(setting({ title: 'b', list: [{ id: 1, n: 1 }], tags: ['x'], table: { a: 0, b: 0 } }))
  dispatch(undo())
  expect(moves[0].paths).toEqual([['title'], ['list', 0, 'n'], ['tags'], ['table', 'b']])
})
