// Estimates the bytes that a record holds, for `maxBytes`.
import { weigh, weighDelta } from '../delta'
import { isGone, descendants, type Step } from './step'
import type { Tree } from './tree'

const STEP = 120

export class Scale {
  /** Oldest first. */
  private weights = new Map<Step, number>()
  private total = 0

  constructor(
    private readonly tree: Tree,
    private readonly maxBytes: number,
  ) {}

  /** Weighs a step anew, or adds only what it has `gained`. */
  weigh(step: Step, gained?: unknown): void {
    const old = this.weights.get(step) ?? 0
    const weight = gained ? old + weigh([gained]) : weightOf(step)
    this.weights.set(step, weight)
    this.total += weight - old
  }

  /** Drops the oldest steps until the rest fit, but never the last. */
  trim(): void {
    const { tree } = this
    while (this.measure() > this.maxBytes && tree.size > 1) {
      let oldest = tree.root.next!
      while (oldest.sibling) oldest = oldest.sibling
      if (oldest !== tree.root.next) tree.drop(oldest)
      else if (tree.position > 0) tree.dropFirst()
      else tree.drop(tree.tip)
    }
  }

  private measure(): number {
    const { tree, weights } = this
    for (const [step, weight] of weights) {
      if (step.parent && !isGone(step)) break
      weights.delete(step)
      this.total -= weight
    }
    if (weights.size === tree.size && (tree.size === 0 || weights.has(tree.tip))) return this.total
    // Steps have gone from elsewhere, or come back.
    this.weights = new Map()
    this.total = 0
    for (const step of descendants(tree.root)) {
      if (!weights.has(step)) this.weigh(step)
      else this.total += this.weights.set(step, weights.get(step)!).get(step)!
    }
    return this.total
  }
}

function weightOf({ actions, delta, drift, extras }: Step): number {
  const values = [actions, extras?.follow]
  return STEP + weighDelta(delta, values, values) + weighDelta(drift, values, values) + weigh(values)
}
