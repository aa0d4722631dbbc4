// Unrecorded changes that come between moves are kept one by one, with values that the state no longer has.
import { redo, undo } from 'redux-retrace'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { expect, it } from 'vitest'
import { app } from '../core/helpers'

// The change is hidden, since a file cannot hold a function.
const step = (value) => Object.defineProperty({ type: 'edit' }, 'change', { value })

function shared() {
  const { store, push, dispatch } = app({ list: [], token: 'secret-0' })
  for (const item of 'ab') dispatch(step((state) => ({ ...state, list: [...state.list, item] })))
  for (const item of 'xyz') {
    push((state) => ({ list: [item, ...state.list], token: `secret-${item}` }))
    dispatch(undo())
    dispatch(redo())
  }
  dispatch(undo())
  return store
}

it('come back from a file', () => {
  const { store, dispatch, state } = app({ list: [], token: '' })
  importHistory(store, exportHistory(shared()))
  dispatch(undo())
  expect(state()).toEqual({ list: [...'zyx'], token: 'secret-z' })
  dispatch(redo({ steps: 2 }))
  expect(state()).toEqual({ list: [...'zyxab'], token: 'secret-z' })
})

it('are redacted', () => {
  const textOf = (options?) => JSON.stringify(exportHistory(shared(), options))
  expect(textOf()).toContain('secret-x')
  expect(textOf({ redact: ['token'] })).not.toContain('secret')
})

it('meet a tuple by index after an import, as before it', () => {
  const first = app({ shape: { at: [1, 2, 3] } })
  first.dispatch(step(() => ({ shape: { at: [2, 3, 2] } })))
  first.push(() => ({ shape: { at: [2, 4, 2] } }))
  const second = app({ shape: {} })
  importHistory(second.store, exportHistory(first.store))
  for (const { dispatch, state } of [first, second]) {
    dispatch(undo())
    expect(state()).toEqual({ shape: { at: [1, 4, 3] } })
  }
})
