// The other options, the actions and the state in docs/from-redux-undo.md, each beside redux-undo.
import { configureStore } from '@reduxjs/toolkit'
import fc from 'fast-check'
import {
  clearHistory,
  createHistoryMiddleware,
  getHistory,
  goTo,
  redo,
  undo,
  withHistory,
} from 'redux-retrace'
import undoable, { ActionCreators, ActionTypes, groupByActionTypes, newHistory } from 'redux-undo'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { board, play, REDO, rewind, UNDO, withReduxUndo, withRetrace } from './board'

const { typed, renamed, loaded } = board.actions
const letters = (text) => [...text].map((letter) => typed(letter))
const undos = (app, text = 'abcde') => (play(app, ...letters(text)), rewind(app))

/** The page's thunk. */
const jump = (n) => (dispatch) => {
  const { position, length } = getHistory({ dispatch }).status()
  if (position + n >= 0 && position + n <= length) dispatch(goTo({ position: position + n }))
}

describe('limit', () => {
  it('counts undos, not states', () => {
    expect(undos(withReduxUndo({ limit: 3 }))).toEqual(['abcd', 'abc'])
    expect(undos(withRetrace({ limit: 2 }))).toEqual(['abcd', 'abc'])
  })

  it('is Infinity where it was 0, false or absent', () => {
    const many = 'a'.repeat(1001)
    for (const limit of [0, false, undefined])
      expect(undos(withReduxUndo({ limit }), many)).toHaveLength(1001)
    expect(undos(withRetrace({ limit: Infinity }), many)).toHaveLength(1001)
    expect(undos(withRetrace(), many)).toHaveLength(1000)
  })

  it('keeps no step at 0, and refuses false', () => {
    expect(undos(withRetrace({ limit: 0 }))).toEqual([])
    expect(() => withRetrace({ limit: false })).toThrow(/limit.*whole number/)
  })
})

describe('groupBy', () => {
  const groupBy = groupByActionTypes(typed.type)
  const titles = (app) => (play(app, ...letters('ab'), renamed('1'), renamed('2')), rewind(app, 'title'))

  it('is merge.by, with undefined for null', () => {
    expect(titles(withReduxUndo({ groupBy }))).toEqual(['1', '', ''])
    expect(titles(withRetrace({ merge: { by: (action) => groupBy(action) ?? undefined } }))).toEqual([
      '1',
      '',
      '',
    ])
  })

  it('would merge all the actions for which it returns null', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    expect(titles(withRetrace({ merge: { by: groupBy } }))).toEqual(['', ''])
  })
})

describe('a jump out of range', () => {
  const textAfter = (app, action) => play(app, ...letters('abc'), UNDO, { [app.side]: action }).text

  it('did nothing', () => {
    const { jump, jumpToPast, jumpToFuture } = ActionCreators
    for (const action of [jump(-3), jump(2), jumpToPast(-1), jumpToPast(3), jumpToPast(4), jumpToFuture(1)])
      expect(textAfter(withReduxUndo(), action)).toBe('ab')
  })

  it('goes as far as it can with `steps`', () => {
    expect(textAfter(withRetrace(), undo({ steps: 3 }))).toBe('')
    expect(textAfter(withRetrace(), redo({ steps: 2 }))).toBe('abc')
  })

  it('goes on into redo with `position`, and throws off the line', () => {
    expect(textAfter(withRetrace(), goTo({ position: 3 }))).toBe('abc')
    expect(() => textAfter(withRetrace(), goTo({ position: 4 }))).toThrow('from 0 to 3')
    expect(() => textAfter(withRetrace(), goTo({ position: -1 }))).toThrow('from 0 up')
  })
})

describe('starting afresh', () => {
  it('is resetOn for clearHistoryType', () => {
    const apps = [withReduxUndo({ clearHistoryType: 'sent' }), withRetrace({ resetOn: 'sent' })]
    for (const app of apps) {
      play(app, typed('a'), { type: 'sent' })
      expect(undos(app, 'b')).toEqual(['a'])
    }
  })

  it('is resetOn for initTypes, and a reducer that returns its initial state', () => {
    const closing = (doc, action) => board.reducer(action.type === 'closed' ? undefined : doc, action)
    for (const app of [
      withReduxUndo({ initTypes: ['closed'] }),
      withRetrace({ resetOn: 'closed' }, closing),
    ]) {
      play(app, { type: 'started' }, typed('a'), { type: 'closed' })
      expect(undos(app, 'b')).toEqual([''])
    }
  })

  it('is resetOn for ignoreInitialState', () => {
    for (const app of [withReduxUndo({ ignoreInitialState: true }), withRetrace({ resetOn: loaded })]) {
      play(app, loaded('file:'))
      expect(undos(app, 'ab')).toEqual(['file:a', 'file:'])
    }
  })
})

it('shows the reducer each move, as neverSkipReducer does', () => {
  const noting = (type) => (doc, action) =>
    action.type === type ? { ...doc, hover: 'undone' } : board.reducer(doc, action)
  const theirs = withReduxUndo({ neverSkipReducer: true }, noting(ActionTypes.UNDO))
  for (const app of [theirs, withRetrace({}, noting(undo.type))])
    expect(play(app, typed('a'), UNDO)).toMatchObject({ text: '', hover: 'undone' })
})

it('has a stack for each slice that had its own undoType', () => {
  const side = (text = '', { type, payload }) => (type === 'noted' ? text + payload : text)
  const theirs = configureStore({
    reducer: { doc: undoable(board.reducer), side: undoable(side, { undoType: 'side/undo' }) },
  })
  const history = createHistoryMiddleware({ track: ['doc'], stacks: { side: { track: ['side'] } } })
  const ours = configureStore({
    reducer: withHistory({ doc: board.reducer, side }),
    middleware: (getDefault) => getDefault().concat(history),
  })
  const edits = [{ type: 'noted', payload: 'x' }, { type: 'noted', payload: 'y' }, typed('a')]
  for (const action of [...edits, { type: 'side/undo' }]) theirs.dispatch(action)
  for (const action of [...edits, undo({ stack: 'side' })]) ours.dispatch(action)
  expect(theirs.getState()).toMatchObject({ doc: { present: { text: 'a' } }, side: { present: 'x' } })
  expect(ours.getState()).toMatchObject({ doc: { text: 'a' }, side: 'x' })
})

it('starts from the present of a stored history', () => {
  const stored = newHistory([board.getInitialState()], { ...board.getInitialState(), text: 'a' }, [])
  expect(undos(withRetrace({}, board.reducer, { doc: stored.present }), 'b')).toEqual(['a'])
})

it('has the same past, present and future after any script', () => {
  const groupBy = groupByActionTypes(typed.type)
  const index = fc.nat(5)
  const { jumpToPast, jumpToFuture } = ActionCreators
  // Each line is made from redux-undo's history, to keep an index in its range.
  const line = fc.oneof(
    {
      weight: 6,
      arbitrary: fc.constantFrom(
        () => typed('a'),
        ({ present }) => renamed(`${present.title}t`),
      ),
    },
    {
      weight: 2,
      arbitrary: fc.constantFrom(
        () => UNDO,
        () => REDO,
      ),
    },
    fc.integer({ min: -5, max: 5 }).map((n) => () => ({ theirs: ActionCreators.jump(n), ours: jump(n) })),
    index.map(
      (i) =>
        ({ past }) =>
          i < past.length ? { theirs: jumpToPast(i), ours: goTo({ position: i }) } : {},
    ),
    index.map(
      (i) =>
        ({ future }) =>
          i < future.length ? { theirs: jumpToFuture(i), ours: redo({ steps: i + 1 }) } : {},
    ),
    fc.constant(() => ({ theirs: ActionCreators.clearHistory(), ours: clearHistory() })),
  )
  const property = fc.property(fc.array(line, { maxLength: 40, size: 'max' }), (script) => {
    const theirs = withReduxUndo({ limit: 5, groupBy })
    const ours = withRetrace({ limit: 4, merge: { by: (action) => groupBy(action) ?? undefined } })
    for (const makeLine of script) {
      const next = makeLine(theirs.getState().doc)
      expect(play(ours, next)).toEqual(play(theirs, next))

      const { past, present, future } = theirs.getState().doc
      const { history } = ours
      const ids = [0, ...history.steps().map((step) => step.id)]
      expect(ids.map((id) => history.stateAt(id).doc)).toEqual([...past, present, ...future])
      expect(history.status().position).toBe(past.length)
    }
  })
  fc.assert(property, { seed: 1, numRuns: Math.max(100, Number(process.env.SEEDS ?? 0)) })
})
