import type { Step } from './step'
import type { Tree } from './tree'

const MAX_LAG = 16

/** Something about each step of the line, worked out again only for the steps that have changed. */
export class Line<Info> {
  private infos: Info[] = []
  /** The root's depth when they were listed. */
  private top = 0
  private version = -1

  constructor(
    private readonly tree: Tree,
    private readonly infoOf: (step: Step) => Info,
  ) {}

  /** False once it would keep more than a few dropped steps alive, which takes a reader who has stopped. */
  isWorthKeeping(): boolean {
    return this.tree.version - this.version < MAX_LAG && this.tree.length > 0
  }

  /** The same array until the steps or the position change. */
  read(): Info[] {
    const { tree } = this
    if (this.version === tree.version) return this.infos
    const { depth: top, next: first } = tree.root
    const changedFrom = Math.min(tree.takeChangedDepth(), this.top + this.infos.length + 1)
    const fresh: Info[] = []
    let step = tree.tip
    for (; step.parent && (step.depth >= changedFrom || top < this.top); step = step.parent)
      fresh.push(this.infoOf(step))
    const infos = step.parent ? this.infos.slice(top - this.top, step.depth - this.top) : []
    // Its parent has become the start.
    if (top > this.top && infos.length > 0) infos[0] = this.infoOf(first!)
    this.top = top
    this.version = tree.version
    return (this.infos = infos.concat(fresh.reverse()))
  }
}
