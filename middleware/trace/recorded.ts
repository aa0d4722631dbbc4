import type { Delta } from '../delta'
import type { WrittenEntry } from '../files'
import type { Outcome, Passage, Restore, Tapped } from '../store'

/** One entry of a trace in memory. */
export interface Recorded extends WrittenEntry {
  /** Counts up from the first entry that there ever was. */
  readonly index: number
  readonly time: number
  /** `NaN` if the action came before the trace. */
  readonly duration: number
  readonly outcomes: ReadonlyMap<string, Outcome>
  /** From the whole state before to the one after. */
  readonly delta: Delta | undefined
  /** What a move restored. The action itself is kept without it. */
  readonly restore: Restore | undefined
  readonly passage: Passage | undefined
  readonly callStack: string | undefined
  /** Present if the reducer threw, and so changed nothing. */
  readonly threw: { error: unknown } | undefined
  /** The app wants no row for it. */
  readonly unlisted: boolean
  /** The secrets that it put into the state. */
  brought: readonly unknown[] | undefined
}

/** What happened in a store before its trace began. */
export interface Earlier {
  start: unknown
  taps: (Omit<Tapped, 'duration' | 'outcomes'> & { time: number })[]
}
