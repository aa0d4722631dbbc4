// Takes a state across steps while keeping the unrecorded changes in it.
//
// A step's delta fits the state that it was recorded on. The "gap" is the list of deltas that lead from the
// actual state to that recorded one. A step that the gap does not meet is applied as it is. Any other is merged,
// and recorded again from what that really did, so that the way back is exact. Either way the step now fits
// the actual state, and the gap becomes drift of the branches that leave the route.
import { diff, Footprint, merge, patch, type Delta, type ItemKey } from '../delta'
import type { Step } from './step'
import type { Tree } from './tree'

export interface Place {
  /** The actual tracked state. */
  state: unknown
  /** The state after the step at this place, as recorded. */
  anchor: unknown
}

export function cross(
  tree: Tree,
  steps: Step[],
  backwards: boolean,
  start: Place,
  itemKey: ItemKey,
  conflicts: unknown[][],
): Place {
  if (steps.length === 0) return start
  let state = start.state
  let unapplied: Delta[] = []
  let gap: Delta[] = []
  let footprint = new Footprint()

  const actual = (): unknown => {
    state = patch(state, unapplied, backwards)
    unapplied = []
    return state
  }
  const recorded = (): unknown => patch(actual(), gap, backwards)
  const towards = (from: unknown, to: unknown): Delta | undefined =>
    backwards ? diff(to, from, itemKey) : diff(from, to, itemKey)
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
  const meetsGap = (delta: Delta): boolean => gap.length > 0 && footprint.meets(delta)

  const apply = (step: Step): void => {
    const { delta } = step
    if (!delta) return
    // Deltas in the gap may cancel each other out.
    if (gap.length > 1 && meetsGap(delta)) measureGap(recorded())
    if (!meetsGap(delta)) return void unapplied.push(delta)
    const base = recorded()
    const target = patch(base, [delta], backwards)
    const merged = merge(base, state, target, itemKey, conflicts)
    tree.edit(step).delta = towards(state, merged)
    state = merged
    measureGap(target)
  }
  const absorbDrift = (step: Step): void => {
    if (!step.drift) return
    widenGap(step.drift)
    tree.edit(step).drift = undefined
  }
  const rebaseChildren = (step: Step, onRoute: Step | undefined): void => {
    if (gap.length === 0) return
    for (let child = step.next; child; child = child.sibling) {
      if (child === onRoute) continue
      const before = patch(recorded(), child.drift ? [child.drift] : [])
      tree.edit(child).drift = diff(state, before, itemKey)
    }
  }

  measureGap(start.anchor)
  if (backwards) {
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index]
      rebaseChildren(step, index > 0 ? steps[index - 1] : undefined)
      apply(step)
      absorbDrift(step)
    }
    const anchor = recorded()
    const drift = gap.length > 1 ? diff(anchor, state, itemKey) : gap[0]
    if (drift) tree.edit(steps[steps.length - 1]).drift = drift
    return { state, anchor: drift ? anchor : state }
  }
  const drift = diff(start.anchor, state, itemKey)
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index]
    absorbDrift(step)
    apply(step)
    rebaseChildren(step, index + 1 < steps.length ? steps[index + 1] : undefined)
  }
  if (drift) tree.edit(steps[0]).drift = drift
  return { state: actual(), anchor: state }
}
