import { markSaved, redo, undo } from 'redux-retrace'
import { describe, expect, it } from 'vitest'
import { app, changing, deferred, editor, setting, typing } from './helpers'

const refuse = () => {
  throw new Error('refused')
}

/** Starts a transaction that dispatches `first`, and `second` once it is told to succeed. */
function optimistic(history, first, second?) {
  const request = deferred()
  const done = history.transaction('request', async ({ dispatch }) => {
    dispatch(first)
    await request.promise
    if (second) dispatch(second)
  })
  return {
    succeed: () => (request.resolve(), done),
    fail: () => (request.reject(new Error('refused')), expect(done).rejects.toThrow('refused')),
  }
}

describe('a synchronous transaction', () => {
  it('is one step with one signal, nested ones included, and returns its result', () => {
    const { type, text, dispatch, history, signals } = editor()
    const result = history.transaction('word', ({ transaction, getState }) => {
      type('a')
      transaction('inner', () => type('b'))
      history.transaction('inner', () => type('c'))
      return getState().text
    })
    expect([result, signals.length]).toEqual(['abc', 1])
    expect(history.steps()).toMatchObject([
      { id: 1, label: 'word', actions: [{ type: 'a' }, { type: 'b' }, { type: 'c' }] },
    ])
    dispatch(undo())
    expect(text()).toBe('')
  })

  it('rolls back on a throw, sparing unrecorded changes and redo', () => {
    const { set, push, dispatch, state, history, signals } = app({ x: 0, y: 0 })
    set({ x: 9 })
    dispatch(undo())
    signals.length = 0
    expect(() => history.transaction('t', () => [set({ x: 1 }), push({ y: 1 }), refuse()])).toThrow('refused')
    expect([state(), history.status().canRedo, signals]).toEqual([{ x: 0, y: 1 }, true, []])
  })

  it('rolls back only the inner part when it catches what a nested one, a queue or a checkpoint gave up', () => {
    const { type, text, history, labels } = editor()
    history.transaction('outer', () => {
      type('a')
      expect(() => history.transaction('inner', () => [type('x'), refuse()])).toThrow('refused')
      const queue = history.queue()
      queue.push(typing('y'), refuse)
      expect(queue.commit).toThrow('refused')
      const checkpoint = history.checkpoint()
      type('z')
      checkpoint.cancel()
      history.checkpoint()
      type('b')
    })
    expect([text(), labels(), history.status().busy]).toEqual(['ab', ['outer'], false])
  })

  it('refuses a move inside it', () => {
    const { type, text, dispatch, history } = editor()
    type('a')
    expect(() => history.transaction('t', () => [type('b'), dispatch(undo())])).toThrow(
      'cannot be dispatched inside a transaction',
    )
    expect(text()).toBe('a')
  })

  it('is clean if it ends with a save', () => {
    const { type, dispatch, history } = editor()
    history.transaction('t', () => [type('a'), dispatch(markSaved())])
    expect(history.status()).toMatchObject({ length: 1, dirty: false })
  })
})

describe('an async transaction', () => {
  it("spares the user's edit when it fails, and no undo shows its value", async () => {
    const { set, dispatch, state, history } = app({ x: 0, y: 0 })
    const request = optimistic(history, setting({ x: 10 }))
    expect(history.status()).toMatchObject({ busy: true, dirty: true, length: 0 })
    set({ y: 10 })
    await request.fail()
    expect(state()).toEqual({ x: 0, y: 10 })
    dispatch(undo())
    expect([state(), history.status().dirty]).toEqual([{ x: 0, y: 0 }, false])
  })

  it('records other actions as if it had not run, and before itself', async () => {
    for (const [end, states] of [
      ['succeed', [111, 1, 0]],
      ['fail', [1, 0, 0]],
    ]) {
      const add = (n) => changing((count) => count + n)
      const { dispatch, state, history } = app(0)
      const request = optimistic(history, add(10), add(100))
      dispatch(add(1))
      await request[end]()
      expect([state(), (dispatch(undo()), state()), (dispatch(undo()), state())]).toEqual(states)
    }
  })

  it('takes in an action that changes only what it made', async () => {
    const { edit, dispatch, state, history } = app([])
    const request = optimistic(
      history,
      changing(() => [{ id: 1 }]),
    )
    edit((list) => [{ ...list[0], id: list[0].id, done: true }])
    await request.succeed()
    expect(history.steps()).toMatchObject([{ label: 'request', actions: [{}, {}] }])
    dispatch(undo())
    expect(state()).toEqual([])
  })

  it('keeps a value that the server confirmed meanwhile', async () => {
    const { push, state, history } = app({ x: 0 })
    const request = optimistic(history, setting({ x: 10 }))
    push({ x: 10 })
    await request.fail()
    expect(state()).toEqual({ x: 10 })
  })

  it("after an await, owns its thunks' actions but not those of the store or of subscribers", async () => {
    const { store, set, state, history, labels } = app({ a: 0, b: 0, c: 0 })
    store.subscribe(() => state().a === 1 && state().c === 0 && set({ c: 1 }))
    const work = async ({ dispatch }) => {
      await undefined
      set({ b: 1 })
      await dispatch(async (dispatch) => {
        await undefined
        dispatch(setting({ a: 1 }))
      })
      refuse()
    }
    await expect(history.transaction('t', work)).rejects.toThrow('refused')
    expect([state(), labels().length]).toEqual([{ a: 0, b: 1, c: 1 }, 2])
  })

  it('ends in any order with others', async () => {
    const { type, text, dispatch, history } = editor()
    const [a, b, c] = [...'abc'].map((letter) => optimistic(history, typing(letter)))
    type('x')
    await c.succeed()
    await a.fail()
    expect(text()).toBe('bcx')
    await b.succeed()
    expect([text(), ...[1, 2, 3].map(() => (dispatch(undo()), text()))]).toEqual(['bcx', 'cx', 'x', ''])
  })

  it('makes moves wait their turn', async () => {
    const { type, text, dispatch, history } = editor()
    type('a')
    const request = optimistic(history, typing('b'))
    for (const move of [undo(), undo(), redo()]) dispatch(move)
    expect(text()).toBe('ab')
    await request.succeed()
    expect([text(), history.status().redoLabel]).toEqual(['a', 'request'])
  })

  it.each([
    ['cancel', { x: 10, y: 0 }, ['request']],
    ['squash', { x: 10, y: 2 }, ['request', 'drag']],
  ])('is no part of a checkpoint that opened after it began (%s)', async (how, expected, steps) => {
    const { set, dispatch, state, history, labels } = app({ x: 0, y: 0 })
    const request = optimistic(history, setting({ x: 10 }))
    const drag = history.checkpoint()
    set({ y: 1 })
    await request.succeed()
    set({ y: 2 })
    drag[how]('drag')
    expect([state(), labels()]).toEqual([expected, steps])
    dispatch(undo({ steps: 2 }))
    expect(state()).toEqual({ x: 0, y: 0 })
  })

  it.each(['before', 'after'])(
    'keeps its value when a checkpoint that overwrote it is cancelled %s it succeeds',
    async (when) => {
      const { edit, dispatch, state, history } = app(0)
      const request = optimistic(
        history,
        changing((n) => n + 10),
      )
      const dialog = history.checkpoint()
      edit(() => 7)
      if (when === 'before') dialog.cancel()
      await request.succeed()
      dialog.cancel()
      expect([state(), history.steps().map((step) => step.actions.length)]).toEqual([10, [1]])
      dispatch(undo())
      expect(state()).toBe(0)
    },
  )

  it('loses an edit to what it made when the checkpoint around that edit is cancelled', async () => {
    const { edit, state, history } = app([])
    const request = optimistic(
      history,
      changing(() => [{ id: 1 }]),
    )
    const dialog = history.checkpoint()
    edit((list) => list.map((item) => ({ ...item, done: true })))
    dialog.cancel()
    await request.succeed()
    expect([state(), history.steps()[0].actions.length]).toEqual([[{ id: 1 }], 1])
  })

  it('is cancelled with the checkpoint that it began in, however it ends', async () => {
    const { state, history } = app({ x: 0, y: 0 })
    const dialog = history.checkpoint()
    const request = optimistic(history, setting({ x: 1 }), setting({ y: 1 }))
    dialog.cancel()
    expect([state(), history.status().dirty]).toEqual([{ x: 0, y: 0 }, false])
    await request.succeed()
    expect([state(), history.status().length]).toEqual([{ x: 0, y: 0 }, 0])
  })

  it('spares the edits of a reducer that makes up ids, or that throws without it', async () => {
    let lastId = 0
    const { edit, state, history } = app({ mine: null, items: {}, y: 0 })
    const request = optimistic(history, setting({ mine: { n: 0 } }))
    edit((old) => ({ ...old, items: { [`id${++lastId}`]: { n: 0 } } }))
    edit((old) => ({ ...old, items: old.items.id1 ? { id1: { n: 1 } } : old.items }))
    edit((old) => ({ ...old, mine: { n: old.mine.n + 1 }, y: 1 }))
    await request.fail()
    expect(state()).toEqual({ mine: null, items: { id1: { n: 1 } }, y: 1 })
  })

  it.each(['succeed', 'fail'])('leaves no selection of its own in earlier steps (%s)', async (end) => {
    const { set, dispatch, state, history } = app({ x: 0, y: 0, selected: 0 }, { follow: ['selected'] })
    const request = optimistic(history, setting({ x: 1, selected: 1 }))
    set({ y: 1 })
    await request[end]()
    dispatch(undo({ steps: 2 }))
    expect(state()).toEqual({ x: 0, y: 0, selected: 0 })
  })

  it('stays in place when a checkpoint is cancelled meanwhile', async () => {
    const { set, state, history } = app({ x: 0, y: 0 })
    const request = optimistic(history, setting({ x: 10 }))
    const drag = history.checkpoint()
    set({ y: 1 })
    drag.cancel()
    expect(state()).toEqual({ x: 10, y: 0 })
    await request.fail()
    expect([state(), history.status().dirty]).toEqual([{ x: 0, y: 0 }, false])
  })

  it.each([
    ['succeed', false],
    ['fail', true],
  ])('after a save of its changes and then %s, dirty is %s', async (end, dirty) => {
    const tools = app({ x: 0 })
    const { history } = tools
    const request = optimistic(history, setting({ x: 10 }))
    await history.save(() => {})
    history.unrecorded(() => tools.set({ other: 1 }))
    await request[end]()
    expect(history.status().dirty).toBe(dirty)
  })
})
