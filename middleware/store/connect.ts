// Finds a store's middleware from nothing but its `dispatch`.
import { refuse } from '../base'
import { MAIN, PREFIX } from './actions'
import type { Core } from './core'
import { handleOf } from './handle'
import type { DefaultDispatch, History } from './types'

/** A store, a thunk's or listener's API, or anything else with the store's `dispatch`. */
export interface HasDispatch {
  dispatch(action: never): unknown
}

export const CONNECT = `${PREFIX}connect`
/** Under a symbol, where checks for serialisable actions do not look. */
export const REPLY = Symbol.for('redux-retrace/reply')

const cores = new WeakMap<object, Core>()

export function getCore(store: HasDispatch): Core {
  const dispatch = store?.dispatch
  if (typeof dispatch !== 'function') refuse('not a store', store)
  if (!cores.has(dispatch))
    store.dispatch({ type: CONNECT, [REPLY]: (core: Core) => cores.set(dispatch, core) } as never)
  return cores.get(dispatch) ?? refuse('no middleware')
}

type StateOf<Store> = Store extends { getState(): infer State } ? State : unknown
type DispatchOf<Store extends HasDispatch> = Store['dispatch'] & DefaultDispatch

/** The handle of a stack, always the same one. No reducer or subscriber notices the call. */
export function getHistory<Store extends HasDispatch>(
  store: Store,
  stack: string = MAIN,
): History<StateOf<Store>, DispatchOf<Store>> {
  const core = getCore(store)
  return handleOf(core, core.stack(stack)) as History<StateOf<Store>, DispatchOf<Store>>
}
