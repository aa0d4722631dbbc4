import { clearHistory, markSaved, redo, undo } from 'redux-retrace'
import { describe, expect, it } from 'vitest'
import { app, changing, deferred, editor, typing } from './helpers'

describe('a checkpoint', () => {
  it('gives back the redo tail and the steps that the limit dropped when it is cancelled', () => {
    const { type, text, dispatch, history, labels } = editor({ limit: 3 })
    type('abc')
    dispatch(undo())
    const checkpoint = history.checkpoint()
    type('wxyz')
    expect(labels()).toEqual([...'xyz'])
    dispatch(clearHistory())
    checkpoint.cancel()
    expect([text(), labels()]).toEqual(['ab', [...'abc']])
    dispatch(redo())
    expect(text()).toBe('abc')
  })

  it('takes back a committed inner one, and closes an open one', () => {
    const { type, text, history } = editor()
    const outer = history.checkpoint()
    const committed = history.checkpoint()
    type('a')
    committed.commit()
    const open = history.checkpoint()
    type('b')
    outer.cancel()
    expect([text(), history.status().length]).toEqual(['', 0])
    expect(open.commit).toThrow('cannot commit a checkpoint that is closed')
    expect(open.squash).toThrow('cannot squash a checkpoint that is closed')
    type('c')
    open.cancel()
    expect(text()).toBe('c')
  })

  it('squashes edits and moves into one step on top of where it opened, or into none', () => {
    const { type, text, dispatch, history, labels } = editor()
    type('ab')
    const checkpoint = history.checkpoint()
    dispatch(undo())
    type('xy')
    checkpoint.squash('both')
    expect([text(), labels()]).toEqual(['axy', ['a', 'b', 'both']])
    dispatch(undo())
    const idle = history.checkpoint()
    type('z')
    dispatch(undo())
    idle.squash()
    expect([text(), history.status().redoLabel]).toEqual(['ab', 'both'])
  })

  it.each(['cancel', 'squash'])('spares unrecorded changes on %s', (how) => {
    const { edit, push, dispatch, state, history } = app([])
    const checkpoint = history.checkpoint()
    edit((list) => [...list, 'a'])
    push((list) => [...list, 'x'])
    edit((list) => [...list, 'b'])
    push((list) => [...list, 'y'])
    checkpoint[how]()
    dispatch(undo())
    expect(state()).toEqual(['x', 'y'])
  })

  it.each([
    ['cancel', true],
    ['squash', false],
  ])('after a save inside it and %s, dirty is %s', (how, dirty) => {
    const { type, dispatch, history } = editor()
    const checkpoint = history.checkpoint()
    type('ab')
    dispatch(markSaved())
    checkpoint[how]()
    expect(history.status().dirty).toBe(dirty)
  })

  it('lets a save that is under way find the squashed step', async () => {
    const { type, history } = editor()
    const checkpoint = history.checkpoint()
    type('ab')
    const written = deferred()
    const saving = history.save(() => written.promise)
    checkpoint.squash()
    written.resolve()
    await saving
    expect(history.status()).toMatchObject({ length: 1, dirty: false })
  })

  it('is cancelled by using, and committed by resetOn', () => {
    const { type, text, history } = editor({ resetOn: '!' })
    {
      using checkpoint = history.checkpoint()
      type('a')
      expect(checkpoint.commit).toBeTypeOf('function')
    }
    const checkpoint = history.checkpoint()
    type('b!')
    checkpoint.cancel()
    expect(text()).toBe('b!')
  })

  it('rolls back only what its stack tracks', () => {
    const { set, state, history } = app(
      { a: 0, b: 0, c: 0 },
      { track: ['a'], stacks: { b: { track: ['b'] } } },
    )
    const checkpoint = history.checkpoint()
    set({ a: 1, b: 1, c: 1 })
    checkpoint.cancel()
    expect(state()).toEqual({ a: 0, b: 1, c: 1 })
  })
})

describe('a queue', () => {
  it('runs nothing before commit, then actions, thunks and moves in order, and signals once', () => {
    const { text, history, labels, signals } = editor()
    const queue = history.queue()
    queue.push(typing('a'), undo(), (dispatch) => dispatch(typing('b')))
    queue.push(typing('c'))
    expect([text(), queue.length]).toEqual(['', 4])
    queue.commit()
    expect([text(), labels(), signals.length]).toEqual(['bc', ['b', 'c'], 1])
    expect(() => queue.push(undo())).toThrow('cannot push to a queue that is closed')
  })

  it('rolls back to a document that it loaded', () => {
    const { text, history } = editor({ resetOn: '!' })
    const queue = history.queue()
    queue.push(
      typing('!'),
      typing('a'),
      changing(() => JSON.parse('')),
    )
    expect(queue.commit).toThrow(SyntaxError)
    expect(text()).toBe('!')
  })

  it('squashes into one step, of which alone handlers hear', () => {
    const { history, heard } = editor()
    const steps = heard('step')
    const queue = history.queue()
    queue.push(typing('a'), typing('b'))
    queue.squash('both')
    expect(steps).toMatchObject([{ step: { label: 'both', actions: [{ type: 'a' }, { type: 'b' }] } }])
  })

  it('leaves nothing when it throws half-way, or is cancelled', () => {
    const { text, history, signals, heard } = editor()
    const steps = heard('step')
    const [failing, cancelled] = [history.queue(), history.queue()]
    failing.push(
      typing('a'),
      changing(() => JSON.parse('')),
      typing('b'),
    )
    cancelled.push(typing('c'))
    expect(failing.commit).toThrow(SyntaxError)
    cancelled.cancel()
    expect([text(), history.tree(), signals, steps]).toEqual(['', [], [], []])
  })
})
