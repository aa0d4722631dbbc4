// Everything that talks to the server.
import { getHistory } from 'redux-retrace'
import type { Note } from './reducer'
import { store } from './store'

export async function fetchNotes(): Promise<Record<string, Note>> {
  return (await fetch('/api/notes')).json()
}

async function put(id: string, note: Note): Promise<void> {
  const response = await fetch(`/api/notes/${id}`, { method: 'PUT', body: JSON.stringify(note) })
  if (!response.ok) throw new Error(await response.text())
}

const showError = (id: string, error: string) => store.dispatch({ type: 'answered', id, error })

/** Shows the new title at once. If the server refuses, that rolls back, and what was typed meanwhile stays. */
export async function rename(id: string, title: string): Promise<void> {
  showError(id, '')
  try {
    await getHistory(store, id).transaction('Rename', async ({ dispatch }) => {
      dispatch({ type: 'renamed', id, title })
      await put(id, store.getState().notes[id])
    })
  } catch (error) {
    showError(id, `Not renamed. ${(error as Error).message}`)
  }
}

/** Saves a note whenever its stack is dirty and the typing has paused. */
export async function autosave(id: string): Promise<void> {
  const history = getHistory(store, id)
  for (;;) {
    await history.until((status) => status.dirty)
    await new Promise((resolve) => setTimeout(resolve, 1000))
    const { dirty, busy } = history.status()
    if (!dirty || busy || history.inFlux()) continue
    try {
      // What is typed while this is on its way stays dirty, and goes with the next round.
      await history.save(() => put(id, store.getState().notes[id]))
      showError(id, '')
    } catch (error) {
      showError(id, `Not saved. ${(error as Error).message}`)
    }
  }
}
