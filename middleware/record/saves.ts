import type { Step } from './step'

/** Where the record stood when a save began. */
export interface SavePoint {
  /** `undefined` if the content is that of no step: there is no mark, or a transaction had changes pending. */
  step: Step | undefined
  /** Tells in the second case whether the step that the transaction becomes has the same content. */
  content?: unknown
  order: number
}

/** The saved mark, and the saves that are still being written. */
export class Saves {
  mark: SavePoint
  /** How many saves have begun. */
  count = 0
  readonly pending = new Set<SavePoint>()

  constructor(step: Step) {
    this.mark = { step, order: 0 }
  }

  begin(step: Step | undefined, content?: unknown): SavePoint {
    const point = { step, content, order: ++this.count }
    this.pending.add(point)
    return point
  }

  /** Of overlapping saves, the one begun last counts. */
  finish(point: SavePoint): void {
    this.pending.delete(point)
    if (point.order > this.mark.order) this.mark = point
  }

  remove(): void {
    this.mark = { step: undefined, order: this.mark.order }
  }

  /** Points saves at the step that now has their content. */
  retarget(step: Step, hasItsContent: (point: SavePoint) => boolean): void {
    for (const point of [this.mark, ...this.pending]) {
      if (hasItsContent(point)) Object.assign(point, { step, content: undefined })
    }
  }
}
