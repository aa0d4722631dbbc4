import { combineReducers, type ReducersMapObject } from 'redux'
import { isObject, refuse, type HistoryAction, type PlainAction } from '../base'
import { origins, running, type RootReducer } from './frame'
import { applyRestore, isRoot, restoreIn } from './restore'
import { checkWrapper } from './warnings'

type AnyReducer = (state: never, action: never, ...rest: never[]) => unknown
type ActionFor<R> = R extends (state: never, action: infer A, ...rest: never[]) => unknown ? A : never
type RestOf<R> = R extends (state: never, action: never, ...rest: infer Rest) => unknown ? Rest : []
type OrHistory<A> = HistoryAction extends A ? A : A | HistoryAction
type StateOf<Map> = { [Key in keyof Map]: Map[Key] extends AnyReducer ? ReturnType<Map[Key]> : never }

// As a plain function type, it would be inferred too late for `configureStore`, whose state would become `any`.
type Wrapped<R> = R extends AnyReducer
  ? HistoryAction extends ActionFor<R>
    ? R
    : (state: Parameters<R>[0], action: ActionFor<R> | HistoryAction, ...rest: RestOf<R>) => ReturnType<R>
  : (
      state: StateOf<R> | Partial<StateOf<R>> | undefined,
      action: OrHistory<ActionFor<R[keyof R]>>,
    ) => StateOf<R>

/** Wraps the root reducer, or a map of reducers, so that moves can restore state. The state's shape stays. */
export function withHistory<R extends AnyReducer | { [Key in keyof R]: AnyReducer }>(reducer: R): Wrapped<R>
export function withHistory(given: unknown, options?: unknown): unknown {
  if (typeof given !== 'function' && !isObject(given)) {
    refuse('not a reducer', given)
  }
  const reducer = (isObject(given) ? combineReducers(given as ReducersMapObject) : given) as RootReducer
  let check: ((action: PlainAction) => void) | undefined
  try {
    if (process.env.NODE_ENV !== 'production') check = checkWrapper(options)
  } catch {
    // No bundler has filled in NODE_ENV, and this is not Node.
  }

  const wrapped: RootReducer = (state, action, ...rest) => {
    check?.(action)
    const { frame } = running
    const isFirst = !!frame && !frame.reducer && isRoot(state, frame.root)
    const isNext = !!frame?.reduced && !frame.reported && frame.reducer === wrapped && state === frame.result
    let restore = restoreIn(action)
    if (isFirst) {
      frame.reducer = wrapped
      frame.action = action
    } else if (isNext) (frame.rest ??= []).push({ action, before: state })
    // Wrapped round a mere slice, it must not apply a move that is meant for the root.
    else if (frame && !frame.reported && restore === restoreIn(frame.action)) restore = undefined

    const started = frame?.clock?.() ?? 0
    const restored = restore ? applyRestore(state, restore) : state
    const next = restore?.exact ? restored : reducer(restored, action, ...rest)
    if (isFirst || isNext) {
      if (frame.clock) frame.duration = frame.clock() - started
      frame.reduced = true
      frame.result = next
    } else if (String(action.type).startsWith('@@redux/INIT') && isObject(next))
      origins.set(next, { reducer: wrapped, state: state === undefined ? next : undefined })
    return next
  }
  // Such as the `inject` of combineSlices.
  return Object.assign(wrapped, reducer)
}
