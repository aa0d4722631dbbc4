// Estimates the bytes that a record holds, for `maxBytes`.
import { isGone, descendants, type Step } from './step'
import type { Tree } from './tree'

const OBJECT = 32
const FIELD = 8
/** Engines keep a character in one byte or two. */
const CHARACTER = 1.4
/** A shorter text is not worth looking for among those already counted. */
const LONG_TEXT = 64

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
    const weight = gained
      ? old + bytesOf(gained)
      : bytesOf([step.actions, step.delta, step.drift, step.extras?.follow])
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

/** What is reached twice counts once. Getters are not called: a long text behind one is kept as a delta. */
function bytesOf(root: unknown): number {
  const values = new Set([root])
  let bytes = 0
  const reach = (value: unknown): void => {
    bytes += typeof value === 'number' && !Number.isInteger(value) ? 2 * FIELD : FIELD
    if (typeof value === 'string' && value.length < LONG_TEXT)
      bytes += value.length > 10 ? 2 * FIELD + value.length : FIELD
    else if (typeof value === 'string' || (typeof value === 'object' && value)) values.add(value)
  }
  for (const value of values) {
    if (typeof value === 'string') bytes += value.length * CHARACTER
    else if (ArrayBuffer.isView(value)) reach(value.buffer)
    else if (value instanceof ArrayBuffer) bytes += value.byteLength
    else if (typeof Blob !== 'undefined' && value instanceof Blob) bytes += value.size
    else {
      bytes += OBJECT
      if (value instanceof Map || value instanceof Set)
        for (const entry of value.entries()) entry.forEach(reach)
      else if (Array.isArray(value)) value.forEach(reach)
      else for (const field of Object.values(Object.getOwnPropertyDescriptors(value))) reach(field.value)
    }
  }
  return bytes
}
