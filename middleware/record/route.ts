import { firstOf, type Leg, type Shortcuts } from './shortcuts'
import type { Step } from './step'

/** The steps to take back, in that order, and then the steps to make, to get from one step to another. */
export interface Route<Part = Step> {
  undone: Part[]
  redone: Part[]
}

export function routeBetween(from: Step, to: Step): Route
export function routeBetween(from: Step, to: Step, shortcuts: Shortcuts): Route<Leg>
export function routeBetween(from: Step, to: Step, shortcuts?: Shortcuts): Route<Leg> {
  const undone: Leg[] = []
  const redone: Leg[] = []
  const climb = (step: Step, other: Step, legs: Leg[]): Step => {
    const leg = shortcuts?.endingAt(step, ({ first }) => first.depth > other.depth) ?? step
    legs.push(leg)
    return firstOf(leg).parent!
  }
  while (from !== to) {
    if (from.depth >= to.depth) from = climb(from, to, undone)
    else to = climb(to, from, redone)
  }
  return { undone, redone: redone.reverse() }
}
