// A trace run again, through the present reducer and perhaps without some actions. No store or record is touched.
import { merge, patch, type Codecs, type Delta } from '../delta'
import { firstDifference, runAction } from '../files'
import type { RootReducer } from '../store'
import type { Recorder } from '../trace'
import { messageOf } from './describe'

/** One state in this many is kept, so that scrubbing back does not start from the beginning. */
const KEPT_EVERY = 50

export class WhatIf {
  private difference: { index: number; path: unknown[]; error?: string } | undefined
  private readonly kept = new Map<number, unknown>()

  constructor(
    private readonly trace: Recorder,
    private readonly reducer: RootReducer,
    readonly skipped: ReadonlySet<number>,
    /** The entries before this one are known to come out as recorded. */
    private agreed: number,
    private readonly codecs?: Codecs,
  ) {
    // Now, before the trace drops what is to be run again.
    void this.differs
  }

  /** The first entry after which the state is not the recorded one. */
  get differs(): WhatIf['difference'] {
    const { trace, codecs } = this
    for (
      let index = Math.max(this.agreed, trace.first);
      !this.difference && index < trace.end;
      this.agreed = ++index
    ) {
      const before = trace.stateAt(index - 1)
      try {
        const state = this.run(index, before)
        const found = firstDifference(trace.stateAt(index), state, { codecs })
        if (found) this.difference = { index, path: found.path }
      } catch (error) {
        this.difference = { index, path: [], error: messageOf(error) }
      }
    }
    return this.difference
  }

  stateAt(wanted: number): unknown {
    const first = this.differs?.index
    if (first === undefined || wanted < first) return this.trace.stateAt(wanted)
    let index = wanted
    while (index >= first && !this.kept.has(index)) index--
    let state = index < first ? this.trace.stateAt(index) : this.kept.get(index)
    while (++index <= wanted) {
      try {
        state = this.run(index, state)
      } catch {
        // As in a store, a reducer that throws changes nothing.
      }
      if (index % KEPT_EVERY === 0) this.kept.set(index, state)
    }
    return state
  }

  private run(index: number, state: unknown): unknown {
    if (this.skipped.has(index)) return state
    const { action, delta, restore, unchecked, threw } = this.trace.at(index)!
    if (threw) {
      try {
        // The reducer may have been mended since.
        return runAction(this.reducer, state, action)
      } catch {
        return state
      }
    }
    // What no reducer did, such as a move, is carried over from the recorded states.
    const carry = (change: Delta | undefined): unknown => {
      if (!change) return state
      const before = this.trace.stateAt(index - 1)
      return merge(before, state, patch(before, [change]))
    }
    return unchecked ? carry(delta) : runAction(this.reducer, carry(restore?.delta), action)
  }
}
