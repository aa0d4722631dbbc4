import type { PlainAction } from '../base'

/** How an app wants its trace seen. The trace itself keeps the true values, which jumps need. None of it may throw. */
export interface Veil {
  /** `id` counts the actions from 1, and is 0 for the start. */
  state?(state: unknown, id: number): unknown
  action?(action: PlainAction, id: number): PlainAction
  /** Whether an action gets a row, given the state after it. */
  lists?(action: PlainAction, state: unknown): boolean
  /** Gives back the values of a file that was written through `state` and `action`. */
  revive?(value: unknown): unknown
}
