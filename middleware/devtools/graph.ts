// Lays a record out like a git log: its steps oldest first, the line in lane 0, each other branch in a lane beside it.
import { descendants, type Step, type Tree } from '../record'
import { MAX_LANES, type Row } from './protocol'

/** A run of steps that redo would follow. It is drawn from the row of the step that it leaves. */
interface Branch {
  fork: number
  last: number
  lane: number
}

export class Graph {
  /** The start, and then every step. */
  readonly steps: Step[]
  readonly version: number
  lanes = 1
  private readonly branches: Branch[] = []
  /** For the steps that are off the line. */
  private readonly laneOf = new Map<Step, number>()
  private readonly tip: number

  constructor(private readonly tree: Tree) {
    this.version = tree.version
    const isLinear = tree.size === tree.length
    this.steps = isLinear ? tree.line() : descendants(tree.root).sort((a, b) => a.id - b.id)
    this.steps.unshift(tree.root)
    this.tip = this.indexOf(tree.idOf(tree.tip))
    if (isLinear) return

    const lastInLane: number[] = []
    this.steps.forEach((parent, fork) => {
      for (let head = parent.next?.sibling; head; head = head.sibling) {
        let free = lastInLane.findIndex((last) => last < fork)
        // Past the last lane, branches share it.
        if (free < 0) free = Math.min(lastInLane.length, MAX_LANES - 2)
        let end = head
        for (let step: Step | undefined = head; step; step = step.next)
          this.laneOf.set((end = step), free + 1)
        const last = this.indexOf(end.id)
        lastInLane[free] = Math.max(last, lastInLane[free] ?? 0)
        this.branches.push({ fork, last, lane: free + 1 })
      }
    })
    this.lanes = lastInLane.length + 1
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
    const above = new Set<number>()
    const below = new Set<number>()
    const forks = new Set<number>()
    if (index > 0 && index <= this.tip) above.add(0)
    if (index < this.tip) below.add(0)
    for (const { fork, last, lane } of this.branches) {
      if (fork > index) break
      if (fork === index) forks.add(lane)
      else if (index <= last) above.add(lane)
      if (fork < index && index < last) below.add(lane)
    }
    const current = this.indexOf(this.tree.idOf(this.tree.current))
    return {
      lane: this.laneOf.get(this.steps[index]) ?? 0,
      above: [...above],
      below: [...below],
      forks: [...forks],
      redo: index > current ? 'all' : index === current ? 'below' : undefined,
    }
  }
}
