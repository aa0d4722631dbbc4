// Lets a jump cross a long run of plain steps in one go. Shortcuts only save time: without any, all is the same.
import { diff, Footprint, patch, type Delta, type DeltaOptions } from '../delta'
import type { Step } from './step'

const LENGTH = 64

/** A run of steps with no branch, drift or command among them. */
export interface Shortcut {
  first: Step
  last: Step
  /** Their net change. */
  delta: Delta | undefined
  footprint: Footprint | undefined
}

/** A part of a route. */
export type Leg = Step | Shortcut

export const isShortcut = (leg: Leg): leg is Shortcut => 'footprint' in leg
export const firstOf = (leg: Leg): Step => (isShortcut(leg) ? leg.first : leg)
export const lastOf = (leg: Leg): Step => (isShortcut(leg) ? leg.last : leg)

/** All that any of its steps touches. That can outweigh the steps, and only a jump past an unrecorded change asks. */
export function footprintOf(shortcut: Shortcut): Footprint {
  if (shortcut.footprint) return shortcut.footprint
  const footprint = (shortcut.footprint = new Footprint())
  const { first, last, delta } = shortcut
  for (let step = last; step !== first.parent; step = step.parent!) footprint.add(step.delta!)
  if (delta) footprint.add(delta)
  return footprint
}

const blockOf = ({ depth }: Step): number => Math.ceil(depth / LENGTH)

/** At most one for each block of depths. */
export class Shortcuts {
  private readonly byBlock = new Map<number, Shortcut>()

  /** The leg that ends with `step`: a shortcut if there is one that `fits`. */
  endingAt(step: Step, fits: (shortcut: Shortcut) => boolean): Leg {
    const shortcut = step.depth % LENGTH === 0 ? this.byBlock.get(blockOf(step)) : undefined
    return shortcut?.last === step && fits(shortcut) ? shortcut : step
  }

  startingAt(step: Step, fits: (shortcut: Shortcut) => boolean): Leg {
    const shortcut = step.depth % LENGTH === 1 ? this.byBlock.get(blockOf(step)) : undefined
    return shortcut?.first === step && fits(shortcut) ? shortcut : step
  }

  /** Makes one if `last` ends a block of plain steps. `after` is the state after it. */
  offer(last: Step, after: unknown, options: DeltaOptions): void {
    if (last.depth % LENGTH !== 0) return
    const deltas: Delta[] = []
    let first = last
    for (let step = last; deltas.length < LENGTH; step = step.parent) {
      if (
        !step.parent ||
        !step.delta ||
        step.drift ||
        step.extras?.commands ||
        step.extras?.holds ||
        step.extras?.conflicts
      )
        return
      if (step.parent.next !== step || step.sibling) return
      deltas.push(step.delta)
      first = step
    }
    const delta = diff(patch(after, deltas, true), after, options)
    this.byBlock.set(blockOf(last), { first, last, delta, footprint: undefined })
  }

  /** A change to a step voids the shortcut over it. */
  void(step: Step): void {
    this.byBlock.delete(blockOf(step))
  }
}
