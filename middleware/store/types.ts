import type { PlainAction } from '../base'
import type { Pair } from '../delta'
import type { Codecs } from '../delta'
import type { Frame } from './frame'

export interface StoreApi {
  dispatch(action: unknown): unknown
  getState(): unknown
}

/** What became of an action in a stack whose part it may have changed. */
export type Outcome = 'step' | 'merged' | 'no change' | 'ignored' | 'transaction' | 'reset'

/** One action that reached the reducer, or a change that none made (`replaceReducer`). */
export interface Tapped {
  action: PlainAction | undefined
  before: unknown
  after: unknown
  /** The reducer's time by `driver.clock`. */
  duration: number
  /** By stack. One that is missing had no part in the change. */
  outcomes: Map<string, Outcome>
  /** For `diff`: the parts of the change that have been diffed already. */
  diffs?: Pair[]
  /** What the reducer threw. The state is then as it was. */
  error?: unknown
}

/** Hears of each change first, and may say in `outcomes` what became of it. */
export interface Observer {
  readonly codecs?: Codecs
  see(before: unknown, after: unknown, frame?: Frame, outcomes?: Map<string, Outcome>): void
  /** The outermost operation is over. */
  idle(): void
  report(error: unknown): void
  now(): number
}
