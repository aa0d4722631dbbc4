// Takes a state across steps while keeping the unrecorded changes in it.
//
// A step's delta fits the state that it was recorded on. The "gap" is the list of deltas that lead from the
// actual state to that recorded one. A step that the gap does not meet is applied as it is; one that it only
// displaces is shifted past it. Any other is merged, and recorded again from what that really did, so that the
// way back is exact. In each case the step now fits the actual state, and the gap becomes drift of the branches
// that leave the route. Holds are carried along like the gap, and left with the steps that come next.
import {
  chain,
  commute,
  diff,
  Footprint,
  mergeStep,
  patch,
  reaches,
  type Hold,
  type Delta,
  type DeltaOptions,
} from '../delta'
import { routeBetween } from './route'
import { firstOf, footprintOf, isShortcut, lastOf, type Leg } from './shortcuts'
import type { Step } from './step'
import type { Tree } from './tree'

/** Up to so many unrecorded changes are kept one by one. Working out their net change takes a copy and a diff. */
const MAX_CHAINED = 8

/** The state after a step as it was recorded: `state`, with `lag` taken back. */
export interface Anchor {
  state: unknown
  /** An undo leaves it unapplied, since the next move can go on from the delta without a second copy of the state. */
  lag?: Delta
}

export const stateOf = ({ state, lag }: Anchor): unknown => (lag ? patch(state, [lag], true) : state)

export interface Place {
  /** The actual tracked state. */
  state: unknown
  anchor: Anchor
}

export function cross(
  tree: Tree,
  legs: Leg[],
  backwards: boolean,
  start: Place,
  options: DeltaOptions,
  conflicts: unknown[][],
): Place {
  if (legs.length === 0) return start
  let state = start.state
  let unapplied: Delta[] = []
  let gap: Delta[] = []
  let footprint = new Footprint()
  let holds: readonly Hold[] = []

  const actual = (): unknown => {
    if (unapplied.length > 0) state = patch(state, unapplied, backwards)
    unapplied = []
    return state
  }
  const recorded = (): unknown => patch(actual(), gap, backwards)
  const towards = (from: unknown, to: unknown): Delta | undefined =>
    backwards ? diff(to, from, options) : diff(from, to, options)
  const widenGap = (delta: Delta | undefined): void => {
    if (!delta) return
    gap.push(delta)
    footprint.add(delta)
  }
  const measureGap = (anchor: unknown): void => {
    gap = []
    footprint = new Footprint()
    widenGap(towards(state, anchor))
  }

  const shiftPastGap = (step: Step, delta: Delta): boolean => {
    const shifted = [...gap]
    for (let index = gap.length - 1; index >= 0; index--) {
      const swapped = commute(gap[index], delta, backwards, options)
      if (!swapped) return false
      ;[delta, shifted[index]] = swapped
    }
    gap = shifted
    unapplied.push((tree.edit(step).delta = delta))
    return true
  }
  const reachesHold = (delta: Delta | undefined): boolean =>
    holds.length > 0 && !!delta && holds.some(({ path }) => reaches(delta, path, options))
  const apply = (step: Step): void => {
    const { delta } = step
    if (!delta) return
    if (!reachesHold(delta)) {
      if (gap.length === 0 || !footprint.meets(delta)) return void unapplied.push(delta)
      if (shiftPastGap(step, delta)) return
    }
    if (gap.length > 1) {
      // Deltas in the gap may cancel each other out.
      measureGap(recorded())
      return apply(step)
    }
    const base = recorded()
    const target = patch(base, [delta], backwards)
    const merged = mergeStep(base, state, target, options, holds)
    for (const path of merged.conflicts) conflicts.push(path)
    holds = merged.holds
    tree.edit(step).delta = towards(state, merged.state)
    state = merged.state
    measureGap(target)
  }
  const takeNotes = (step: Step): void => {
    const { extras } = step
    if (!extras?.holds && !extras?.conflicts) return
    holds = holds.concat(extras.holds ?? [])
    conflicts.push(...(extras.conflicts ?? []))
    tree.edit(step).extras = { ...extras, holds: undefined, conflicts: undefined }
  }
  const leaveHolds = (step: Step): void => {
    if (step.parent)
      tree.edit(step).extras = { ...step.extras, holds: holds.concat(step.extras?.holds ?? []) }
  }
  const absorbDrift = (step: Step): void => {
    widenGap(step.drift)
    if (step.drift) tree.edit(step).drift = undefined
  }
  const rebaseChildren = (step: Step, onRoute: Step | undefined): void => {
    if (gap.length === 0) return
    for (let child = step.next; child; child = child.sibling) {
      if (child === onRoute) continue
      const before = patch(recorded(), child.drift ? [child.drift] : [])
      tree.edit(child).drift = diff(state, before, options)
    }
  }

  const crossLeg = (leg: Leg, childOnRoute: Step | undefined): void => {
    if (isShortcut(leg) && (gap.some((delta) => footprintOf(leg).meets(delta)) || reachesHold(leg.delta))) {
      const { undone: steps } = routeBetween(leg.last, leg.first.parent!)
      for (const step of backwards ? steps : steps.reverse())
        crossLeg(step, step === leg.last ? childOnRoute : step.next)
      return
    }
    if (!isShortcut(leg)) takeNotes(leg)
    if (backwards) rebaseChildren(lastOf(leg), childOnRoute)
    else absorbDrift(firstOf(leg))
    // Straight after an undo these two cancel out, and the redo must be exact.
    if (!backwards && leg === legs[0] && gap.length > 1) measureGap(recorded())
    if (!isShortcut(leg)) apply(leg)
    else if (leg.delta) unapplied.push(leg.delta)
    if (backwards) absorbDrift(firstOf(leg))
    else rebaseChildren(lastOf(leg), childOnRoute)
  }

  // The step just below the top of the route.
  const first = firstOf(legs[backwards ? legs.length - 1 : 0])
  const { anchor } = start
  // A redo that meets the state as the undo left it has no gap: the step's drift is that very lag.
  const retraces = !backwards && !!anchor.lag && anchor.lag === first.drift && anchor.state === state
  const recordedTop = backwards || retraces ? undefined : stateOf(anchor)
  if (retraces) tree.edit(first).drift = undefined
  else measureGap(backwards ? anchor.state : recordedTop)
  if (backwards) widenGap(anchor.lag)
  legs.forEach((leg, index) => {
    const below = legs[backwards ? index - 1 : index + 1]
    crossLeg(leg, below && firstOf(below))
  })

  if (holds.length > 0 && backwards) leaveHolds(first.parent!)
  else if (holds.length > 0)
    for (let child = lastOf(legs.at(-1)!).next; child; child = child.sibling) leaveHolds(child)

  // The step at the top of the route stays as it was recorded, so the gap becomes drift just below it.
  const driftAtTop = (): Delta | undefined => {
    if (!backwards) return retraces ? anchor.lag : diff(recordedTop, start.state, options)
    const chained = chain([...gap].reverse())
    return gap.length > 1 && partsIn(chained!) > MAX_CHAINED ? diff(recorded(), state, options) : chained
  }
  const drift = driftAtTop()
  if (drift) tree.edit(first).drift = drift
  return { state: actual(), anchor: { state, lag: backwards ? drift : undefined } }
}

const partsIn = (delta: Delta): number =>
  delta.kind === 'chain' ? delta.deltas.reduce((sum, part) => sum + partsIn(part), 0) : 1
