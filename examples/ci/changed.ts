// The whiteboard's reducer after an ordinary change: the shapes now keep a total of the votes cast.
import type { UnknownAction } from '@reduxjs/toolkit'
import { reducer as before, voted } from '../whiteboard/src/reducer'

const start = before(undefined, { type: 'start' })
const initialState = { ...start, shapes: { ...start.shapes, totalVotes: 0 } }

export function reducer(state = initialState, action: UnknownAction): typeof initialState {
  const next = before(state, action) as typeof initialState
  if (!voted.match(action) || next.shapes === state.shapes) return next
  return { ...next, shapes: { ...next.shapes, totalVotes: next.shapes.totalVotes + 1 } }
}
