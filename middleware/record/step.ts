import type { Delta, Hold } from '../delta'

/** A pair of functions that do and undo something outside the store. Either may return a promise. */
export interface Command<Result = unknown> {
  label?: string
  /** It joins the current step if that has the same key, by the rules for actions. */
  mergeKey?: unknown
  redo: () => Result
  undo: () => unknown
}

/** What only some steps have, kept apart so that the others stay small. */
export interface Extras {
  commands?: readonly Command[]
  /** The followed paths, just before and just after the step. */
  follow?: { before: unknown; after: unknown }
  /** What is theirs although the states do not show it, for the next move that crosses the step. */
  holds?: readonly Hold[]
  /** Where their changes met the step while it was merging, for that move to report. */
  conflicts?: readonly unknown[][]
}

/** What a step says about itself. */
export interface Content {
  label: string
  time: number
  /** A single action is not wrapped in an array, which would double the size of a small step's part. */
  actions: object | object[]
  extras: Extras | undefined
}

/**
 * A node of the record. The state after a step is the state after its parent, plus `drift`, plus `delta`.
 * The root is a step too, with no content: it stands for the start.
 */
export interface Step extends Content {
  id: number
  /** Counts up from the first root that there ever was; `GONE` once the step has left the record. */
  depth: number
  parent: Step | undefined
  /** The child last visited, which redo follows. */
  next: Step | undefined
  /** The parent's next child, in the order of their last visits. */
  sibling: Step | undefined
  /** The unrecorded changes between the parent and this step. */
  drift: Delta | undefined
  delta: Delta | undefined
}

export const GONE = -1

export function createStep(
  id: number,
  parent: Step | undefined,
  { label, time, actions, extras }: Content,
  drift?: Delta,
  delta?: Delta,
): Step {
  const depth = parent ? parent.depth + 1 : 0
  return {
    id,
    depth,
    parent,
    next: undefined,
    sibling: parent?.next,
    drift,
    delta,
    label,
    time,
    actions,
    extras,
  }
}

export const createRoot = (): Step =>
  createStep(0, undefined, { label: '', time: 0, actions: [], extras: undefined })

export const isGone = (step: Step): boolean => step.depth === GONE

/** Whether `step` is `earlier`, or comes after it on some branch. */
export function isAtOrBeyond(step: Step | undefined, earlier: Step): boolean {
  while (step && step.depth > earlier.depth) step = step.parent
  return step === earlier
}

export const actionsOf = ({ actions }: Content): object[] =>
  Array.isArray(actions) ? [...actions] : [actions]

/** All steps below `top`, each after its parent. */
export function descendants(top: Step): Step[] {
  const steps: Step[] = []
  for (let index = -1; index < steps.length; index++) {
    for (let child = (steps[index] ?? top).next; child; child = child.sibling) steps.push(child)
  }
  return steps
}
