// The shape of a record: which steps there are, and which is current. It knows nothing of states.
import type { Route } from './route'
import { firstOf, lastOf, Shortcuts, type Leg } from './shortcuts'
import { createRoot, descendants, GONE, type Step } from './step'

/** A way back to how things were, any number of times until it is released. */
export interface Snapshot {
  current: Step
  restore(): void
  release(): void
}

const NO_ACTIONS: object[] = []

export class Tree {
  root = createRoot()
  current = this.root
  /** The end of the line. */
  tip = this.root
  /** The number of steps on all branches. */
  size = 0
  /** Changes whenever the steps or the position do. */
  version = 0
  /** Changes whenever the tree does, other than by a step added at the line's end or dropped at its start. */
  reshapings = 0
  readonly shortcuts = new Shortcuts()
  private changedDepth = 0
  /** For each open snapshot, a copy of each step as it was before its first change. */
  private snapshots: Map<Step, Step>[] = []

  get position(): number {
    return this.current.depth - this.root.depth
  }

  get length(): number {
    return this.tip.depth - this.root.depth
  }

  idOf(step: Step): number {
    return step === this.root ? 0 : step.id
  }

  line(): Step[] {
    const steps: Step[] = []
    for (let step = this.root.next; step; step = step.next) steps.push(step)
    return steps
  }

  /** Every step, oldest first. */
  all(): Step[] {
    return descendants(this.root).sort((a, b) => a.id - b.id)
  }

  at(position: number): Step {
    return position === 0 ? this.root : this.seek('depth', this.root.depth + position)
  }

  find(id: number): Step | undefined {
    if (id === 0) return this.root
    // Most searches end on the line.
    const step = this.seek('id', id)
    return step.id === id && step.parent ? step : descendants(this.root).find((other) => other.id === id)
  }

  /** By its own id, which the start keeps from the step that it once was. */
  withId(id: number): Step | undefined {
    const near = [this.current, this.current.parent, this.current.next, this.root].find(
      (step) => step?.id === id,
    )
    return near ?? (id ? this.find(id) : undefined)
  }

  /** The least depth at which the line may have changed since this was last asked, the start aside. */
  takeChangedDepth(): number {
    const depth = this.changedDepth
    this.changedDepth = Infinity
    return depth
  }

  /** Call this before changing a step, so that open snapshots can put it back. */
  edit(step: Step): Step {
    this.shortcuts.void(step)
    if (step.depth < this.changedDepth) this.changedDepth = step.depth
    if (this.snapshots.length > 0) this.remember(step, step)
    return step
  }

  /** Makes a new child of the current step the current one. */
  append(step: Step): void {
    if (this.snapshots.length > 0) this.remember(step, { ...createRoot(), depth: GONE })
    if (step.sibling) this.reshapings++
    this.edit(this.current).next = step
    this.current = this.tip = step
    this.size++
    this.version++
  }

  /** Goes to the end of a route, whose branch becomes the line. */
  walk({ redone }: Route<Leg>, to: Step): void {
    let switched = false
    for (const leg of redone) {
      const step = firstOf(leg)
      const parent = step.parent!
      if (parent.next === step) continue
      this.unlink(step)
      this.edit(step).sibling = parent.next
      this.edit(parent).next = step
      switched = true
    }
    this.current = to
    if (switched) this.findTip()
    this.version++
  }

  /** Drops a step with all that lies beyond it. The current step must not be among them. */
  drop(step: Step): void {
    const { parent } = step
    this.unlink(step)
    for (const lost of [step, ...descendants(step)]) this.forget(lost)
    if (this.tip.depth === GONE) this.findTip(parent)
  }

  dropRedo(): void {
    while (this.current.next) this.drop(this.current.next)
  }

  /** Drops the oldest step, which becomes the start, and with it the branches that leave before it. */
  dropFirst(): void {
    const { changedDepth } = this
    const first = this.root.next!
    while (first.sibling) this.drop(first.sibling)
    this.forget(this.root)
    // It stays the same object, since the saved mark may point at it.
    this.empty(first)
    this.root = first
    this.changedDepth = changedDepth
  }

  /** Keeps at most `limit` steps on the line, and as many again on other branches. */
  trim(limit: number): void {
    if (this.size <= limit) return
    while (this.length > limit) {
      if (this.position > 0) this.dropFirst()
      else this.drop(this.at(limit + 1))
    }
    if (this.size - this.length <= limit) return
    const ends = descendants(this.root).filter((step) => !step.next && step !== this.tip)
    for (let step of ends.sort((a, b) => a.id - b.id)) {
      // Back to where this branch leaves another.
      while (step.parent!.next === step && !step.sibling) step = step.parent!
      this.drop(step)
      if (this.size - this.length <= limit) return
    }
  }

  /** Puts other steps in place of all that there are. `current` must be on the line of `root`. */
  replace(root: Step, current: Step): void {
    for (const lost of [this.root, ...descendants(this.root)]) this.forget(lost)
    this.root = root
    this.current = current
    this.size = descendants(root).length
    this.changedDepth = 0
    this.reshapings++
    this.findTip()
  }

  /** Starts remembering changes. Snapshots may end in any order. */
  snapshot(restored: () => void): Snapshot {
    const { root, current, tip, size } = this
    const copies = new Map<Step, Step>()
    this.snapshots.push(copies)
    const release = (): void => void (this.snapshots = this.snapshots.filter((other) => other !== copies))
    const restore = (): void => {
      for (const [step, copy] of copies) Object.assign(this.edit(step), copy)
      Object.assign(this, { root, current, tip, size })
      this.version++
      this.reshapings++
      restored()
    }
    return { current, restore, release }
  }

  private remember(step: Step, as: Step): void {
    for (const copies of this.snapshots) if (!copies.has(step)) copies.set(step, { ...as })
  }

  /** The step on the line where a number that rises along it has this value, or one next to that place. */
  private seek(field: 'id' | 'depth', value: number): Step {
    const { shortcuts } = this
    let step = this.current
    while (step[field] > value && step.parent)
      step = firstOf(shortcuts.endingAt(step, ({ first }) => first[field] > value)).parent!
    while (step[field] < value && step.next)
      step = lastOf(shortcuts.startingAt(step.next, ({ last }) => last[field] <= value))
    return step
  }

  private findTip(from = this.current): void {
    for (this.tip = from; this.tip.next;) this.tip = this.tip.next
  }

  private unlink(step: Step): void {
    this.reshapings++
    const parent = step.parent!
    let previous = parent.next!
    if (previous === step) this.edit(parent).next = step.sibling
    else {
      while (previous.sibling !== step) previous = previous.sibling!
      this.edit(previous).sibling = step.sibling
    }
  }

  private empty(step: Step): void {
    this.edit(step)
    step.parent = step.drift = step.delta = step.extras = undefined
    step.actions = NO_ACTIONS
  }

  // Cut loose, so that a reference to one dropped step does not keep the rest alive.
  private forget(step: Step): void {
    this.empty(step)
    step.depth = GONE
    step.next = step.sibling = undefined
    this.size--
    this.version++
  }
}
