// Unrecorded changes that come between moves are kept one by one, with values that the state no longer has.
import { redo, undo } from 'redux-retrace'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { expect, it } from 'vitest'
import { app } from '../core/helpers'

function shared() {
  const { store, push, dispatch } = app({ list: [], token: 'secret-0' })
  for (const item of 'ab') {
    // Hidden, since a file cannot hold a function.
    const value = (state) => ({ ...state, list: [...state.list, item] })
    dispatch(Object.defineProperty({ type: item }, 'change', { value }))
  }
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
