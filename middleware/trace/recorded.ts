import type { Delta } from '../delta'
import type { WrittenEntry } from '../files'
import type { Outcome, Passage, Restore } from '../store'

/** One entry of a trace in memory. */
export interface Recorded extends WrittenEntry {
  /** Counts up from the first entry that there ever was. */
  readonly index: number
  readonly time: number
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
  /** The secrets that it put into the state. */
  brought: readonly unknown[] | undefined
}
