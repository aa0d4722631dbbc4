import {
  becameClean,
  becameDirty,
  clearHistory,
  clearRedo,
  formatHistory,
  goTo,
  markSaved,
  markUnsaved,
  redo,
  revert,
  statusChanged,
  undo,
} from 'redux-retrace'
import { describe, expect, it } from 'vitest'
import { app, editor, typing } from './helpers'

describe('undo and redo', () => {
  it('go one step, or up to several, in one state change', () => {
    const { type, text, dispatch, reduced } = editor()
    type('abcd')
    dispatch(undo())
    expect(text()).toBe('abc')
    reduced.length = 0
    dispatch(undo({ steps: 9 }))
    expect(text()).toBe('')
    expect(reduced.map((action) => action.type)).toEqual([undo.type])
    dispatch(redo({ steps: 2 }))
    expect(text()).toBe('ab')
  })

  it('reach no reducer when there is nowhere to go', () => {
    const { dispatch, reduced } = editor()
    reduced.length = 0
    for (const move of [undo(), redo(), revert(), goTo({ id: 0 }), undo({ steps: 0 })]) dispatch(move)
    expect(reduced).toEqual([])
  })

  it('go on while neighbouring steps are within a time', () => {
    const { type, text, dispatch, wait } = editor()
    for (const [letter, pause] of [
      ['a', 0],
      ['b', 501],
      ['c', 500],
      ['d', 100],
    ]) {
      wait(pause)
      type(letter)
    }
    dispatch(undo({ within: 500 }))
    expect(text()).toBe('a')
    dispatch(undo())
    dispatch(redo({ within: 500 }))
    expect(text()).toBe('a')
    dispatch(redo({ within: 500 }))
    expect(text()).toBe('abcd')
  })

  it('keep redo after an action that leaves the state equal in new objects', () => {
    const { set, edit, dispatch, history } = app({
      list: [{ a: 1 }, { a: 1 }],
      map: new Map([[1, {}]]),
      n: 0,
    })
    set({ n: 1 })
    dispatch(undo())
    edit(structuredClone)
    edit((state) => ({ ...state, list: [...state.list].reverse() }))
    expect(history.status()).toMatchObject({ canRedo: true, length: 1, dirty: false })
  })

  it('record nothing when the reducer throws', () => {
    const { edit, history } = editor()
    expect(() => edit(() => JSON.parse(''))).toThrow(SyntaxError)
    expect(history.status().length).toBe(0)
  })

  it("record a subscriber's action as a step of its own, in order", () => {
    const { store, type, text, dispatch, labels } = editor()
    store.subscribe(() => text() === 'a' && labels().length === 1 && type('b'))
    type('a')
    expect(labels()).toEqual(['a', 'b'])
    dispatch(undo())
    expect(text()).toBe('a')
  })

  it('leave unrecorded what a subscriber dispatches during a move', () => {
    const { store, set, state, dispatch, history } = app({ n: 0, seen: 0 })
    set({ n: 1 })
    store.subscribe(() => state().n === 0 && state().seen === 0 && set({ seen: 1 }))
    dispatch(undo())
    expect(state()).toEqual({ n: 0, seen: 1 })
    expect(history.status()).toMatchObject({ canRedo: true, dirty: false })
  })

  it('show a subscriber a status that agrees with the state', () => {
    const { store, type, text, dispatch, history } = editor()
    const seen = new Set()
    store.subscribe(() => seen.add(`${text().length} ${history.status().position}`))
    type('ab')
    dispatch(undo({ steps: 2 }))
    expect([...seen]).toEqual(['1 1', '2 2', '0 0'])
  })
})

describe('branches', () => {
  function branched(options?) {
    const tools = editor(options)
    tools.type('abc')
    tools.dispatch(undo({ steps: 2 }))
    tools.type('x')
    return tools
  }

  it('empty redo but stay reachable by id, and redo follows the last visited', () => {
    const { text, dispatch, history, labels } = branched()
    expect(history.status().canRedo).toBe(false)
    expect(history.stateAt(3)).toEqual({ text: 'abc' })
    expect(text()).toBe('ax')
    dispatch(goTo({ id: 2 }))
    expect([text(), labels()]).toEqual(['ab', ['a', 'b', 'c']])
    dispatch(goTo({ position: 0 }))
    dispatch(redo({ steps: 3 }))
    expect(text()).toBe('abc')
  })

  it('are listed with their parents', () => {
    const { history } = branched()
    expect(history.tree().map(({ id, parent }) => `${parent}>${id}`)).toEqual(['0>1', '1>2', '2>3', '1>4'])
    expect(history.steps().at(-1)).toEqual({
      id: 4,
      parent: 1,
      label: 'x',
      time: 0,
      actions: [expect.objectContaining({ type: 'x' })],
    })
  })

  it('are drawn as text, in which a label stays on its line', () => {
    const { history, dispatch } = branched()
    dispatch(markSaved())
    dispatch({ ...typing('y'), meta: { history: { label: 'two\nlines\u001b[2J' } } })
    expect(formatHistory(history).split('\n')).toEqual([
      '○ 0 start',
      '○ 1 a',
      '├─○ 2 b',
      '│ ○ 3 c',
      '○ 4 x (saved)',
      '● 5 two\\u000alines\\u001b[2J (current)',
    ])
  })

  it('go with clearRedo only if they lie ahead', () => {
    const { dispatch, history } = branched()
    dispatch(clearRedo())
    expect(history.tree()).toHaveLength(4)
    dispatch(undo())
    dispatch(clearRedo())
    expect(history.tree()).toHaveLength(1)
  })
})

it('goes to the last step at or before a time', () => {
  const { type, text, dispatch, wait } = editor()
  for (const letter of 'abc') {
    wait(10)
    type(letter)
  }
  expect([20, 29, 9, 99].map((time) => (dispatch(goTo({ time })), text()))).toEqual(['ab', 'ab', '', 'abc'])
})

describe('the limit', () => {
  it('of 3 gives three undos', () => {
    const { type, text, dispatch, history } = editor({ limit: 3 })
    type('abcde')
    dispatch(undo({ steps: 9 }))
    expect(text()).toBe('ab')
    expect(history.steps().map(({ id, parent }) => [id, parent])).toEqual([
      [3, 0],
      [4, 3],
      [5, 4],
    ])
  })

  it('is 1000 by default', () => {
    const { type, history } = editor()
    type('a'.repeat(1001))
    expect(history.status().length).toBe(1000)
  })

  it('when lowered, drops the oldest and then the far end of redo, and never moves the state', () => {
    const { type, text, dispatch, history, labels } = editor()
    type('abcde')
    dispatch(goTo({ position: 1 }))
    history.configure({ limit: 2 })
    expect([text(), labels()]).toEqual(['a', ['b', 'c']])
  })

  it('keeps as many again on other branches, and drops the oldest branch first', () => {
    const { type, dispatch, history } = editor({ limit: 2 })
    for (const letter of 'abcd') {
      type(letter)
      dispatch(undo())
    }
    expect(history.tree().map((step) => step.label)).toEqual(['b', 'c', 'd'])
  })

  it('loses the saved mark only when it can no longer be reached', () => {
    const { type, text, dispatch, history } = editor({ limit: 2 })
    type('a')
    dispatch(markSaved())
    type('bc')
    dispatch(revert())
    expect([text(), history.status().dirty]).toEqual(['a', false])
    type('xyz')
    dispatch(revert())
    expect(text()).toBe('axyz')
    dispatch(undo({ steps: 9 }))
    expect(history.status().dirty).toBe(true)
  })
})

describe('dirty', () => {
  it('after save, undo and a different edit, although the position is the same', () => {
    const { type, text, dispatch, history } = editor()
    type('ab')
    dispatch(markSaved())
    dispatch(undo())
    type('x')
    expect(history.status()).toMatchObject({ position: 2, dirty: true })
    dispatch(revert())
    expect([text(), history.status().dirty, history.tree().length]).toEqual(['ab', false, 3])
  })

  it('after markUnsaved, and as it was after clearHistory', () => {
    const { type, text, dispatch, history } = editor()
    dispatch(markUnsaved())
    expect(history.status().dirty).toBe(true)
    for (const saves of [false, true]) {
      type('a')
      if (saves) dispatch(markSaved())
      dispatch(clearHistory())
      expect(history.status()).toMatchObject({ length: 0, dirty: !saves })
    }
    expect(text()).toBe('aa')
  })

  it('is signalled when it flips, and once for a jump', () => {
    const { type, dispatch, signals } = editor()
    type('abc')
    dispatch(goTo({ position: 0 }))
    expect(signals).toEqual([
      { stack: 'main', canUndo: true, canRedo: false, dirty: true, changed: ['canUndo', 'dirty'] },
      {
        stack: 'main',
        canUndo: false,
        canRedo: true,
        dirty: false,
        changed: ['canUndo', 'canRedo', 'dirty'],
      },
    ])
    const actions = [...signals, { ...signals[0], changed: ['canRedo'] }].map(statusChanged)
    expect(
      [...actions, undo(), null].map((action) => [becameDirty(action), becameClean(action)].join()),
    ).toEqual(['true,false', 'false,true', 'false,false', 'false,false', 'false,false'])
  })
})
