// Runs recorded actions through a reducer, with no store.
import type { PlainAction } from '../base'
import { get, kindOf, NONE, patch } from '../delta'
import { restoreIn, runAside } from '../store'

/** Any root reducer, wrapped in `withHistory` or not. */
export type AnyReducer<State = unknown> = (state: never, action: never) => State

/** What a new store sends its reducer. */
export const INIT: PlainAction = { type: '@@retrace/init' }

/** A move as the app dispatched it. */
export function withoutRestore(action: PlainAction): PlainAction {
  if (!restoreIn(action)) return action
  const meta: Record<string, unknown> = { ...(action.meta as object) }
  const plain: PlainAction = { ...action, meta }
  delete meta.retrace
  if (Object.keys(meta).length === 0) delete plain.meta
  return plain
}

/** Does what `withHistory` does for a move, and what redux-persist does round the root reducer. */
export function runAction(reducer: AnyReducer, state: unknown, action: PlainAction): unknown {
  const delta = restoreIn(action)?.delta
  const restored = delta ? patch(state, [delta]) : state
  const dispatched = withoutRestore(action) as never
  if (kindOf(restored) !== 'object' || get(restored as object, '_persist') === NONE)
    return runAside(() => reducer(restored as never, dispatched))
  const { _persist, ...rest } = restored as Record<string, unknown>
  return { ...(runAside(() => reducer(rest as never, dispatched)) as object), _persist }
}
