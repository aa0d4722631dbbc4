import { shared, type PlainAction } from '../base'
import type { Pair } from '../delta'

export type RootReducer = (state: unknown, action: PlainAction, ...rest: unknown[]) => unknown

/** What the code that is now running asked for, on behalf of the actions that it dispatches. */
export interface Context {
  readonly unrecorded: boolean
  /** The work that they belong to, innermost last. */
  readonly owners: readonly object[]
}

/** One action on its way through the store. */
export interface Frame {
  action: PlainAction
  readonly context: Context
  /** The store's state, by which the wrapper knows that it is at this store's root. */
  root: unknown
  /** For a write: called once the reducer has taken it, before anyone else hears of it. */
  readonly landed: (() => void) | undefined
  readonly clock: (() => number) | undefined
  /** Whether its effect has been reported. */
  reported: boolean
  /** While there are taps: what the observer has diffed of that effect, so that they need not. */
  diffs: Pair[] | undefined

  // Filled in by the reducer wrapper.
  reducer: RootReducer | undefined
  reduced: boolean
  result: unknown
  duration: number
  /** The other actions of a batch that was unpacked outside the wrapper, each with the state that it met. */
  rest: { action: PlainAction; before: unknown }[] | undefined
}

/**
 * The innermost dispatch under way, in any store. Through it the wrapper reports to the middleware,
 * which Redux gives no access to the reducer.
 */
export const running = shared('running', { frame: undefined as Frame | undefined, isAside: false })

/** Calls a reducer for no store, so that the wrapper reports to none. */
export function runAside(reduce: () => unknown): unknown {
  const { frame, isAside } = running
  running.frame = undefined
  running.isAside = true
  try {
    return reduce()
  } finally {
    running.frame = frame
    running.isAside = isAside
  }
}

/** How a store began. Redux's first action passes no middleware, so the wrapper notes it by the state that it gave. */
export interface Origin {
  reducer: RootReducer
  /** The reducer's initial state, unless one was preloaded. */
  state: unknown
}

export const origins = shared('origins', new WeakMap<object, Origin>())

export function createFrame(
  action: PlainAction,
  context: Context,
  root: unknown,
  clock?: () => number,
  landed?: () => void,
): Frame {
  return {
    action,
    context,
    root,
    landed,
    clock,
    reported: false,
    diffs: undefined,
    reducer: undefined,
    reduced: false,
    result: undefined,
    duration: 0,
    rest: undefined,
  }
}

export function send(frame: Frame, next: (action: PlainAction) => unknown): unknown {
  const outer = running.frame
  running.frame = frame
  try {
    return next(frame.action)
  } finally {
    running.frame = outer
  }
}

export const ownedBy = (context: Context, owner: object): Context => ({
  ...context,
  owners: [...context.owners, owner],
})
