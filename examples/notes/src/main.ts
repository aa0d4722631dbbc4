import { markUnsaved } from 'redux-retrace'
import { connectDevtools } from 'redux-retrace/devtools'
import { bindShortcuts, guardUnsaved } from 'redux-retrace/dom'
import { addNote, addStacks, store } from './store'
import { fetchNotes } from './sync'
import { open, render } from './view'

const notes = await fetchNotes()
for (const [id, note] of Object.entries(notes)) addNote(id, note)

// The middleware dispatches a signal when canUndo, canRedo or dirty flips, so one subscription sees it all.
store.subscribe(() => {
  addStacks()
  render()
})
open(Object.keys(notes)[0])

connectDevtools(store, { name: 'Notes' })
bindShortcuts(store)
guardUnsaved(store)

document.querySelector<HTMLElement>('#new')!.onclick = () => {
  const id = `note-${Math.random().toString(36).slice(2, 8)}`
  addNote(id, { title: `Note ${Object.keys(store.getState().notes).length + 1}`, text: '' })
  store.dispatch(markUnsaved({ stack: id }))
  open(id)
}
