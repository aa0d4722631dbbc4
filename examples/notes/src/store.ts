import { applyMiddleware, legacy_createStore as createStore, type Action } from 'redux'
import { createHistoryMiddleware, getHistory, withHistory } from 'redux-retrace'
import { persistHistory } from 'redux-retrace/persist'
import { reducer, type Note, type NoteAction } from './reducer'
import { autosave } from './sync'

// `main` tracks nothing: every note brings a stack of its own.
export const store = createStore(
  withHistory(reducer),
  applyMiddleware(autosave, createHistoryMiddleware({ track: [] })),
)

// Notes and their histories outlast a reload. Another browser tab's changes come in when this one is shown or saves.
persistHistory(store, { storage: localStorage, key: 'notes' })

export function addNote(id: string, note: Note): void {
  if (!store.getState().notes[id]) store.dispatch({ type: 'loaded', id, note })
  addStacks()
}

/** A note may also come from the storage, or from another browser tab. */
export function addStacks(): void {
  const history = getHistory(store)
  for (const id of Object.keys(store.getState().notes)) {
    if (history.stackNames().includes(id)) continue
    history.addStack(id, {
      track: [['notes', id]],
      follow: [['carets', id]],
      text: [['notes', id, 'text']], // undo takes back your words, and leaves a colleague's
      merge: { by: wordAtCaret, idle: 1000 },
    })
  }
}

/** Keys with the same answer share a step. So a new word starts one, and so does turning to delete. */
function wordAtCaret(action: Action): string | undefined {
  const edit = action as NoteAction
  if (edit.type !== 'typed' || /Paste|Cut|Drop/.test(edit.inputType)) return
  const words = edit.text.slice(0, edit.caret).match(/\S+/g)?.length ?? 0
  return `${edit.inputType.startsWith('delete') ? 'delete' : 'insert'} in word ${words}`
}
