import { configureStore, type Action } from '@reduxjs/toolkit'
import { useSelector } from 'react-redux'
import { createHistoryMiddleware, withHistory } from 'redux-retrace'
import { added, deleted, moved, recoloured, reducer, type State } from './reducer'

function label(action: Action): string | undefined {
  if (added.match(action)) return `Add ${action.payload.kind}`
  if (recoloured.match(action)) return `Colour ${action.payload.colour}`
  if (moved.match(action)) return 'Move'
  if (deleted.match(action)) return 'Delete'
}

export const store = configureStore({
  reducer: withHistory(reducer),
  middleware: (getDefault) =>
    getDefault().concat(
      createHistoryMiddleware({
        track: ['shapes'],
        follow: ['selection'], // undo puts it back, but selecting is no step
        merge: { by: (action) => (moved.match(action) ? action.payload.id : undefined), idle: 1000 },
        label,
      }),
    ),
})

export const useAppSelector = useSelector.withTypes<State>()
