// Work that overlaps: transactions in the foreground and the background, checkpoints, and moves that wait.
import { clearHistory, goTo, markSaved, redo, undo } from 'redux-retrace'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { describe, expect, it } from 'vitest'
import { app, changing, deferred, editor, setting } from './helpers'

function request(history, first, options?, label = 'request') {
  const answer = deferred()
  let tools
  const done = history.transaction(
    label,
    (given) => ((tools = given), first && given.dispatch(first), answer.promise),
    options,
  )
  return {
    ...tools,
    succeed: () => (answer.resolve(), done),
    fail: () => (answer.reject(new Error('refused')), expect(done).rejects.toThrow('refused')),
  }
}
const like = setting({ liked: true })
const background = { background: true }
const add = (n) => changing((count) => count + n)

describe('a transaction that ends inside a later checkpoint', () => {
  it.each(['cancel', 'squash'])('loses no change of theirs on %s, and stays the only step', async (how) => {
    const { push, state, history, labels } = app({ title: 'old' })
    const rename = request(history, setting({ title: 'mine' }))
    const checkpoint = history.checkpoint()
    await rename.succeed()
    push({ title: 'theirs' })
    checkpoint[how]()
    expect([state(), labels()]).toEqual([{ title: 'theirs' }, ['request']])
  })

  it('can still fail after a squash, whose step then holds only its own change', async () => {
    const { dispatch, state, history } = app(0)
    const pending = request(history, add(100))
    const drag = history.checkpoint()
    for (const n of [1, 2]) dispatch(add(n))
    drag.squash('drag')
    await pending.fail()
    expect([state(), (dispatch(undo()), state()), (dispatch(redo()), state())]).toEqual([3, 0, 3])
  })
})

describe.each([undefined, background])('with the options %j', (options) => {
  it('counts a rollback as one step of the undo that waited for it', async () => {
    const { type, state, dispatch, history } = editor()
    type('abc')
    const pending = request(history, like, options)
    for (const move of [undo(), undo()]) dispatch(move)
    await pending.fail()
    expect(state()).toEqual({ text: 'ab' })
    const again = request(history, like, options)
    dispatch(undo({ steps: 2 }))
    await again.fail()
    expect(state()).toEqual({ text: 'a' })
  })

  it('does not count the rollback of one that changed nothing, nor against a jump', async () => {
    const { type, text, dispatch, history } = editor()
    type('abc')
    const idle = request(history, undefined, options)
    dispatch(undo())
    await idle.fail()
    expect(text()).toBe('ab')
    const pending = request(history, like, options)
    dispatch(goTo({ position: 1 }))
    await pending.fail()
    expect(text()).toBe('a')
  })

  it.each([
    ['a stale value', { v: 'old' }, [[['v']]]],
    ['another value', { v: 'other' }, [[['v']]]],
    ['the same value', { v: 'new' }, []],
    ['something else', { w: 1 }, []],
  ])('says so if they overwrote its change: %s', async (_, theirs, paths) => {
    const { push, state, history, heard } = app({ v: 'old', w: 0 })
    const conflicts = heard('conflict')
    const pending = request(history, setting({ v: 'new' }), options)
    push(theirs)
    await pending.succeed()
    expect(state()).toEqual({ v: 'new', w: 0, ...theirs })
    expect(conflicts.map((event) => event.paths)).toEqual(paths)
  })

  it.each([
    [
      'in its place',
      [
        { id: 1, n: 0 },
        { id: 2, n: 0 },
      ],
      ['rows', 1, 'n'],
    ],
    ['after a new item', [{ id: 3 }, { id: 1, n: 0 }, { id: 2, n: 0 }], ['rows', 2, 'n']],
  ])('names the field of a list’s item that a stale answer put back %s', async (_, rows, path) => {
    const { push, history, heard } = app({
      rows: [
        { id: 1, n: 0 },
        { id: 2, n: 0 },
      ],
    })
    const conflicts = heard('conflict')
    const pending = request(
      history,
      changing(({ rows }) => ({ rows: rows.map((row) => (row.id === 2 ? { ...row, n: 1 } : row)) })),
      options,
    )
    push({ rows })
    await pending.succeed()
    expect(conflicts.map((event) => event.paths)).toEqual([[path]])
  })

  it('sees no conflict where they built on its change', async () => {
    const { push, history, heard } = app({ count: 0, list: [], table: {} })
    const conflicts = heard('conflict')
    const grow = (name) => (old) => ({
      count: old.count + 1,
      list: [...old.list, name],
      table: { a: { ...old.table.a, [name]: 1 } },
    })
    const pending = request(history, changing(grow('mine')), options)
    push(grow('theirs'))
    await pending.succeed()
    expect(conflicts).toEqual([])
  })

  it('is left out of an export while it is pending', async () => {
    const { type, history, store, labels, state } = editor()
    const pending = request(history, like, options)
    type('a')
    const other = editor()
    importHistory(other.store, exportHistory(store))
    expect([other.state(), other.labels()]).toEqual([{ text: 'a' }, ['a']])
    await pending.succeed()
    expect([state(), labels().sort()]).toEqual([{ text: 'a', liked: true }, ['a', 'request']])
  })

  it('brings back neither the steps that were cleared meanwhile, nor the old document', async () => {
    const { type, dispatch, state, history, labels } = editor({ resetOn: '!' })
    type('a')
    const [first, second] = [request(history, like, options), request(history, setting({ x: 1 }), options)]
    dispatch(clearHistory())
    type('b')
    await first.fail()
    expect(labels()).toEqual(['b'])
    type('!c')
    await second.fail()
    dispatch(undo({ steps: 9 }))
    expect([state(), labels(), history.status().dirty]).toEqual([{ text: 'ab!' }, ['c'], false])
  })

  it('lets a nested one that outlives it make a step of its own', async () => {
    const { history, dispatch, state } = app({})
    const outer = request(history, setting({ a: 1 }), options, 'outer')
    const inner = request(outer, setting({ b: 1 }), undefined, 'inner')
    await outer.succeed()
    await inner.succeed()
    expect(history.steps().map(({ label, actions }) => [label, actions.length])).toEqual([
      ['outer', 1],
      ['inner', 1],
    ])
    dispatch(undo())
    expect(state()).toEqual({ a: 1 })
  })
})

describe('a background transaction', () => {
  it('lets later steps be undone at once, and has a move that reaches it wait', async () => {
    const { type, state, dispatch, history, labels, heard } = editor()
    const steps = heard('step')
    const pending = request(history, like, background)
    type('a')
    expect(labels()).toEqual(['request', 'a'])
    dispatch(undo())
    expect(state()).toEqual({ text: '', liked: true })
    dispatch(undo())
    expect([state().liked, history.status()]).toMatchObject([true, { busy: true, dirty: true }])
    await pending.succeed()
    expect([state(), history.status().busy]).toEqual([{ text: '' }, false])
    expect(steps.map(({ step }) => step.label)).toEqual(['a', 'request'])
  })

  it.each(['succeed', 'fail'])('spares what is typed after an undo that waits for it (%s)', async (end) => {
    const { type, state, dispatch, history, labels } = editor()
    type('a')
    const pending = request(history, like, background)
    dispatch(undo())
    type('bc')
    dispatch(undo())
    expect(state().text).toBe('ab')
    await pending[end]()
    expect([state(), labels().slice(0, 2)]).toEqual([{ text: 'ab' }, ['a', 'b']])
  })

  it('puts what it does after an await into its step, also behind undone steps', async () => {
    const { type, state, dispatch, history } = editor()
    const log = []
    const upload = request(history, setting({ image: 'blob' }), background)
    type('ab')
    dispatch(undo())
    upload.dispatch(setting({ image: 'url' }))
    upload.register({ redo: () => log.push('+'), undo: () => log.push('-') })
    await upload.succeed()
    expect(history.steps().map(({ actions }) => actions.length)).toEqual([2, 1, 1])
    expect([redo, undo, undo, undo, redo].map((move) => (dispatch(move()), state()))).toEqual([
      { text: 'ab', image: 'url' },
      { text: 'a', image: 'url' },
      { text: '', image: 'url' },
      { text: '' },
      { text: '', image: 'url' },
    ])
    expect(log).toEqual(['-', '+'])
  })

  it('holds up no move while its command runs', async () => {
    const { type, text, dispatch, history } = editor()
    const upload = request(history, like, background)
    void upload.run({ redo: () => deferred().promise, undo() {} })
    type('a')
    dispatch(undo())
    expect(text()).toBe('')
  })

  it('leaves the later steps as they would be without it when it fails', async () => {
    const { dispatch, state, history } = app(0)
    const pending = request(history, add(100), background)
    for (const n of [1, 2, 4]) dispatch(add(n))
    dispatch(undo())
    await pending.fail()
    expect(history.steps().map(({ id }) => id)).toEqual([2, 3, 4])
    expect([state(), ...[redo, undo, undo, undo].map((move) => (dispatch(move()), state()))]).toEqual([
      3, 7, 3, 1, 0,
    ])
  })

  it.each([
    ['succeeds', (pending) => pending.succeed(), false],
    ['goes on', (pending) => (pending.dispatch(setting({ more: 1 })), pending.succeed()), true],
    ['fails', (pending) => pending.fail(), true],
  ])('after a save beyond its step, when it %s, dirty is %s', async (_, end, dirty) => {
    const { type, dispatch, history } = editor()
    const pending = request(history, like, background)
    type('a')
    dispatch(markSaved())
    await end(pending)
    expect(history.status().dirty).toBe(dirty)
  })

  it('leaves no step if it changed nothing in the end, and keeps a save from before it', async () => {
    const { type, dispatch, history, labels } = editor()
    const pending = request(history, like, background)
    type('a')
    pending.dispatch(changing(({ text }) => ({ text })))
    await pending.succeed()
    dispatch(undo())
    expect([labels(), history.status().dirty]).toEqual([['a'], false])
  })

  it('keeps an action that it had made redundant, when it fails after later steps were undone', async () => {
    const { type, state, dispatch, history } = editor()
    const pending = request(history, like, background)
    dispatch(like)
    type('a')
    dispatch(undo())
    await pending.fail()
    expect([state(), history.status().position]).toEqual([{ text: '', liked: true }, 1])
  })

  it('refuses a misspelt option', () => {
    expect(() => editor().history.transaction('t', () => {}, { backgrund: true })).toThrow(
      'no option "backgrund"',
    )
  })
})
