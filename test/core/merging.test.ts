import { endStep, markSaved, redo, undo } from 'redux-retrace'
import { expect, it } from 'vitest'
import { app, editor, typing } from './helpers'

it('takes back a quick burst at once, also in its middle', () => {
  const { type, text, dispatch, wait, history } = editor({ merge: { idle: 1000 } })
  type('A')
  wait(1000)
  expect(history.inFlux()).toBe(false)
  for (const letter of 'BCD') {
    type(letter)
    wait(999)
  }
  expect(history.inFlux()).toBe(true)
  expect(history.steps()[1]).toMatchObject({
    label: 'B',
    time: 2998,
    actions: [{ type: 'B' }, { type: 'C' }, { type: 'D' }],
  })
  dispatch(undo())
  expect(text()).toBe('A')
})

it('starts a new step at the maximum age', () => {
  const { type, wait, labels } = editor({ merge: { max: 30 } })
  for (const letter of 'abcdefg') {
    type(letter)
    wait(10)
  }
  expect(labels()).toEqual(['a', 'd', 'g'])
})

it('merges by key, never by an undefined one, and lets meta.history decide first', () => {
  const { type, dispatch, labels } = editor({
    merge: { by: (action) => (action.type === ' ' ? undefined : action.type) },
  })
  type('aab  b')
  dispatch({ ...typing('c'), meta: { history: { mergeKey: 'b' } } })
  expect(labels()).toEqual(['a', 'b', ' ', ' ', 'b'])
})

it.each([
  ['endStep', ({ dispatch }) => dispatch(endStep())],
  ['markSaved', ({ dispatch }) => dispatch(markSaved())],
  ['save', ({ history }) => void history.save(() => {})],
  ['a move', ({ dispatch }) => [dispatch(undo()), dispatch(redo())]],
  ['a checkpoint', ({ history }) => history.checkpoint().cancel()],
  ['a transaction', ({ history }) => history.transaction('nothing', () => {})],
])('does not merge across %s', (_, interrupt) => {
  const tools = editor({ merge: {} })
  tools.type('ab')
  interrupt(tools)
  expect(tools.history.inFlux()).toBe(false)
  tools.type('cd')
  expect(tools.labels()).toEqual(['a', 'c'])
})

it('drops a step that cancels out, which gives back clean and redo', () => {
  const { set, dispatch, history } = app({ n: 0 }, { merge: {} })
  set({ n: 9 })
  dispatch(undo())
  set({ n: 1 })
  set({ n: 0 })
  expect(history.status()).toMatchObject({ position: 0, dirty: false, canRedo: true })
  set({ n: 2 })
  expect(history.steps().map((step) => step.id)).toEqual([3])
})

it('keeps an unrecorded change that came in the middle of a step', () => {
  const { edit, push, dispatch, state, history } = app([], { merge: {} })
  edit((list) => [...list, 'a'])
  push((list) => [...list, 'x'])
  edit((list) => [...list, 'b'])
  expect(history.status().length).toBe(1)
  dispatch(undo())
  expect(state()).toEqual(['x'])
})

it('keeps the first and the latest actions of a merge that never ends', () => {
  const { set, dispatch, state, history } = app({ n: 0 }, { merge: {} })
  for (let n = 1; n <= 12_000; n++) set({ n }, { n })
  const { actions } = history.steps()[0]
  expect([actions.length, actions[0].n, actions.at(-1).n]).toEqual([7000, 1, 12_000])
  dispatch(undo())
  expect(state()).toEqual({ n: 0 })
})
