import { getHistory, redo, undo } from 'redux-retrace'
import { startColleague } from './colleague'
import { store } from './store'
import { rename } from './sync'

const tabs = document.querySelector<HTMLElement>('#tabs')!
const title = document.querySelector<HTMLInputElement>('#title')!
const error = document.querySelector<HTMLElement>('#error')!
const editor = document.querySelector<HTMLElement>('#editor')!
const text = document.querySelector<HTMLTextAreaElement>('#text')!
const saved = document.querySelector<HTMLElement>('#saved')!
const colleague = document.querySelector<HTMLInputElement>('#colleague')!
const undoButton = document.querySelector<HTMLButtonElement>('#undo')!
const redoButton = document.querySelector<HTMLButtonElement>('#redo')!

const openId = () => store.getState().open

export function open(id: string): void {
  store.dispatch({ type: 'opened', id })
  restoreCaret()
  text.focus()
}

function restoreCaret(): void {
  const caret = store.getState().carets[openId()] ?? text.value.length
  text.setSelectionRange(caret, caret)
}

// The stack follows the caret, so undo puts it back where it was before the edit.
text.onbeforeinput = () => store.dispatch({ type: 'caretMoved', id: openId(), caret: text.selectionEnd })
text.addEventListener('input', (event) => {
  const { inputType = '' } = event as InputEvent
  store.dispatch({ type: 'typed', id: openId(), text: text.value, caret: text.selectionEnd, inputType })
})

title.onkeydown = (event) => {
  if (event.key !== 'Enter' || event.isComposing) return
  event.preventDefault()
  text.focus()
}
title.onblur = () => {
  const { notes, open } = store.getState()
  if (title.value.trim() !== notes[open].title) void rename(store, open, title.value.trim())
}

for (const [button, move] of [
  [undoButton, undo],
  [redoButton, redo],
] as const) {
  button.onclick = () => {
    store.dispatch(move({ stack: openId() }))
    text.focus()
  }
}

let stopColleague: (() => void) | undefined
colleague.onchange = () => {
  stopColleague?.()
  stopColleague = colleague.checked ? startColleague() : undefined
}

function addTab(id: string): Element {
  const tab = tabs.appendChild(document.createElement('button'))
  tab.onclick = () => open(id)
  getHistory(store, id).on('move', restoreCaret)
  return tab
}

export function render(): void {
  const { notes, errors, open } = store.getState()
  Object.entries(notes).forEach(([id, note], index) => {
    const tab = tabs.children[index] ?? addTab(id)
    if (tab.textContent !== note.title) tab.textContent = note.title
    tab.ariaCurrent = String(id === open)
  })

  editor.dataset.historyStack = open // this sends the shortcuts to the open note's stack
  error.textContent = errors[open] ?? ''
  if (document.activeElement !== title) title.value = notes[open].title
  if (text.value !== notes[open].text) {
    // A new value sends the caret to the end, and a colleague's typing must not move yours.
    const { selectionStart, selectionEnd, selectionDirection } = text
    text.value = notes[open].text
    text.setSelectionRange(selectionStart, selectionEnd, selectionDirection)
  }

  const { canUndo, canRedo, dirty } = getHistory(store, open).status()
  undoButton.disabled = !canUndo
  redoButton.disabled = !canRedo
  saved.dataset.dirty = String(dirty)
  saved.textContent = dirty ? 'Unsaved' : 'Saved'
}
