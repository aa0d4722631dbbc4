import type { PlainAction } from '../base'
import type { Transaction } from './pending'

export type RootReducer = (state: unknown, action: PlainAction) => unknown

/** What the code that is now running asked for, on behalf of the actions that it dispatches. */
export interface Context {
  readonly unrecorded: boolean
  /** The transactions that they belong to, innermost last. */
  readonly transactions: readonly Transaction[]
}

/** One action on its way through the store. */
export interface Frame {
  action: PlainAction
  context: Context
  /** The store's state, by which the wrapper knows that it is at this store's root. */
  root: unknown
  /** For a move: called once the reducer has taken it, before anyone else hears of it. */
  landed: (() => void) | undefined
  clock: (() => number) | undefined
  /** Whether its effect has been recorded. */
  settled: boolean

  // Filled in by the reducer wrapper.
  reducer: RootReducer | undefined
  input: unknown
  reduced: boolean
  duration: number
}

/**
 * The innermost dispatch under way, in any store. Through it the wrapper reports to the middleware,
 * which Redux gives no access to the reducer.
 */
export const running: { frame: Frame | undefined } = { frame: undefined }
