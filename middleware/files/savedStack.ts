// A stack apart from any store: what a history file holds.
import type { Keys } from '../base'
import { diff, patch, type Delta, type DeltaOptions } from '../delta'
import { createRoot, createStep, routeBetween, type Content, type Step } from '../record'
import { chainOf } from './changes'

export interface SavedStack {
  name: string
  /** A path is the stack's if the longest of these that it starts with is in `track`. */
  track: Keys[]
  exclude: Keys[]
  follow: Keys[]
  /** The tracked state. */
  state: unknown
  /** The state after the current step, as recorded: `state` less the unrecorded changes since. */
  anchor: unknown
  root: Step
  current: Step
  saved: Step | undefined
  lastId: number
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

const patchWith = (state: unknown, delta: Delta | undefined, backwards = false): unknown =>
  delta ? patch(state, [delta], backwards) : state

/** The tracked state after each step, and at the root. */
export function statesOf({
  root,
  current,
  anchor,
}: Pick<SavedStack, 'root' | 'current' | 'anchor'>): Map<Step, unknown> {
  const states = new Map([[current, anchor]])
  for (const step of routeBetween(current, root).undone)
    states.set(step.parent!, patchWith(states.get(step), chainOf(step.drift, step.delta), true))
  for (const step of stepsBelow(root))
    if (!states.has(step))
      states.set(step, patchWith(states.get(step.parent!), chainOf(step.drift, step.delta)))
  return states
}

/** The tracked state just before a step, given the one just after. */
export const stateBefore = (step: Step, after: unknown): unknown => patchWith(after, step.delta, true)

export interface Mapping {
  /** `near` is a neighbouring state that has been mapped already. */
  state(state: unknown, near?: unknown): unknown
  /** `undefined` leaves the step out. */
  content(step: Step, hasChanges: boolean): Content | undefined
  options?: DeltaOptions
}

/** Records a stack again, on other states. */
export function mapStack(stack: SavedStack, mapping: Mapping, states = statesOf(stack)): SavedStack {
  const tree = new TreeBuilder()
  const places = new Map([[stack.root, { step: tree.root, state: mapping.state(states.get(stack.root)) }]])
  for (const step of stepsBelow(stack.root)) {
    const parent = places.get(step.parent!)!
    const near = states.get(step.parent!)
    const before = mapping.state(step.drift ? stateBefore(step, states.get(step)) : near, near)
    const state = mapping.state(states.get(step), near)
    const delta = diff(before, state, mapping.options)
    const content = mapping.content(step, !!delta)
    const drift = content && diff(parent.state, before, mapping.options)
    places.set(
      step,
      content ? { step: tree.add(step.id, parent.step, content, drift, delta), state } : parent,
    )
  }
  const { step: current, state: anchor } = places.get(stack.current)!
  const saved = stack.saved && places.get(stack.saved)?.step
  return { ...stack, state: mapping.state(stack.state), anchor, root: tree.root, current, saved }
}
