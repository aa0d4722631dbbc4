// Does again what a move did: takes a state across the entries of some steps, and keeps what else has changed since.
import { mergeStep } from '../../delta'
import type { Move, Run } from '../../files'
import type { Part } from './paths'
import type { Timeline } from './timeline'

export class Crossings {
  /** By first entry: the states on both sides of a run when it was last crossed. A redo is exact by these. */
  private readonly sides = new Map<number, [before: unknown, after: unknown]>()

  constructor(private readonly timeline: Timeline) {}

  cross({ undone, redone }: NonNullable<Move['crossed']>, part: Part): unknown {
    let { state } = this.timeline
    for (const run of undone) state = this.across(state, run, true, part)
    for (const run of redone) state = this.across(state, run, false, part)
    return state
  }

  private across(state: unknown, [first, last]: Run, backwards: boolean, part: Part): unknown {
    const [before, after] = this.sides.get(first) ?? [
      this.timeline.after(first - 1),
      this.timeline.after(last),
    ]
    const [from, to] = backwards ? [after, before] : [before, after]
    const crossed = mergeStep(from, state, part.tracked(from, to), {
      ...part.paths,
      codecs: part.codecs,
    }).state
    this.sides.set(first, backwards ? [crossed, state] : [state, crossed])
    return crossed
  }
}
