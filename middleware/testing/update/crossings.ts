// Does again what a move did: takes a state across the entries of some steps, and keeps what else has changed since.
import { merge } from '../../delta'
import type { Move, Run } from '../../files'
import type { StackPaths } from '../../store'
import { takeTracked } from './paths'
import type { Timeline } from './timeline'

export class Crossings {
  /** By first entry: the states on both sides of a run when it was last crossed. A redo is exact by these. */
  private readonly sides = new Map<number, [before: unknown, after: unknown]>()

  constructor(private readonly timeline: Timeline) {}

  cross({ undone, redone }: NonNullable<Move['crossed']>, paths: StackPaths): unknown {
    let { state } = this.timeline
    for (const run of undone) state = this.across(state, run, true, paths)
    for (const run of redone) state = this.across(state, run, false, paths)
    return state
  }

  private across(state: unknown, [first, last]: Run, backwards: boolean, paths: StackPaths): unknown {
    const [before, after] = this.sides.get(first) ?? [
      this.timeline.after(first - 1),
      this.timeline.after(last),
    ]
    const [from, to] = backwards ? [after, before] : [before, after]
    const crossed = merge(from, state, takeTracked(from, to, paths))
    this.sides.set(first, backwards ? [crossed, state] : [state, crossed])
    return crossed
  }
}
