import { bindShortcuts, guardUnsaved } from 'redux-retrace/dom'
import type { Note } from './reducer'
import { addNote, store } from './store'
import { autosave, fetchNotes } from './sync'
import { open, render } from './view'

function load(id: string, note: Note) {
  addNote(id, note)
  void autosave(id)
}

const notes = await fetchNotes()
for (const [id, note] of Object.entries(notes)) load(id, note)

// The middleware dispatches a signal when canUndo, canRedo or dirty flips, so one subscription sees it all.
store.subscribe(render)
open(Object.keys(notes)[0])

document.querySelector<HTMLElement>('#new')!.onclick = () => {
  const id = `note-${Date.now()}`
  load(id, { title: `Note ${Object.keys(store.getState().notes).length + 1}`, text: '' })
  open(id)
}

bindShortcuts(store)
guardUnsaved(store)
