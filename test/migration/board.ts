// One small app, built once on redux-undo and once on this library, so that both can be given the same script.
import { createSlice } from '@reduxjs/toolkit'
import { applyMiddleware, combineReducers, legacy_createStore as createStore } from 'redux'
import { createHistoryMiddleware, getHistory, redo, undo, withHistory } from 'redux-retrace'
import { thunk } from 'redux-thunk'
import undoable, { ActionCreators } from 'redux-undo'

export const board = createSlice({
  name: 'doc',
  initialState: { text: '', title: '', x: 0, selection: '', hover: '' },
  reducers: {
    typed: (doc, { payload }) => ({ ...doc, text: doc.text + payload }),
    renamed: (doc, { payload }) => ({ ...doc, title: payload }),
    pushed: (doc, { payload }) => ({ ...doc, title: payload }),
    selected: (doc, { payload }) => ({ ...doc, selection: payload }),
    hovered: (doc, { payload }) => ({ ...doc, hover: payload }),
    dragged: (doc, { payload }) => ({ ...doc, x: payload }),
    dropped: (doc) => ({ ...doc, x: Math.round(doc.x / 10) * 10 }),
    loaded: (doc, { payload }) => ({ ...doc, text: payload }),
  },
})

export const UNDO = { theirs: ActionCreators.undo(), ours: undo() }
export const REDO = { theirs: ActionCreators.redo(), ours: redo() }

export function withReduxUndo(options = {}, reducer = board.reducer) {
  const store = createStore(combineReducers({ doc: undoable(reducer, options) }), applyMiddleware(thunk))
  return { ...store, side: 'theirs', doc: () => store.getState().doc.present }
}

export function withRetrace(options = {}, reducer = board.reducer, preloaded?) {
  const history = createHistoryMiddleware({ track: ['doc'], ...options })
  const store = createStore(withHistory({ doc: reducer }), preloaded, applyMiddleware(thunk, history))
  return { ...store, side: 'ours', doc: () => store.getState().doc, history: getHistory(store) }
}

/** A line of the script is an action, or `{ theirs, ours }` where the two differ. Returns the document. */
export function play(app, ...script) {
  for (const line of script) {
    const action = 'type' in line ? line : line[app.side]
    if (action) app.dispatch(action)
  }
  return app.doc()
}

/** One field after each undo, until undo changes nothing more. */
export function rewind(app, field = 'text') {
  const seen = []
  for (let before = app.doc(); play(app, UNDO) !== before; before = app.doc()) seen.push(app.doc()[field])
  return seen
}
