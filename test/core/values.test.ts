import { redo, undo } from 'redux-retrace'
import { expect, it } from 'vitest'
import { app, deepFreeze, exact } from './helpers'

/** The states after undoing and after redoing a step from one value to another. */
function thereAndBack(before, after) {
  const { edit, dispatch, state } = app({ value: before })
  edit(() => ({ value: after }))
  dispatch(undo())
  const undone = state().value
  dispatch(redo())
  return [undone, state().value]
}

const symbol = Symbol('key')
const long = (middle) => `${'x'.repeat(5000)}${middle}${'y'.repeat(5000)}`
const numbers = Array.from({ length: 5000 }, (_, index) => index)

it.each([
  ['key order', { a: 1, b: 2, c: 3 }, { c: 3, a: 1 }],
  [
    'Map order',
    new Map([
      ['a', 1],
      ['b', 2],
    ]),
    new Map([
      ['b', 2],
      ['a', 1],
    ]),
  ],
  ['Set order', new Set([1, 2, 3]), new Set([3, 1])],
  ['undefined and a missing key', { a: undefined }, {}],
  ['holes', Object.assign(new Array(4), { 1: undefined }), [undefined, undefined, 1]],
  ['the two zeros', [0, NaN], [-0, NaN]],
  ['symbol keys', { [symbol]: 1, a: 1 }, { [symbol]: 2, a: 1 }],
  ['a key named __proto__', JSON.parse('{"__proto__":{"a":1}}'), JSON.parse('{"b":1,"__proto__":{"a":2}}')],
  ['edits far apart in a text', `a${long('')}b`, `${long('😀')}cd`],
  ['a long run of items', numbers, []],
  ['a reversed list', numbers, [...numbers].reverse()],
])('restores %s exactly', (_, before, after) => {
  expect(thereAndBack(before, after).map(exact)).toEqual([before, after].map(exact))
  expect({}.a).toBeUndefined()
})

it('keeps the identity of whatever the step did not touch, also in a list that it sorted', () => {
  const [a, b, c] = [{ id: 1 }, { id: 2 }, { id: 3, n: 0 }]
  const [undone] = thereAndBack({ list: [a, b, c], other: a }, { list: [{ ...c, n: 1 }, b, a], other: a })
  expect(undone.list[0]).toBe(a)
  expect(undone.list[1]).toBe(b)
  expect(undone.other).toBe(a)
})

it('keeps a frozen state frozen, and an object without a prototype without one', () => {
  const bare = (n) => deepFreeze(Object.assign(Object.create(null), { list: [n] }))
  const [undone] = thereAndBack(bare(1), bare(2))
  expect(Object.getPrototypeOf(undone)).toBe(null)
  expect([undone, undone.list].map(Object.isFrozen)).toEqual([true, true])
})

function cyclic(n) {
  const nodes = Array.from({ length: 30 }, () => ({ n }))
  for (const node of nodes) node.all = [...nodes]
  return nodes[0]
}
const revoked = () => {
  const { proxy, revoke } = Proxy.revocable({}, {})
  revoke()
  return proxy
}

it.each([
  ['a Date', (n) => new Date(n)],
  ['a class instance', (n) => new URL(`https://example.com/${n}`)],
  ['a typed array', (n) => new Uint8Array([n])],
  ['a cycle', cyclic],
  [
    'a throwing getter',
    () => Object.defineProperty({}, 'bad', { enumerable: true, get: () => JSON.parse('') }),
  ],
  ['a revoked proxy', revoked],
  ['an array of four billion holes', (n) => Object.assign([], { 4e9: n })],
])('restores %s by reference', (_, make) => {
  const [before, after] = [make(1), make(2)]
  const [undone, redone] = thereAndBack(before, after)
  expect(undone === before && redone === after).toBe(true)
})

const nested = (depth, wrap, leaf) => Array.from({ length: depth }).reduce(wrap, leaf)

it.each([
  ['nested 50,000 deep', 50_000, (inner) => ({ left: inner })],
  ['shared 2^60 times', 60, (inner) => ({ left: inner, right: inner })],
  ['shared 2^60 times in lists', 60, (inner) => ({ left: inner, right: [inner, inner] })],
])('undoes a change in a state %s, also past an unrecorded one', (_, depth, wrap) => {
  const leafOf = (value) => nested(depth, (outer) => outer.left, value)
  const { edit, push, dispatch, state } = app(nested(depth, wrap, 1))
  edit(() => nested(depth, wrap, 2))
  dispatch(undo())
  expect(leafOf(state())).toBe(1)
  dispatch(redo())
  push(() => nested(depth, wrap, 3))
  dispatch(undo())
  expect(leafOf(state())).toBe(3)
})

it('records a state whose getters make up an endless tree', () => {
  const endless = () => ({
    get left() {
      return endless()
    },
    get right() {
      return endless()
    },
  })
  const { edit, history } = app(endless())
  edit(endless)
  expect(history.status().length).toBe(1)
})

it('keeps the identity of items that share a key when it moves them', () => {
  const [first, second, other] = [{ id: 7, n: 1 }, { id: 7, n: 2 }, { id: 8 }]
  const { edit, dispatch, state } = app([first, second, other])
  edit(() => [second, first, { id: 9 }, other])
  dispatch(undo())
  expect(state().map((item) => [first, second, other].indexOf(item))).toEqual([0, 1, 2])
})
