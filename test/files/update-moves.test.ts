// An update gives the file that recording the same session in the changed app would.
import { readFileSync } from 'node:fs'
import { combineReducers } from 'redux'
import { goTo, redo, statusReducer, takeBack, undo } from 'redux-retrace'
import { parseTrace, startTrace } from 'redux-retrace/trace'
import fc from 'fast-check'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { ignored, set, setting, storeOf, traceOf } from './app'
import { add, asReleased, edit, migrate, notes, remove, updating, zoom } from './updating'

const update = updating()
afterEach(() => void vi.restoreAllMocks())

function record(reducer, options, session, { preloaded, before = [], traceOptions } = {}) {
  const store = storeOf(reducer, options, preloaded)
  before.forEach(store.dispatch)
  const tracing = startTrace(store, traceOptions)
  for (const step of session) {
    if (typeof step === 'function') step(store)
    else store.dispatch(step)
  }
  return { file: tracing.export(), state: store.getState() }
}

const transaction =
  (...actions) =>
  (store) =>
    store.history.transaction('Many', () => actions.forEach(store.dispatch))
const closing =
  (how) =>
  (...actions) =>
  (store) => {
    const checkpoint = store.history.checkpoint()
    actions.forEach(store.dispatch)
    checkpoint[how]()
  }
const [squashed, cancelled] = [closing('squash'), closing('cancel')]

describe('after a field is renamed, moves are worked out again', () => {
  it('in any session, with the changes of others and untracked ones between', () => {
    const id = fc.integer({ min: 1, max: 4 })
    const word = fc.constantFrom('a', 'b', 'c')
    const change = fc.oneof(
      fc.tuple(id, word).map(([id, word]) => edit(id, word)),
      id.map(remove),
      fc.constant('add'),
    )
    const changes = fc.array(change, { minLength: 1, maxLength: 3 })
    const step = fc.oneof(
      change.map((action) => [(action) => action, action]),
      change.map((action) => [ignored, action]),
      fc
        .constantFrom(
          undo(),
          undo(),
          redo(),
          undo({ steps: 2 }),
          goTo({ position: 0 }),
          redo({ steps: 3 }),
          zoom(2),
          zoom(3),
        )
        .map((action) => [(action) => action, action]),
      fc
        .tuple(fc.constantFrom(transaction, squashed, cancelled), changes)
        .map(([wrap, actions]) => [wrap, ...actions]),
    )
    const options = fc.constantFrom(
      { track: ['notes'] },
      { exclude: ['zoom'] },
      { track: ['notes'], follow: ['zoom'] },
      { merge: { by: ({ id }) => id } },
    )
    const property = fc.property(
      fc.array(step, { maxLength: 25, size: 'max' }),
      options,
      (steps, options) => {
        let last = 1
        const session = [
          add(1),
          ...steps.map(([wrap, ...actions]) =>
            wrap(...actions.map((action) => (action === 'add' ? add(++last) : action))),
          ),
        ]
        const [before, after] = ['text', 'title'].map((field) => record(notes(field), options, session))
        const { text, warnings, message } = update(before.file, notes('title'))
        expect({ message, warnings, text }).toEqual({ text: after.file })
      },
    )
    fc.assert(property, { seed: 4, numRuns: Math.max(80, Number(process.env.SEEDS ?? 0)) })
  })

  it('in several stacks, and a tracked path follows its new name', () => {
    // Redux warns of the key that it drops.
    vi.spyOn(console, 'error').mockImplementation(() => {})
    const root = (name, field) =>
      combineReducers({ [name]: notes(field), side: setting({}), status: statusReducer })
    const optionsFor = (name) => ({ track: [`${name}.notes`], stacks: { side: { track: ['side'] } } })
    const session = [
      add(1),
      set({ a: 1 }),
      remove(1),
      zoom(2),
      ignored(add(2)),
      undo(),
      undo({ stack: 'side' }),
    ]
    const before = record(root('doc', 'text'), optionsFor('doc'), session)
    const after = record(root('page', 'title'), optionsFor('page'), session)
    const { state, text } = update(before.file, root('page', 'title'))
    expect([state, JSON.parse(text).stacks]).toEqual([after.state, JSON.parse(after.file).stacks])
    const moved = combineReducers({
      page: notes(),
      more: setting({}),
      side: setting({}),
      status: statusReducer,
    })
    expect(update(before.file, moved).message).toContain('tracks doc.notes, which the state no longer has')
  })

  it('and so is the rollback of a transaction that others went on around', async () => {
    const [before, after] = await Promise.all(
      ['text', 'title'].map(async (field) => {
        const store = storeOf(notes(field))
        const tracing = startTrace(store)
        store.dispatch(add(1))
        const failing = store.history.transaction('Delete', async ({ dispatch }) => {
          dispatch(remove(1))
          await Promise.reject(new Error('offline'))
        })
        store.dispatch(add(2))
        await expect(failing).rejects.toThrow('offline')
        store.dispatch(undo())
        return tracing.export()
      }),
    )
    expect(update(before, notes('title')).text).toBe(after)
  })

  it.each([
    [{ text: ['notes.*.body'] }, 'one two three'],
    [{ conflicts: 'overwrite' }, 'one two'],
  ])("by the stack's option %j", (options, body) => {
    const root =
      (extra) =>
      (state = { notes: [{ id: 1, body: 'one two' }] }, { type, value }) =>
        type === 'write' ? { notes: [{ id: 1, body: value, ...extra }] } : state
    const session = [
      { type: 'write', value: 'zero one two' },
      ignored({ type: 'write', value: 'zero one two three' }),
      undo(),
    ]
    const [before, after] = [{}, { edited: true }].map((extra) => record(root(extra), options, session))
    expect(update(before.file, root({ edited: true }))).toMatchObject({
      text: after.file,
      state: { notes: [{ body }] },
    })
  })

  it('also a step that is taken back, and the undo of that', () => {
    const session = [add(1), remove(1), add(2), takeBack({ id: 2 }), ignored(add(3)), undo({ steps: 3 })]
    const [before, after] = ['text', 'title'].map((field) => record(notes(field), {}, session))
    expect(update(before.file, notes('title')).text).toBe(after.file)
  })

  it('where actions hold long texts or secrets', () => {
    const session = [
      add(1, 'x'.repeat(2000)),
      edit(1, 'x'.repeat(2001)),
      ignored(add(2, 'secret')),
      undo(),
      undo(),
      redo(),
    ]
    const [before, after] = ['text', 'title'].map((field) =>
      record(notes(field), {}, session, { traceOptions: { redact: ['zoom'] } }),
    )
    expect(update(before.file, notes('title')).text).toBe(after.file)
  })

  it('and one that crosses a step from before the trace takes a migration', () => {
    const { file } = record(notes(), {}, [add(3), undo({ steps: 2 })], {
      before: [add(1), add(2), remove(1)],
    })
    expect(update(file, notes('title')).message).toContain(
      'crosses steps that the trace does not hold. Pass --migrate',
    )
    expect(update(file, notes('title'), { migrate }).state.notes).toEqual([
      { id: 1, title: 'new' },
      { id: 2, title: 'new' },
    ])
  })

  it('from a fixture', () => {
    const file = readFileSync(new URL('fixtures/moves.trace.json', import.meta.url), 'utf8')
    expect(update(file, notes('title')).state).toEqual({
      notes: [
        { id: 1, title: 'new' },
        { id: 2, title: 'new' },
      ],
      zoom: 2,
    })
    expect(update(asReleased(file), notes('title')).message).toContain(
      'does not say which entries it crossed',
    )
    expect(() => parseTrace(file.replace('"stack":0', '"stack":1'))).toThrow('moves.0 names stack 1')
  })
})

describe('a trace that began at the initial state', () => {
  const priced =
    (initial) =>
    (state = initial, { type }) =>
      type === 'buy' ? { ...state, total: state.total + state.rate } : state
  const buy = { type: 'buy' }
  const file = traceOf(priced({ total: 0, rate: 5, id: 'V1StGXR8_Z5jdHi6B-myT', at: 1.7e12 }), [buy])
  const today = (rate) => priced({ total: 0, rate, id: 'Uakgb_J5m9g-0JDMbcJqL', at: 1.8e12, added: 1 })

  it('passes with a warning once a default has changed, until a migration brings it along', () => {
    expect(update(file, today(5))).toEqual(expect.not.objectContaining({ warnings: expect.anything() }))
    expect(update(file, today(9))).toMatchObject({
      status: 'match',
      text: file,
      warnings: [expect.stringContaining('where rate was 5 and now is 9')],
    })
    expect(update(file, today(9), { ignore: ['rate'] }).warnings).toBeUndefined()
    const { state, warnings } = update(file, today(9), { migrate: (state) => ({ ...state, rate: 9 }) })
    expect([state.total, warnings]).toEqual([9, undefined])
  })

  it('takes its new shape from there', () => {
    const [before, after] = ['text', 'title'].map((field) =>
      traceOf(notes(field, [{ id: 0, [field]: 'seed' }]), [edit(0, 'a'), undo()]),
    )
    expect(update(before, notes('title', [{ id: 0, title: 'seed' }])).text).toBe(after)
  })

  it('is not one that began later, whose missing keys are not new either', () => {
    const { file } = record(priced({ total: 0, rate: 5, tip: 1 }), {}, [buy], {
      preloaded: { total: 1, rate: 5 },
    })
    expect(update(file, priced({ total: 0, rate: 9, tip: 1 })).warnings).toBeUndefined()
    const taxed = (state = { total: 0, rate: 5, tip: 1, tax: 2 }, { type }) =>
      type === 'buy' ? { ...state, total: state.total + state.tax } : state
    expect(update(file, taxed).state).toEqual({ total: 3, rate: 5, tax: 2 })
  })
})
