import type { Step } from './step'

/** Where the record stood when a save began. */
export interface SavePoint {
  /** `undefined` if the content is that of no step: there is no mark, or a transaction had changes pending. */
  step: Step | undefined
  /** In the second case, the stack's count of edits, which tells whether the transaction went on after the save. */
  edits?: number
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

  begin(step: Step | undefined, edits?: number): SavePoint {
    const point = { step, edits, order: ++this.count }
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

  points(): SavePoint[] {
    return [this.mark, ...this.pending]
  }

  /** Points saves at the step that now has their content, or at none. */
  retarget(step: Step | undefined, isMeant: (point: SavePoint) => boolean): void {
    for (const point of this.points()) if (isMeant(point)) Object.assign(point, { step, edits: undefined })
  }

  /** Returns the way back to the saves as they are now. */
  snapshot(): () => void {
    const { mark } = this
    const copies = this.points().map((point) => [point, { ...point }])
    return () => {
      this.mark = mark
      for (const [point, copy] of copies) Object.assign(point, copy)
    }
  }
}
