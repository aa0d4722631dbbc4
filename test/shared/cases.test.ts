// Small cases in which an undo meets a colleague's change.
import { redo, undo } from 'redux-retrace'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { describe, expect, it } from 'vitest'
import { app, deepFreeze, exact } from '../core/helpers'

/** Undoes the step past their change, and checks that redo gives their state back. */
function undone(start, mine, theirs, options?) {
  const { edit, push, dispatch, state, heard } = app(deepFreeze(start), options)
  const events = heard('conflict')
  edit(() => deepFreeze(mine))
  push(() => deepFreeze(theirs))
  dispatch(undo())
  const result = [state(), events.length > 0]
  dispatch(redo())
  expect(exact(state())).toBe(exact(theirs))
  return result
}
const [CONFLICT, QUIET] = [true, false]
const check = (options?) => (_, start, mine, theirs, expected, hasConflict) =>
  expect(undone(start, mine, theirs, options)).toEqual([expected, hasConflict])

const [a, b, c] = [...'abc'].map((id) => ({ id, t: 0, u: 0 }))
const board = (todo, doing = [], done = []) => ({ todo, doing, done })
const table = (...items) => Object.fromEntries(items.map((item) => [item.id, item]))
const adapter = (...items) => ({ ids: items.map(({ id }) => id), entities: table(...items) })
const node = (id, ...children) => ({ id, children })
const numbers = table({ id: 1 }, { id: 2 }, { id: 3 }, { id: 4 })
const rows = (...texts) => texts.map((text) => [...text].map((cell) => cell.trim()))

describe('an item in another container', () => {
  // prettier-ignore
  it.each([
    ['stays where they moved it', board([a]), board([], [a]), board([], [], [a]), board([], [], [a]), CONFLICT],
    ['stays deleted', board([a]), board([], [a]), board([]), board([]), CONFLICT],
    ['goes back with their edit', board([a]), board([], [a]), board([], [{ ...a, u: 1 }]), board([{ ...a, u: 1 }]), QUIET],
    ['loses my edit where they put it', board([a]), board([{ ...a, t: 1 }]), board([], [{ ...a, t: 1 }]), board([], [a]), QUIET],
    ['stays if they moved it within its list', board([a], [b]), board([], [a, b]), board([], [b, a]), board([], [b, a]), CONFLICT],
    ['goes back if they only added beside it', board([a]), board([], [a]), board([], [b, a]), board([a], [b]), QUIET],
    ['is removed if I added it', board([]), board([a]), board([], [a]), board([]), CONFLICT],
    ['stays if its old column is gone', { todo: [a], doing: [] }, { todo: [], doing: [a] }, { doing: [a] }, { doing: [a] }, CONFLICT],
    ['is the same in a table', { on: table(a), off: {} }, { on: table({ ...a, t: 1 }), off: {} }, { on: {}, off: table({ ...a, t: 1 }) }, { on: {}, off: table(a) }, QUIET],
    ['takes its id from one adapter to the next', board(adapter(a), adapter(), adapter()), board(adapter(), adapter(a), adapter()), board(adapter(), adapter(), adapter(a)), board(adapter(), adapter(), adapter(a)), CONFLICT],
    ['and leaves none behind', board(adapter(), adapter()), board(adapter(a), adapter()), board(adapter(), adapter(a)), board(adapter(), adapter()), CONFLICT],
    ['is not a post if it was a user', { users: [], posts: [] }, { users: [{ id: 1, name: 'n' }], posts: [] }, { users: [], posts: [{ id: 1, title: 't' }] }, { users: [], posts: [{ id: 1, title: 't' }] }, QUIET],
    ['is not one that was there all along', board([], [a]), board([a], [a]), board([a, b], [a]), board([b], [a]), QUIET],
  ])('%s', check())
})

describe('a string or a number', () => {
  // prettier-ignore
  it.each([
    ['goes with its entry', { cards: {}, ...board([]) }, { cards: table(a), ...board(['a']) }, { cards: table(a), ...board([], ['a']) }, { cards: {}, ...board([]) }, CONFLICT],
    ['is an item where the step moved it', board(['x']), board([], ['x']), board([], [], ['x']), board([], [], ['x']), CONFLICT],
    ['is else unrelated to its equals', board([]), board(['x']), board([], ['x']), board([], ['x']), QUIET],
    ['is not the id of another table', { users: adapter(), posts: adapter() }, { users: adapter({ id: 1, name: 'n' }), posts: adapter() }, { users: adapter(), posts: adapter({ id: 1, title: 't' }) }, { users: adapter(), posts: adapter({ id: 1, title: 't' }) }, QUIET],
    ['is an id even in a list that keeps its length', { numbers, ...board([1, 2], [3, 4]) }, { numbers, ...board([3, 2], [1, 4]) }, { numbers, ...board([4, 2], [1, 3]) }, { numbers, ...board([4, 1, 2], [3]) }, QUIET],
    ['is an item of a list that was reordered', { order: [1, 2] }, { order: [2, 1] }, { order: [2, 3] }, { order: [2, 3] }, CONFLICT],
    ['is a cell of a point', { p: [1, 5], q: [2, 6] }, { p: [2, 5], q: [1, 6] }, { p: [2, 7], q: [9, 6] }, { p: [1, 7], q: [9, 6] }, CONFLICT],
  ])('%s', check())
})

describe('in a tree', () => {
  // prettier-ignore
  it.each([
    ['no node goes into itself', [node('a', node('b'))], [node('a'), node('b')], [node('b', node('a'))], [node('b', node('a'))], CONFLICT],
    ['a node that they moved into mine keeps it there', [node('a')], [node('a'), node('m')], [node('m', node('a'))], [node('m', node('a'))], CONFLICT],
    ['so does one that they added', [], [node('m')], [node('m', node('x'))], [node('m', node('x'))], CONFLICT],
    ['a group dissolves around their edit', [a, b], [node('g', a, b)], [node('g', { ...a, u: 1 }, b)], [{ ...a, u: 1 }, b], QUIET],
    ['a child comes back to a parent that has moved', [node('p', node('c')), node('q')], [node('p'), node('q')], [node('q', node('p'))], [node('q', node('p', node('c')))], QUIET],
    ['an entry that holds their id keeps its own', { top: [], nodes: {} }, { top: ['m'], nodes: table(node('m')) }, { top: ['m'], nodes: table(node('m', 'x'), node('x')) }, { top: ['m'], nodes: table(node('m', 'x'), node('x')) }, CONFLICT],
  ])('%s', check())
})

describe('in a grid', () => {
  // prettier-ignore
  it.each([
    ['an edited row is one row', rows('ab', 'cd'), rows('xb', 'cd'), rows('xy', 'cd', 'ef'), rows('ay', 'cd', 'ef'), QUIET],
    ['a cell is found past their new column', rows('a x', 'b  '), rows('a  ', 'b  '), rows('na  ', 'mb  '), rows('na x', 'mb  '), QUIET],
    ['a piece that moved is no row that moved', rows('x ', '  '), rows('  ', 'x '), rows('  ', 'xo'), rows('x ', ' o'), QUIET],
    ['cells that swap values stay in their columns', rows('ab ', '   '), rows('ab.', '   '), rows('ba.', '   '), rows('ba ', '   '), QUIET],
    ['a row that they filled stays', rows('ab'), rows('ab', 'c '), rows('ab', 'cd'), rows('ab', 'cd'), CONFLICT],
  ])('%s', check())

  it('a new blank row is not taken for an old one', () => {
    const [start, blank] = [rows('x ', '  '), rows('  ')[0]]
    const mine = [blank, start[1]]
    expect(undone(start, mine, [['', 'o'], start[1], [...blank]])).toEqual([rows('xo', '  ', '  '), QUIET])
  })
})

it.each(['_id', 'uuid'])('finds an item by %s', (key) => {
  const item = (t, u) => ({ [key]: 'a', t, u })
  expect(undone([item(0, 0)], [item(1, 0)], [{ [key]: 'b', t: 1, u: 0 }, item(1, 1)])).toEqual([
    [{ [key]: 'b', t: 1, u: 0 }, item(0, 1)],
    QUIET,
  ])
})

describe('a change of theirs that an undo agrees with stays theirs', () => {
  it.each([
    ['a tick', { on: false }, { on: true }, { on: false }],
    ['a tag', { tags: [] }, { tags: ['x'] }, { tags: [] }],
    ['a deletion', adapter(a), adapter(), adapter(a)],
    ['a place', board([a]), board([], [a]), board([], [], [a])],
  ])('%s', (_, start, first, second) => {
    for (const undos of [[1, 1], [2]]) {
      const { edit, push, dispatch, state, heard } = app(start)
      const conflicts = heard('conflict')
      edit(() => first)
      edit(() => second)
      push(() => structuredClone(first))
      for (const steps of undos) dispatch(undo({ steps }))
      expect([state(), conflicts.length]).toEqual([first, 1])
    }
  })

  it('across many steps, a new branch and a redo', () => {
    const { set, push, dispatch, state } = app({ on: false, n: 0 })
    set({ on: true })
    for (let n = 1; n < 200; n++) set({ n })
    set({ on: false })
    push({ on: true })
    dispatch(undo())
    set({ n: -1 })
    dispatch(undo({ steps: 1000 }))
    expect(state()).toEqual({ on: true, n: 0 })

    const other = app({ on: false })
    other.set({ on: true })
    other.set({ on: false })
    other.dispatch(undo({ steps: 2 }))
    other.push({ on: true })
    other.dispatch(redo())
    other.dispatch(redo())
    expect(other.state()).toEqual({ on: true })
  })
})

describe('prose', () => {
  // prettier-ignore
  it.each([
    ['loses my words and keeps theirs', 'one two', 'one big two', 'one big two three', 'one two three', QUIET],
    ['gets back what I deleted', 'one big two', 'one two', 'zero one two', 'zero one big two', QUIET],
    ['keeps a word that they replaced', 'one two', 'one big two', 'one huge two', 'one huge two', CONFLICT],
    ['keeps a word that they typed into', 'one two', 'one big two', 'one bing two', 'one bing two', CONFLICT],
    ['keeps their word among mine', 'one', 'one two three', 'one two and three', 'one and', QUIET],
    ['takes both edits where they touch', 'one ', 'one hel', 'one hello', 'one lo', QUIET],
    ['takes both insertions at one point', 'a b c', 'a c', 'a x c', 'a x b c', QUIET],
    ['gives each deletion a space', 'a b', 'a b c', 'a c', 'a', QUIET],
    ['splits no word that begins like mine', 'one two', 'one three two', 'one three tall two', 'one tall two', QUIET],
    ['makes no word of two others', 'a cat', 'a car', 'a bar', 'a bar', CONFLICT],
    ['splits no surrogate pair', '😀😁', '😀😂😁', '😀😂😁😃', '😀😁😃', QUIET],
    ['nor mixes two', 'x😀', 'x😁', 'x🙁', 'x🙁', CONFLICT],
    ['has a word in each Chinese character', '我们走', '我们快走', '今天我们快走吧', '今天我们走吧', QUIET],
    ['has letters where it has no spaces', 'abcdef', 'abXcdef', 'YabXcdZef', 'YabcdZef', QUIET],
  ])('%s', (_, ...rest) => check({ text: ['note'] })(_, ...rest.map((text) => (typeof text === 'string' ? { note: text } : text))))

  it('is found by * and below a path, also in a list of paragraphs, and nowhere else', () => {
    const doc = (text) => ({ cards: [{ id: 1, body: text, title: text }], pages: ['first', text] })
    const [result] = undone(
      doc('a c'),
      doc('a b c'),
      { ...doc('a b c d'), pages: ['new', 'first', 'a b c d'] },
      { text: ['cards.*.body', 'pages'] },
    )
    expect(result).toEqual({
      cards: [{ id: 1, body: 'a c d', title: 'a b c d' }],
      pages: ['new', 'first', 'a c d'],
    })
  })

  it('is merged far apart in a long text', () => {
    const words = Array.from({ length: 5000 }, (_, at) => `w${at}`)
    const text = (...marked) => ({
      note: words
        .map((word, at) =>
          marked.reduce((text, [every, mark]) => (at % every === 7 ? `${text} ${mark}` : text), word),
        )
        .join(' '),
    })
    expect(
      undone(text(), text([100, 'mine']), text([100, 'mine'], [33, 'theirs']), { text: ['note'] }),
    ).toEqual([text([33, 'theirs']), QUIET])
  })
})

it('reports a conflict that arose while the step was still merging', () => {
  const { edit, push, dispatch, state, heard } = app({ nodes: [], n: 0 }, { merge: {} })
  const conflicts = heard('conflict')
  edit(() => ({ nodes: [node('m')], n: 0 }))
  push({ nodes: [node('m', node('x'))] })
  edit((state) => ({ ...state, n: 1 }))
  dispatch(undo())
  expect([state(), conflicts.map(({ paths }) => paths)]).toEqual([
    { nodes: [node('m', node('x'))], n: 0 },
    [[['nodes', 0]]],
  ])
})

it('remembers through a file that a value is theirs', () => {
  const [live, imported] = [app({ on: false }), app({})]
  live.set({ on: true })
  live.set({ on: false })
  live.push({ on: true })
  live.dispatch(undo())
  importHistory(imported.store, exportHistory(live.store))
  imported.dispatch(undo())
  expect(imported.state()).toEqual({ on: true })
})

describe('conflicts', () => {
  const start = { n: 0, m: 0, note: 'a b', ...board([a, b], [c]) }
  const mine = { n: 1, m: 1, note: 'a mine b', ...board([{ ...b, t: 1 }], [a, c]) }
  const theirs = { n: 2, m: 1, note: 'a theirs b too', ...board([], [c], [a]) }
  it.each([
    ['merge', { ...theirs, m: 0 }],
    ['leave', theirs],
    ['overwrite', { n: 0, m: 0, note: 'a b too', ...board([a], [c]) }],
  ])('%s', (conflicts, expected) => {
    expect(undone(start, mine, theirs, { conflicts, text: ['note'] })).toEqual([expected, CONFLICT])
  })

  it('leave leaves only the steps of a jump that conflict', () => {
    const { set, push, dispatch, state } = app({ a: 0, b: 0, c: 0, d: 0 }, { conflicts: 'leave' })
    for (const fields of [{ a: 1 }, { b: 1, c: 1 }, { d: 1 }]) set(fields)
    push({ b: 2 })
    dispatch(undo({ steps: 3 }))
    expect(state()).toEqual({ a: 0, b: 2, c: 1, d: 0 })
  })
})
