// The states of one run through a trace. Only the latest is kept, and the deltas that lead back from it.
import { patch, type Delta } from '../../delta'

export class Timeline {
  /** By entry. */
  readonly deltas: (Delta | undefined)[] = []
  private cursor: { index: number; state: unknown } | undefined

  constructor(public state: unknown) {}

  add(delta: Delta | undefined, state = delta ? patch(this.state, [delta]) : this.state): void {
    this.deltas.push(delta)
    this.state = state
    this.cursor = undefined
  }

  /** The state after an entry. At -1 that is the starting state. */
  after(index: number): unknown {
    const from = this.cursor ?? { index: this.deltas.length - 1, state: this.state }
    const backwards = index < from.index
    const between = this.deltas.slice(Math.min(index, from.index) + 1, Math.max(index, from.index) + 1)
    const deltas = between.filter((delta) => delta !== undefined)
    this.cursor = { index, state: patch(from.state, backwards ? deltas.reverse() : deltas, backwards) }
    return this.cursor.state
  }
}
