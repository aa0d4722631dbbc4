// Reducers that make up ids and times.
import { randomUUID } from 'node:crypto'
import { createEntityAdapter, createSlice, nanoid } from '@reduxjs/toolkit'
import { redo, undo } from 'redux-retrace'
import { replay, startTrace } from 'redux-retrace/trace'
import { describe, expect, it } from 'vitest'
import { codecs, Money, set, setting, storeOf, traceOf } from './app'

const generated = true
const go = { type: 'go' }
const making =
  (make) =>
  (state = {}, { type }) =>
    type === 'go' ? make() : state

function counter(last = 0) {
  return () => ++last
}

function todos(newId, { done = false } = {}) {
  const adapter = createEntityAdapter()
  return createSlice({
    name: 'todos',
    initialState: adapter.getInitialState({ selected: null }),
    reducers: {
      add(state, { payload: texts }) {
        for (const text of texts) {
          state.selected = newId()
          adapter.addOne(state, { id: state.selected, text, done, createdAt: new Date().toISOString() })
        }
      },
      toggle(state, { payload: id }) {
        Object.assign(state.entities[id], { done: !state.entities[id].done, updatedAt: Date.now() })
      },
      remove: adapter.removeOne,
    },
  })
}

/** Later actions name the ids that earlier ones made up. */
function session({ reducer, actions: { add, toggle, remove } }, before = 0) {
  const store = storeOf(reducer)
  store.dispatch(add(Array(before).fill('earlier')))
  const tracing = startTrace(store)
  const id = (at) => store.getState().ids.at(at)
  for (const next of [() => add(['a']), () => add(['b', 'c']), () => toggle(id(-2)), () => toggle(id(-2))])
    store.dispatch(next())
  for (const action of [remove(id(-3)), undo(), undo(), redo(), toggle(id(-3)), add(['d'])])
    store.dispatch(action)
  return { file: tracing.export(), state: store.getState() }
}

describe.each([
  ['nanoid', () => nanoid],
  ['randomUUID', () => randomUUID],
  ['a counter', counter],
  [
    'a counter with a prefix',
    (last) =>
      (
        (next) => () =>
          `todo-${next()}`
      )(counter(last)),
  ],
])('ids from %s', (_, source) => {
  it('are named as made up', () => {
    const { message } = replay(session(todos(source())).file, todos(source(50)).reducer)
    expect(message).toMatch(/^Entry 0 [^]*path: +ids.0\n[^]*reducer makes this value up[^]*`generated: true`/)
  })

  it.each([
    [0, 0],
    [0, 1],
    [0, 50],
    [40, 0],
  ])('are matched after %d earlier items, where a counter stands at %d', (before, last) => {
    const { file, state } = session(todos(source()), before)
    expect(replay(file, todos(source(last)).reducer, { generated })).toEqual({ ok: true, state })
  })

  it('hide no real change', () => {
    const { file, state } = session(todos(source()), 20)
    const result = replay(file, todos(source(), { done: true }).reducer, { generated })
    expect(result).toMatchObject({
      index: 0,
      path: ['entities', String(state.ids[20]), 'done'],
      actual: true,
    })
    expect(result.message).not.toContain('makes this value up')
  })
})

describe('`generated`', () => {
  const { now } = Date
  let clock = 0

  it.each(
    Object.entries({
      'a Date': () => ({ at: new Date(Date.now() + clock) }),
      'a clock that was held on to': () => ({ at: now() + clock }),
      'a year': () => ({ year: new Date().getFullYear() + clock }),
      'a time as text': () => ({ at: new Date(Date.now() + clock * 1e9).toString() }),
      'a toss': () => ({
        heads: Math.random() < 0.5,
        colour: ['red', 'blue'][Math.floor(Math.random() * 2)],
      }),
      'a Map and a Set': (id = nanoid()) => ({ byId: new Map([[id, { id }]]), picked: new Set([id]) }),
      'tables in a table': () => ({ [nanoid()]: { [nanoid()]: { at: Math.random() }, [nanoid()]: 1 } }),
      'the data of a codec': () => ({ price: new Money(Math.random()) }),
    }),
  )('matches %s', (_, make) => {
    clock = 0
    const file = traceOf(making(make), Array(30).fill(go), { codecs })
    clock = 1
    expect(replay(file, making(make), { generated, codecs })).toMatchObject({ ok: true })
  })

  it.each([
    ['an id that is now fixed', () => ({ id: nanoid() }), () => ({ id: 'x' }), ['id']],
    ['an id of another type', () => ({ id: nanoid() }), () => ({ id: Math.random() }), ['id']],
    ['an id that is gone', () => ({ id: nanoid() }), () => ({}), ['id']],
    ['a new time', () => ({ a: 1 }), () => ({ a: 1, at: Date.now() }), ['at']],
    ['a renamed field', () => ({ id: nanoid() }), () => ({ key: nanoid() }), ['id']],
    ['a time that is NaN', () => ({ at: Date.now() }), () => ({ at: NaN }), ['at']],
    ['the words before an id', () => ({ a: `Todo ${nanoid()}` }), () => ({ a: `Task ${nanoid()}` }), ['a']],
    ['the words after one', () => ({ a: `${nanoid()} (copy)` }), () => ({ a: `${nanoid()} (2)!` }), ['a']],
    ['one id in place of two', () => ({ a: nanoid(), b: nanoid() }), (a = nanoid()) => ({ a, b: a }), ['b']],
    ['two in place of one', (a = randomUUID()) => ({ a, b: a }), () => ({ a: nanoid(), b: nanoid() }), ['b']],
    ['a second item', () => [nanoid()], () => [nanoid(), nanoid()], [1]],
    ['what is beside an id in a codec', () => new Money([nanoid(), 1]), () => new Money([nanoid(), 2]), []],
  ])('still fails for %s', (_, recorded, given, path) => {
    const file = traceOf(making(recorded), [go], { codecs })
    expect(replay(file, making(recorded), { generated, codecs }).ok).toBe(true)
    expect(replay(file, making(given), { generated, codecs })).toMatchObject({ ok: false, path })
  })

  it('leaves the clock and the dice as they were, also when the reducer throws', () => {
    const before = [Date, Date.now, Math.random]
    let runs = 0
    const reducer = making(() => (runs++ > 0 ? null.x : { id: nanoid() }))
    expect(
      replay(
        traceOf(
          making(() => ({ id: 'a' })),
          [go],
        ),
        reducer,
        { generated },
      ).ok,
    ).toBe(false)
    expect([Date, Date.now, Math.random]).toEqual(before)
    expect(() => replay('{}', reducer, { generated: 'yes' })).toThrow(
      '"generated" of replay must be true or false',
    )
  })
})

describe('`unchecked`', () => {
  it('counts each value of a class without a codec as it comes into the state', () => {
    const reducer = setting({ total: new Money(1), rest: { tip: new Money(2) } })
    const actions = [set({ total: new Money(3) }), undo(), redo(), { type: 'other', meta: new Money(4) }]
    expect(replay(traceOf(reducer, actions), reducer).unchecked).toBe(3)
    expect(replay(traceOf(reducer, actions), reducer, { ignore: ['rest'] }).unchecked).toBe(2)
    expect(replay(traceOf(reducer, actions, { codecs }), reducer, { codecs })).not.toHaveProperty('unchecked')
  })
})
