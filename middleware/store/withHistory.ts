import { combineReducers, type ReducersMapObject } from 'redux'
import type { HistoryAction } from './actions'
import { fail, isObject, show } from './errors'
import { running, type RootReducer } from './frame'
import { applyRestore, isRoot, restoreIn } from './restore'

type AnyReducer = (state: never, action: never) => unknown
type ActionFor<R> = R extends (state: never, action: infer A) => unknown ? A : never
type StateOf<Map extends Record<string, AnyReducer>> = { [Key in keyof Map]: ReturnType<Map[Key]> }
type OrHistory<A> = HistoryAction extends A ? A : A | HistoryAction

/** Wraps the root reducer, or a map of reducers, so that moves can restore state. The state's shape stays. */
export function withHistory<R extends AnyReducer>(
  reducer: R,
): HistoryAction extends ActionFor<R>
  ? R
  : (state: Parameters<R>[0], action: ActionFor<R> | HistoryAction) => ReturnType<R>
export function withHistory<Map extends Record<string, AnyReducer>>(
  reducers: Map,
): (
  state: StateOf<Map> | Partial<StateOf<Map>> | undefined,
  action: OrHistory<ActionFor<Map[keyof Map]>>,
) => StateOf<Map>
export function withHistory(given: unknown): unknown {
  if (typeof given !== 'function' && !isObject(given)) {
    fail(`withHistory takes a reducer or an object of reducers, but got ${show(given)}.`)
  }
  const reducer = (isObject(given) ? combineReducers(given as ReducersMapObject) : given) as RootReducer

  const wrapped: RootReducer = (state, action) => {
    const { frame } = running
    const restore = restoreIn(action)
    if (!frame || frame.reducer || !isRoot(state, frame.root)) {
      // Wrapped round a mere slice, it must not apply a move that is meant for the root.
      const misplaced = frame && !frame.settled && restore === restoreIn(frame.action)
      return reducer(restore && !misplaced ? applyRestore(state, restore) : state, action)
    }
    frame.reducer = wrapped
    frame.action = action
    frame.input = state
    const started = frame.clock?.() ?? 0
    const next = reducer(restore ? applyRestore(state, restore) : state, action)
    if (frame.clock) frame.duration = frame.clock() - started
    frame.reduced = true
    return next
  }
  // Such as the `inject` of combineSlices.
  return Object.assign(wrapped, reducer)
}
