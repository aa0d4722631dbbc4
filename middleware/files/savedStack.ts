// A stack apart from any store: what a history file holds.
import type { Pattern } from '../base'
import { patch, type Delta, type DeltaOptions } from '../delta'
import { createRoot, createStep, routeBetween, type Content, type Step } from '../record'
import { chainOf } from './changes'

export interface SavedStack {
  name: string
  /** A path is the stack's if the longest of these that it starts with is in `track`. */
  track: Pattern[]
  exclude: Pattern[]
  follow: Pattern[]
  /** How its states are read. Of these a file gives only the codecs that it was opened with. */
  options?: DeltaOptions
  /** The tracked state. */
  state: unknown
  /** The state after the current step, as recorded: `state` less the unrecorded changes since. */
  anchor: unknown
  root: Step
  current: Step
  saved: Step | undefined
  lastId: number
}

/** Which saves a stored history has in it: those of each tab up to its number here, and all up to `floor`. */
export interface Lineage {
  tabs: [tab: string, upTo: number][]
  floor: number
}

/** The keys of a state's objects. Anything else, and an object that is not gone into, is 0. */
export type Outline = 0 | { [key: string]: Outline }

export interface SavedHistory {
  stacks: SavedStack[]
  /** The app's `version`. */
  stateVersion?: number
  /** What the reducer's initial state had of the tracked state. */
  initialKeys?: Outline
  /** Only in a storage. */
  save?: Lineage
  /** The save that this one builds on, and the changes that lead from its state to this one's. */
  base?: Lineage
  sinceBase?: Delta
}

/** The steps below `root`, depth first, and so the line first. `isKept` cuts off a step with all beyond it. */
export function stepsBelow(root: Step, isKept: (step: Step) => boolean = () => true): Step[] {
  const steps: Step[] = []
  for (const waiting = [root.next]; waiting.length > 0;) {
    const step = waiting.pop()
    if (!step) continue
    waiting.push(step.sibling)
    if (!isKept(step)) continue
    steps.push(step)
    waiting.push(step.next)
  }
  return steps
}

/** Builds a tree in which redo follows the child that was added first. */
export class TreeBuilder {
  readonly root = createRoot()
  private readonly lastChildren = new Map<Step, Step>()

  add(id: number, parent: Step, content: Content, drift: Delta | undefined, delta: Delta | undefined): Step {
    const step = createStep(id, parent, content, drift, delta)
    const last = this.lastChildren.get(parent)
    step.sibling = undefined
    if (last) last.sibling = step
    else parent.next = step
    this.lastChildren.set(parent, step)
    return step
  }
}

export const patchWith = (state: unknown, delta: Delta | undefined, backwards = false): unknown =>
  delta ? patch(state, [delta], backwards) : state

/** The tracked state at the root. */
export function stateAtRoot({
  root,
  current,
  anchor,
}: Pick<SavedStack, 'root' | 'current' | 'anchor'>): unknown {
  const deltas = routeBetween(current, root).undone.flatMap(({ drift, delta }) => chainOf(drift, delta) ?? [])
  return patch(anchor, deltas, true)
}

/** A copy with `start` for its root, and without the steps that `isKept` cuts off. The current step must be left. */
export function cutStack(stack: SavedStack, start: Step, isKept: (step: Step) => boolean): SavedStack {
  const tree = new TreeBuilder()
  const copies = new Map([[start, tree.root]])
  for (const step of stepsBelow(start, isKept))
    copies.set(step, tree.add(step.id, copies.get(step.parent!)!, step, step.drift, step.delta))
  const saved = stack.saved && copies.get(stack.saved)
  return { ...stack, root: tree.root, current: copies.get(stack.current)!, saved }
}

export const withoutSteps = (stack: SavedStack, state: unknown): SavedStack =>
  cutStack({ ...stack, state, anchor: state }, stack.current, () => false)
