// What the hook leaves for the page script, which arrives later and takes over the functions of each slot.
import type { Store } from 'redux'

/** The window's list of slots. The page script replaces its `push`. */
export const SLOTS = Symbol.for('redux-retrace/slots')
/** The event by which the hook asks the content script for the page script. */
export const WANTED = 'retrace'

/** The options of Redux DevTools, as the app gave them. Nothing about them is checked. */
export type Config = Record<string, unknown>
export type Reducer = (state: unknown, action: never) => unknown

/**
 * A connection notes each call. A store notes `dispatch`, `replaceReducer` and `threw`, each with the action and the
 * state before, and the last with the reducer's error.
 */
export type Call = [name: string, ...args: unknown[]]

export interface Slot {
  config: Config
  /** What happened before the page script came. */
  log: [time: number, ...Call][]
  /** The log was full, and some calls before its last are missing. */
  hasGap?: boolean
  /** Returns true if Redux DevTools is not to hear of the call. */
  note(...call: Call): unknown
  listeners: Set<(message?: object) => void>
}

export interface StoreSlot extends Slot, Pick<Store, 'getState'> {
  /** The store that the enhancer was given, and the one that it made. */
  inner: Store
  own: Store
  /** With all the app's middleware. Only the compose function gets to see it. */
  outer?: Store
  reducer: Reducer
  /** Runs in the reducer's place. */
  wrapped?: Reducer
  dispatch(action: unknown): unknown
}
