// Lays a record out like a git log: its steps oldest first, the line in lane 0, each other branch in a lane beside it.
import type { Step, Tree } from '../record'
import { MAX_LANES, type Row } from './protocol'

/** A run of steps that redo would follow, by ids. It is drawn from the row of the step that it leaves. */
interface Branch {
  fork: number
  last: number
  lane: number
}

export class Graph {
  /** The start, and then every step. Their ids rise. */
  steps: Step[] = []
  lanes = 1
  private branches: Branch[] = []
  /** For the steps that are off the line. */
  private laneOf = new Map<Step, number>()
  private reshapings = -1
  private tip: Step

  constructor(readonly tree: Tree) {
    this.tip = tree.tip
  }

  /** Catches up with the tree. While only the line's ends have changed, that takes no longer for a longer record. */
  update(): void {
    const { tree, steps } = this
    if (this.reshapings !== tree.reshapings || this.tip.depth < tree.root.depth) this.layOut()
    else {
      for (let step = this.tip.next; step; step = step.next) steps.push(step)
      steps.splice(0, steps.indexOf(tree.root))
    }
    this.reshapings = tree.reshapings
    this.tip = tree.tip
  }

  /** Where a step is in `steps`, or -1. */
  indexOf(id: number): number {
    if (id === 0) return 0
    let low = 1
    for (let high = this.steps.length; low < high;) {
      const middle = (low + high) >>> 1
      if (this.steps[middle].id < id) low = middle + 1
      else high = middle
    }
    return this.steps[low]?.id === id ? low : -1
  }

  placeOf(step: Step): Row['place'] {
    const { current } = this.tree
    if (this.laneOf.has(step)) return 'branch'
    return step === current ? 'current' : step.depth < current.depth ? 'past' : 'ahead'
  }

  at(index: number): NonNullable<Row['graph']> {
    const { id } = this.steps[index]
    const { tip, current } = this.tree
    const above = new Set<number>()
    const below = new Set<number>()
    const forks = new Set<number>()
    if (index > 0 && id <= tip.id) above.add(0)
    if (id < tip.id) below.add(0)
    for (const { fork, last, lane } of this.branches) {
      if (fork > id) break
      if (fork === id) forks.add(lane)
      else if (id <= last) above.add(lane)
      if (fork < id && id < last) below.add(lane)
    }
    return {
      lane: this.laneOf.get(this.steps[index]) ?? 0,
      above: [...above],
      below: [...below],
      forks: [...forks],
      redo: id > current.id ? 'all' : id === current.id ? 'below' : undefined,
    }
  }

  private layOut(): void {
    this.steps = [this.tree.root].concat(this.tree.all())
    this.branches = []
    this.laneOf = new Map()
    const lastInLane: number[] = []
    for (const { id: fork, next } of this.steps) {
      for (let head = next?.sibling; head; head = head.sibling) {
        let free = lastInLane.findIndex((last) => last < fork)
        // Past the last lane, branches share it.
        if (free < 0) free = Math.min(lastInLane.length, MAX_LANES - 2)
        let end = head
        for (let step: Step | undefined = head; step; step = step.next)
          this.laneOf.set((end = step), free + 1)
        lastInLane[free] = Math.max(end.id, lastInLane[free] ?? 0)
        this.branches.push({ fork, last: end.id, lane: free + 1 })
      }
    }
    this.lanes = lastInLane.length + 1
  }
}
