// Traces of an app that has changed since.
import { combineSlices, nanoid } from '@reduxjs/toolkit'
import { format } from 'prettier'
import { combineReducers } from 'redux'
import { redo, statusReducer, undo } from 'redux-retrace'
import { parseTrace, replay, startTrace } from 'redux-retrace/trace'
import { describe, expect, it, vi } from 'vitest'
import { counting, ignored, increment, set, setting, storeOf, traceOf } from './app'
import { add, asReleased, changedLines, edit, migrate, notes, remove, updating, zoom } from './updating'

const update = updating()

describe('a new key in the initial state', () => {
  const before = combineReducers({ doc: notes(), ui: setting({ open: true }) })
  const after = (onAdd) =>
    combineReducers({
      doc: (state = { count: 0, notes: [], zoom: 1, log: [] }, action) =>
        action.type === 'add' ? { ...notes()(state, action), ...onAdd(state) } : notes()(state, action),
      ui: setting({ open: true }),
    })
  const file = asReleased(traceOf(before, [zoom(2), add(1), set({ open: false }), add(2)]))

  it.each([
    ['difference', ({ count }) => ({ count: count + 1 }), { count: 2, log: [] }],
    ['throws', ({ log }) => ({ log: [...log, 'x'] }), { count: 0, log: ['x', 'x'] }],
  ])('is named in a %s, with its slice, and an update starts it from its default', (reason, onAdd, doc) => {
    expect(replay(file, after(onAdd))).toMatchObject({
      reason,
      message: expect.stringMatching(/slice: +doc\n[^]*new keys, which .* lacks: doc.count, doc.log\./),
    })
    const { status, state, text, warnings } = update(file, after(onAdd))
    expect({ status, state, warnings }).toMatchObject({
      status: 'updated',
      state: { doc },
      warnings: undefined,
    })
    expect(changedLines(file, text).map((line) => /initialState|"add"|count/.exec(line)[0])).toEqual([
      'initialState',
      '"add"',
      '"add"',
      'count',
    ])
  })

  it('may be a slice, and one that is gone leaves the starting state', () => {
    // Redux warns of the key that it drops.
    vi.spyOn(console, 'error').mockImplementationOnce(() => {})
    const { state, text } = update(file, combineReducers({ counter: counting(), doc: notes() }))
    expect(parseTrace(text).initialState).toEqual({ doc: { notes: [], zoom: 1 }, counter: { count: 0 } })
    expect(state.doc.notes).toHaveLength(2)
  })

  it('may have a long name', () => {
    const file = asReleased(traceOf(combineReducers({ ui: counting() }), [increment]))
    const gained = { isSidebarCollapsedNow: 1, 'show-welcome-banner': 2, address1Validated: 3 }
    const ui = (state = { count: 0, ...gained, '6f1c0b9e-52d4-4c1a-9a57-0d3e8b7f2a10': 4 }, action) =>
      counting(2)(state, action)
    expect(update(file, combineReducers({ ui })).state).toEqual({ ui: { count: 2, ...gained } })
  })

  it('is neither an entry of a table, nor a slice that was injected later', () => {
    const root = combineSlices({ a: counting(), b: setting({ byId: { x: 1 }, all: { y: { id: 'y' } } }) })
    const store = storeOf(root)
    store.dispatch(set({ byId: {}, all: {} }))
    const tracing = startTrace(store)
    store.dispatch(increment)
    root.inject({ reducerPath: 'late', reducer: counting() })
    store.dispatch(increment)
    const file = asReleased(tracing.export())
    const now = combineReducers({
      a: counting(2),
      b: setting({ byId: { x: 1 }, all: { y: { id: 'y' } } }),
      late: counting(),
    })
    expect(parseTrace(update(file, now).text).initialState).toEqual(parseTrace(file).initialState)
  })

  it('is not made up for the items of a starting state: an update that would write NaN refuses', () => {
    const store = storeOf(notes(), {}, { notes: [{ id: 1, text: 'a' }], zoom: 1 })
    const tracing = startTrace(store)
    store.dispatch(edit(1, 'b'))
    const revising = (state, action) => {
      const next = notes()(state, action)
      return action.type === 'edit'
        ? { ...next, notes: next.notes.map((note) => ({ ...note, edits: note.edits + 1 })) }
        : next
    }
    const file = tracing.export()
    expect(update(file, revising)).toMatchObject({
      status: 'difference',
      text: file,
      message: expect.stringMatching(
        /Not updated: entry 0 \(edit\) would give NaN at notes.0.edits.*--migrate/,
      ),
    })
    const migrate = (state) => ({ ...state, notes: state.notes.map((note) => ({ ...note, edits: 0 })) })
    expect(update(file, revising, { migrate }).state.notes).toEqual([{ id: 1, text: 'b', edits: 1 }])
  })
})

describe('a renamed field, in a trace that does not say what its moves crossed', () => {
  const seed = [{ id: 0, text: 'seed' }]
  const actions = [add(1), edit(1, 'b'), remove(0), undo({ steps: 2 }), redo()]
  const file = asReleased(traceOf(notes('text', seed), actions))

  it('is in what moves restore, and with a migration in the starting state', () => {
    const { text, state, warnings } = update(file, notes('title'), { migrate })
    expect([state.notes, warnings]).toEqual([
      [
        { id: 0, title: 'seed' },
        { id: 1, title: 'b' },
      ],
      undefined,
    ])
    expect(text).not.toContain('"text"')
    expect(update(text, notes('title'), { migrate })).toMatchObject({
      status: 'unusable',
      text,
      message: expect.stringContaining(
        'turns notes.0.title from "seed" into undefined. Has this trace been migrated',
      ),
    })
  })

  it('gets a warning while the starting state has the old name', () => {
    expect(update(file, notes('title')).warnings).toEqual([
      expect.stringMatching(/no longer writes "text".*--migrate/),
    ])
  })

  it('is no matter to the status slice', () => {
    const root = (field) => combineReducers({ doc: notes(field), status: statusReducer })
    const { state } = update(asReleased(traceOf(root('text'), [add(1), remove(1), undo()])), root('title'))
    expect(state).toMatchObject({
      doc: { notes: [{ id: 1, title: 'new' }] },
      status: { main: { canRedo: true } },
    })
  })

  it('refuses a move to a state that there never was, which new values alone do not', () => {
    const file = asReleased(traceOf(notes(), [add(1), remove(1), ignored(add(2)), undo()]))
    expect(update(file, notes('title'), { migrate })).toMatchObject({
      text: file,
      message: expect.stringMatching(
        /Not updated: the state has a new shape, and the move at entry \d \(retrace.undo\)/,
      ),
    })
    const shouting = (state, action) => notes()(state, { ...action, value: action.value?.toUpperCase() })
    expect(update(file, shouting)).toMatchObject({
      status: 'updated',
      warnings: [expect.stringContaining('restore what was recorded')],
    })
  })

  it('tells apart the times that one state came about', () => {
    const light =
      (by) =>
      (state = { on: false, flips: 0 }, { type }) =>
        type === 'flip' ? { on: !state.on, flips: state.flips + by } : state
    const flip = { type: 'flip' }
    const actions = [flip, flip, flip, undo(), undo(), undo(), redo(), redo(), flip, undo(), undo()]
    expect(update(asReleased(traceOf(light(0), actions)), light(1)).text).toBe(
      asReleased(traceOf(light(1), actions)),
    )
  })

  it.each([
    [() => null.x, 'the migration throws'],
    [() => {}, 'must return the new state, but gave undefined'],
    [async (state) => state, 'must return the new state'],
  ])('writes nothing with a migration such as %s', (migrate, cause) => {
    expect(update(file, notes('title'), { migrate })).toMatchObject({
      text: file,
      message: expect.stringContaining(cause),
    })
  })
})

describe('renamed action types', () => {
  const root = (renamed) =>
    combineReducers({
      doc: (state, action) => notes()(state, renamed.includes(action.type) ? { type: 'unknown' } : action),
      status: statusReducer,
    })
  const file = traceOf(root([]), [add(1), zoom(2), { type: 'noop' }, undo()])

  it('are refused if nothing is left to test', () => {
    expect(update(file, root(['add', 'zoom']))).toMatchObject({
      status: 'difference',
      text: file,
      message: expect.stringContaining(
        'Not updated: none of its actions has an effect, so it would test nothing: add, zoom.',
      ),
    })
  })

  it('get a warning if something is', () => {
    expect(update(file, root(['zoom']))).toMatchObject({
      status: 'updated',
      warnings: [expect.stringContaining('no longer have an effect: zoom.')],
    })
  })
})

describe('an update with `generated`', () => {
  const list = (state = [], { type, id }, make) =>
    type === 'add'
      ? make(state)
      : type === 'finish'
        ? state.map((todo) => (todo.id === id ? { ...todo, done: true } : todo))
        : state
  const before = (state, action) =>
    list(state, action, (todos) => [...todos, { id: nanoid(), at: Date.now() }])
  const store = storeOf(before)
  const tracing = startTrace(store)
  for (const type of ['add', 'add']) store.dispatch({ type })
  const [a, b] = store.getState()
  for (const action of [{ type: 'finish', id: b.id }, undo(), { type: 'finish', id: a.id }])
    store.dispatch(action)
  const file = tracing.export()

  it('is what a reducer that makes values up needs', () => {
    expect(update(file, before)).toMatchObject({
      text: file,
      message: expect.stringMatching(/--generated[^]*Not updated/),
    })
    expect(update(file, before, { generated: true })).toMatchObject({ status: 'match', text: file })
  })

  it('counts past the ids that a table has, and keeps the recorded ones', () => {
    const table =
      (field, last) =>
      (state = {}, { type, id }) => {
        if (type === 'add') return { ...state, [++last]: { id: last, [field]: false } }
        return type === 'finish' ? { ...state, [id]: { ...state[id], [field]: true } } : state
      }
    const sessionOf = (field) => {
      const store = storeOf(table(field, 0))
      for (let count = 0; count < 20; count++) store.dispatch({ type: 'add' })
      const tracing = startTrace(store)
      for (const action of [{ type: 'add' }, { type: 'add' }, { type: 'finish', id: 21 }])
        store.dispatch(action)
      return tracing.export()
    }
    const migrate = () => parseTrace(sessionOf('finished')).initialState
    const { text } = update(sessionOf('done'), table('finished', 0), { generated: true, migrate })
    expect(text).toBe(sessionOf('finished'))
  })

  it('keeps the recorded ids and times in their new places', () => {
    const first = (state, action) =>
      list(state, action, (todos) => [{ id: nanoid(), created: Date.now(), n: 0 }, ...todos])
    expect(update(file, first, { generated: true }).state).toEqual([
      { id: b.id, created: b.at, n: 0 },
      { id: a.id, created: a.at, n: 0, done: true },
    ])
    const table = (state, { type, id = nanoid() }) =>
      type === 'add'
        ? { ...state, [id]: { key: id } }
        : type === 'finish'
          ? { ...state, [id]: { ...state[id], done: true } }
          : state
    expect(update(file, table, { generated: true, migrate: () => ({}) }).state).toEqual({
      [a.id]: { key: a.id, done: true },
      [b.id]: { key: b.id },
    })
  })
})

describe('an update changes only the lines that differ', () => {
  const root = (by) => combineReducers({ doc: notes(), counter: counting(by) })
  const actions = [add(1, '"],{:\\'), zoom(2), increment, edit(1, 'b'), undo()]
  const [before, after] = [1, 2].map((by) => traceOf(root(by), actions))
  const sorted = (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value

  it.each([
    ['as it was written', (text) => text],
    ['with CRLF and a byte-order mark', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['after Prettier', (text) => format(text, { parser: 'json' })],
    ['with tabs and sorted keys', (text) => JSON.stringify(JSON.parse(text), sorted, '\t')],
    ['with a note of its own', (text) => text.replace('  "entries"', '  "note": "Checkout",\n  "entries"')],
  ])('in a file %s', async (_, save) => {
    const file = await save(before)
    expect(update(file, root(2)).text).toBe(await save(after))
    const { line } = update(file, root(2), { update: undefined })
    expect(
      file
        .split('\n')
        .slice(line - 1, line + 2)
        .join(''),
    ).toMatch(/^\s*\{\s*"action":\s*\{\s*"type":\s*"increment"/)
  })

  it('and lays out what is new as the rest is', () => {
    const save = (text) => JSON.stringify(JSON.parse(text), null, 2)
    const [before, after] = ['text', 'title'].map((field) =>
      traceOf(notes(field), [zoom(2), add(1), edit(1, 'b'), undo()]),
    )
    expect(update(save(before), notes('title')).text).toBe(save(after))
  })
})
