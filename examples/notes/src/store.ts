import { applyMiddleware, legacy_createStore as createStore, type Action } from 'redux'
import { createHistoryMiddleware, getHistory, withHistory } from 'redux-retrace'
import { reducer, type Note, type NoteAction } from './reducer'
import { autosave } from './sync'

// `main` tracks nothing: every note brings a stack of its own.
export const store = createStore(
  withHistory(reducer),
  applyMiddleware(autosave, createHistoryMiddleware({ track: [] })),
)

export function addNote(id: string, note: Note): void {
  store.dispatch({ type: 'loaded', id, note })
  getHistory(store).addStack(id, {
    track: [['notes', id]],
    follow: [['carets', id]],
    merge: { by: wordAtCaret, idle: 1000 },
  })
}

/** Keys with the same answer share a step. So a new word starts one, and so does turning to delete. */
function wordAtCaret(action: Action): string | undefined {
  const edit = action as NoteAction
  if (edit.type !== 'typed' || /Paste|Cut|Drop/.test(edit.inputType)) return
  const words = edit.text.slice(0, edit.caret).match(/\S+/g)?.length ?? 0
  return `${edit.inputType.startsWith('delete') ? 'delete' : 'insert'} in word ${words}`
}
