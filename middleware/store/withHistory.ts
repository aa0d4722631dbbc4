import { combineReducers, type ReducersMapObject } from 'redux'
import { isObject, refuse, type PlainAction } from '../base'
import type { HistoryAction } from './actions'
import { running, type RootReducer } from './frame'
import { applyRestore, isRoot, restoreIn, type Restore } from './restore'

type AnyReducer = (state: never, action: never) => unknown
type ActionFor<R> = R extends (state: never, action: infer A) => unknown ? A : never
type OrHistory<A> = HistoryAction extends A ? A : A | HistoryAction
type StateOf<Map> = { [Key in keyof Map]: Map[Key] extends AnyReducer ? ReturnType<Map[Key]> : never }

// As a plain function type, it would be inferred too late for `configureStore`, whose state would become `any`.
type Wrapped<R> = R extends AnyReducer
  ? HistoryAction extends ActionFor<R>
    ? R
    : (state: Parameters<R>[0], action: ActionFor<R> | HistoryAction) => ReturnType<R>
  : (
      state: StateOf<R> | Partial<StateOf<R>> | undefined,
      action: OrHistory<ActionFor<R[keyof R]>>,
    ) => StateOf<R>

/** Wraps the root reducer, or a map of reducers, so that moves can restore state. The state's shape stays. */
export function withHistory<R extends AnyReducer | { [Key in keyof R]: AnyReducer }>(reducer: R): Wrapped<R>
export function withHistory(given: unknown): unknown {
  if (typeof given !== 'function' && !isObject(given)) {
    refuse('not a reducer', given)
  }
  const reducer = (isObject(given) ? combineReducers(given as ReducersMapObject) : given) as RootReducer

  const reduce = (state: unknown, action: PlainAction, restore: Restore | undefined): unknown => {
    const restored = restore ? applyRestore(state, restore) : state
    return restore?.exact ? restored : reducer(restored, action)
  }
  const wrapped: RootReducer = (state, action) => {
    const { frame } = running
    const restore = restoreIn(action)
    if (!frame || frame.reducer || !isRoot(state, frame.root)) {
      // Wrapped round a mere slice, it must not apply a move that is meant for the root.
      const misplaced = frame && !frame.settled && restore === restoreIn(frame.action)
      return reduce(state, action, misplaced ? undefined : restore)
    }
    frame.reducer = wrapped
    frame.action = action
    frame.input = state
    const started = frame.clock?.() ?? 0
    const next = reduce(state, action, restore)
    if (frame.clock) frame.duration = frame.clock() - started
    frame.reduced = true
    return next
  }
  // Such as the `inject` of combineSlices.
  return Object.assign(wrapped, reducer)
}
