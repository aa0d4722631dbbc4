import { getHistory, markSaved, redo, undo } from 'redux-retrace'
import { describe, expect, it, vi } from 'vitest'
import { deferred, editor } from './helpers'

it('is the same from a store and from a thunk, and nobody notices the call', () => {
  const { store, dispatch, history, reduced } = editor()
  const subscriber = vi.fn()
  store.subscribe(subscriber)
  reduced.length = 0
  expect(dispatch((dispatch) => getHistory({ dispatch }))).toBe(history)
  expect(getHistory({ dispatch: (action) => dispatch({ ...action }) })).toBe(history)
  expect([reduced, subscriber.mock.calls]).toEqual([[], []])
})

it('gives the same status and steps until they change', () => {
  const { type, push, dispatch, history } = editor({
    label: (action) => (action.type === 'a' ? 'Type a' : undefined),
  })
  type('ab')
  dispatch(undo())
  const [status, steps] = [history.status(), history.steps()]
  expect(status).toEqual({
    canUndo: true,
    canRedo: true,
    dirty: true,
    busy: false,
    position: 1,
    length: 2,
    undoLabel: 'Type a',
    redoLabel: 'b',
  })
  push({ other: 1 })
  history.stateAt(0)
  expect(history.status()).toBe(status)
  expect(history.steps()).toBe(steps)
})

it('tells subscribers of each change of status or steps, until they unsubscribe', () => {
  const { type, push, dispatch, history } = editor({ merge: {} })
  const seen = []
  const unsubscribe = history.subscribe((status) => seen.push(status.dirty))
  type('ab')
  push({ other: 1 })
  dispatch(redo())
  dispatch(markSaved())
  unsubscribe()
  type('c')
  expect(seen).toEqual([true, true, false])
})

it('waits for a status, the present one included', async () => {
  const { type, history } = editor()
  expect(await history.until((status) => !status.dirty)).toBe(history.status())
  const second = history.until((status) => status.length > 1)
  type('abc')
  expect((await second).length).toBe(2)
})

it('changes merge, ignore and label with configure', () => {
  const { type, history, labels } = editor()
  history.configure({ merge: {}, ignore: 'x', label: (action) => action.type.toUpperCase() })
  type('xab')
  history.configure({ merge: undefined })
  type('cd')
  expect(labels()).toEqual(['A', 'C', 'D'])
})

it('gives back the whole text of every action, though it keeps only how they differ', () => {
  const { set, history } = editor()
  const actions = Array.from({ length: 600 }, (_, n) => `${'a'.repeat(2000)}${n}`).map((text, n) => {
    const rest = n % 2 ? { payload: text } : { payload: { id: n, text } }
    return set({ text }, Object.freeze(rest))
  })
  expect(history.steps().flatMap((step) => step.actions)).toEqual(actions)
})

describe('events', () => {
  it('tell of steps, and which actions a move undid', () => {
    const { edit, dispatch, wait, heard } = editor({ merge: {} })
    const [steps, moves] = [heard('step'), heard('move')]
    wait(3)
    edit(() => [7], { type: 'add', payload: 7 })
    edit(() => [7, 8], { type: 'add', payload: 8 })
    dispatch(undo())
    expect(steps).toMatchObject(
      [false, true].map((merged) => ({ stack: 'main', time: 3, merged, step: { id: 1 } })),
    )
    expect(moves).toMatchObject([
      { undone: [{ actions: [{ type: 'add', payload: 7 }, { payload: 8 }] }], redone: [] },
    ])
  })

  it("send an async handler's rejection to error", async () => {
    const { type, history } = editor()
    const reported = new Promise((resolve) => history.on('error', resolve))
    history.on('step', () => Promise.reject('offline'))
    type('a')
    expect(await reported).toMatchObject({ error: 'offline' })
  })

  it('can veto a move', () => {
    const { type, text, dispatch, history } = editor()
    type('ab')
    history.on('beforeMove', ({ undone, cancel }) => undone[0].label === 'a' && cancel())
    dispatch(undo())
    dispatch(undo())
    expect([text(), history.status().position]).toEqual(['a', 1])
  })

  it('leave unrecorded what a move handler dispatches, and let it move again', () => {
    const { type, set, state, dispatch, history } = editor()
    type('ab')
    history.on('beforeMove', ({ undone }) => undone[0].label === 'b' && dispatch(undo()))
    history.on('move', () => set({ moved: true }))
    dispatch(undo())
    expect([state(), history.status().length]).toEqual([{ text: '', moved: true }, 2])
  })

  it('send a throwing handler or option to error, else to the console, and harm nothing', () => {
    const broken = () => JSON.parse('')
    const { type, history, labels, heard } = editor({ label: broken, ignore: broken, merge: { by: broken } })
    const log = vi.spyOn(console, 'error').mockImplementation(() => {})
    type('a')
    expect(log).toHaveBeenCalledTimes(3)
    const errors = heard('error')
    history.on('step', broken)
    history.subscribe(broken)
    type('b')
    expect([labels(), errors.length, log.mock.calls.length]).toEqual([['a', 'b'], 5, 3])
    log.mockRestore()
  })
})

describe('save', () => {
  it('leaves dirty what was typed meanwhile', async () => {
    const { type, dispatch, history } = editor({ merge: {} })
    type('a')
    const written = deferred()
    const saving = history.save(async (state) => (await written.promise, state.text))
    type('bc')
    written.resolve()
    expect([await saving, history.status().dirty]).toEqual(['a', true])
    dispatch(undo())
    expect(history.status().dirty).toBe(false)
  })

  it('marks nothing on a rejection', async () => {
    const { type, history } = editor()
    type('a')
    await expect(history.save(() => Promise.reject(new Error('full')))).rejects.toThrow('full')
    expect(history.status().dirty).toBe(true)
  })

  it.each([
    ['a later save', ({ history }) => history.save(() => {})],
    ['a newly loaded document', ({ type }) => type('!')],
  ])('does not count once %s has overtaken it', async (_, overtake) => {
    const tools = editor({ resetOn: '!' })
    const slow = deferred()
    tools.type('a')
    const saving = tools.history.save(() => slow.promise)
    tools.type('b')
    await overtake(tools)
    slow.resolve()
    await saving
    expect(tools.history.status().dirty).toBe(false)
  })
})
