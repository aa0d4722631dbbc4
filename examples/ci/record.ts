// Records the traces in this folder again: `npx tsx examples/ci/record.ts`.
// In an app they come from real use, through the panel or `startTrace`.
import { writeFileSync } from 'node:fs'
import { configureStore, type Action } from '@reduxjs/toolkit'
import { createHistoryMiddleware, redo, undo, withHistory } from 'redux-retrace'
import { startTrace } from 'redux-retrace/trace'
import {
  added,
  deleted,
  edited,
  moved,
  newShape,
  recoloured,
  reducer,
  selected,
  voted,
} from '../whiteboard/src/reducer'

const traces: Record<string, Action[]> = {
  'add-and-arrange': [
    added(newShape({ id: 'idea', kind: 'note', text: 'New idea', x: 80, y: 320 })),
    selected('idea'),
    moved({ id: 'idea', x: 40, y: 340 }),
    moved({ id: 'idea', x: -25, y: 360 }),
    recoloured({ id: 'idea', colour: 'violet' }),
    edited({ id: 'idea', text: 'Better idea', tilt: 4 }),
    voted('idea'),
    voted('idea'),
  ],
  'delete-and-undo': [
    selected('jump'),
    deleted('jump'),
    voted('jump'),
    undo(),
    voted('jump'),
    undo(),
    redo(),
  ],
}

for (const [name, actions] of Object.entries(traces)) {
  const store = configureStore({
    reducer: withHistory(reducer),
    middleware: (getDefault) =>
      getDefault().concat(createHistoryMiddleware({ track: ['shapes'], follow: ['selection'] })),
  })
  const tracing = startTrace(store)
  for (const action of actions) store.dispatch(action)
  writeFileSync(new URL(`traces/${name}.trace.json`, import.meta.url), tracing.export())
}
