// Everything that talks to the server.
import type { Middleware, MiddlewareAPI } from 'redux'
import { becameDirty, getHistory } from 'redux-retrace'
import type { Note, State } from './reducer'

type Store = { dispatch: MiddlewareAPI['dispatch']; getState(): State }

export async function fetchNotes(): Promise<Record<string, Note>> {
  return (await fetch('/api/notes')).json()
}

async function put(id: string, { notes }: State): Promise<void> {
  const response = await fetch(`/api/notes/${id}`, { method: 'PUT', body: JSON.stringify(notes[id]) })
  if (!response.ok) throw new Error(await response.text())
}

/** Shows the new title at once. If the server refuses, that rolls back, and what was typed meanwhile stays. */
export async function rename(store: Store, id: string, title: string): Promise<void> {
  store.dispatch({ type: 'answered', id, error: '' })
  try {
    await getHistory(store, id).transaction('Rename', async ({ dispatch, getState }) => {
      dispatch({ type: 'renamed', id, title })
      await put(id, getState())
    })
  } catch (error) {
    store.dispatch({ type: 'answered', id, error: `Not renamed. ${(error as Error).message}` })
  }
}

export const autosave: Middleware<object, State> = (store) => (next) => (action) => {
  if (becameDirty(action)) void saveUntilClean(store, action.payload.stack)
  return next(action)
}

const saving = new Set<string>()

async function saveUntilClean(store: Store, id: string): Promise<void> {
  if (saving.has(id)) return
  saving.add(id)
  const history = getHistory(store, id)
  // What is typed while a save is on its way stays dirty, and goes with the next round.
  while (history.status().dirty) {
    await new Promise((resolve) => setTimeout(resolve, 1000))
    const { dirty, busy } = history.status()
    if (!dirty || busy || history.inFlux()) continue // undone, being renamed, or in mid-word
    await history
      .save((state) => put(id, state))
      .catch((error: Error) => store.dispatch({ type: 'answered', id, error: `Not saved. ${error.message}` }))
  }
  saving.delete(id)
  if (store.getState().errors[id]?.startsWith('Not saved'))
    store.dispatch({ type: 'answered', id, error: '' })
}
