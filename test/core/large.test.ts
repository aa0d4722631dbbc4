// Large containers and long runs take paths of their own, which rely on what earlier diffs and moves left behind.
import { goTo, redo, undo } from 'redux-retrace'
import { expect, it } from 'vitest'
import { app, deepFreeze, exact } from './helpers'
import { createRandom, seeds } from './random'

const entriesOf = (prefix) => Array.from({ length: 300 }, (_, index) => [`${prefix}${index}`, { n: 0 }])

/** Each container as a list of entries and back, so that one kind of change serves all. */
const FORMS = {
  named: [Object.entries, Object.fromEntries],
  numbered: [Object.entries, Object.fromEntries],
  map: [(map) => [...map], (entries) => new Map(entries)],
  list: [(list) => list, (entries) => entries],
}
const initial = () =>
  deepFreeze({
    named: Object.fromEntries(entriesOf('k')),
    numbered: Object.fromEntries(entriesOf('')),
    map: new Map(entriesOf('k')),
    list: entriesOf('k'),
  })

function changer({ below, pick, shuffle }) {
  let fresh = 1000
  const changes = [
    (entries, at) => entries.with(at, [entries[at][0], { n: fresh++ }]),
    (entries, at) => entries.toSpliced(at, 0, [`${fresh++}`, { n: 0 }]),
    (entries, at) => entries.toSpliced(at, 0, [`k${fresh++}`, { n: 0 }]),
    (entries, at) => entries.toSpliced(at, 1).toSpliced(below(entries.length), 0, entries[at]),
    (entries) => entries.filter(() => below(80)),
    (entries, at) =>
      entries.map(([key, value], index) => [key, index === at ? { n: fresh++ } : { ...value }]),
    (entries) => shuffle(entries),
  ]
  return (state) => {
    const name = pick(Object.keys(FORMS))
    const [toEntries, fromEntries] = FORMS[name]
    const entries = toEntries(state[name])
    return deepFreeze({ ...state, [name]: fromEntries(pick(changes)(entries, below(entries.length))) })
  }
}

it('restores large objects, maps and lists exactly, however edits and jumps alternate', () => {
  for (const seed of seeds(6)) {
    const random = createRandom(seed)
    const change = changer(random)
    const { edit, dispatch, state, history } = app(initial())
    const snapshots = [exact(state())]
    for (let turn = 0; turn < 50; turn++) {
      if (random.below(4)) {
        const { position } = history.status()
        edit(change)
        if (exact(state()) !== snapshots[position]) snapshots.splice(position + 1, Infinity, exact(state()))
      } else dispatch(goTo({ position: random.below(snapshots.length) }))
      const { position, length } = history.status()
      expect([exact(state()), length], `seed ${seed}, turn ${turn}`).toEqual([
        snapshots[position],
        snapshots.length - 1,
      ])
    }
  }
})

it('keeps each of many unrecorded changes that come between undos and redos', () => {
  for (const seed of seeds(20)) {
    const { below } = createRandom(seed)
    const { edit, push, dispatch, state, history } = app({ ids: [], entities: {} })
    const adding =
      (id, inFront?) =>
      ({ ids, entities }) => ({
        ids: inFront ? [id, ...ids] : [...ids, id],
        entities: inFront ? { [id]: { id }, ...entities } : { ...entities, [id]: { id } },
      })
    const mine = [...'abcdef']
    const theirs = []
    for (const id of mine) edit(adding(id))
    for (let turn = 0; turn < 50; turn++) {
      for (let count = below(3); count > 0; count--) {
        const [id, inFront] = [`x${theirs.length}`, below(2)]
        theirs[inFront ? 'unshift' : 'push'](id)
        push(adding(id, inFront))
      }
      dispatch((below(2) ? undo : redo)({ steps: 1 + below(3) }))
      const { ids, entities } = state()
      const where = `seed ${seed}, turn ${turn}`
      expect(
        ids.filter((id) => mine.includes(id)),
        where,
      ).toEqual(mine.slice(0, history.status().position))
      expect(
        ids.filter((id) => !mine.includes(id)),
        where,
      ).toEqual(theirs)
      expect(Object.keys(entities).sort(), where).toEqual(ids.toSorted())
    }
  }
})

it('records an edit from the actual state after an undo past an unrecorded change', () => {
  const { set, push, dispatch, state } = app({ a: 0, b: 0, zoom: 1 })
  set({ a: 1 })
  set({ a: 2 })
  push({ zoom: 2 })
  dispatch(undo())
  set({ b: 1 })
  dispatch(goTo({ id: 2 }))
  expect(state()).toEqual({ a: 2, b: 0, zoom: 2 })
  dispatch(goTo({ id: 0 }))
  expect(state()).toEqual({ a: 0, b: 0, zoom: 2 })
})

const symbol = Symbol('key')

it.each([
  ['a value', { id: 150, a: -0, b: NaN }],
  ['the order of its keys', { id: 150, b: NaN, a: 0 }],
  ['a key less', { id: 150, a: 0 }],
  ['a key more', { id: 150, a: 0, b: NaN, c: undefined }],
  ['a symbol', { id: 150, a: 0, b: NaN, [symbol]: 1 }],
  ['its prototype', Object.assign(Object.create(null), { id: 150, a: 0, b: NaN })],
])('finds the one among many copies that differs by %s', (_, odd) => {
  const copies = () => Array.from({ length: 300 }, (_, id) => ({ id, a: 0, b: NaN }))
  const whole = (state) => [exact(state), Object.getPrototypeOf(state[150])]
  for (const form of [(items) => items, (items) => ({ ...items })]) {
    const states = [copies(), copies().with(150, odd), copies(), copies()].map(form)
    const { edit, dispatch, state, history } = app(states[0])
    for (const next of states.slice(1)) edit(() => next)
    expect(history.status().length).toBe(2)
    for (const position of [1, 0]) {
      dispatch(undo())
      expect(whole(state())).toEqual(whole(states[position]))
    }
  }
})
