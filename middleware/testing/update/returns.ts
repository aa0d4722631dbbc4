// Finds the earlier entry whose recorded state a move returned to.
import type { Delta } from '../../delta'
import { eachChange, firstDifference, type Rules } from '../../files'
import type { Part } from './paths'
import type { Timeline } from './timeline'

export class Returns {
  /** From the start on: a number that equal states share, which spares comparing most of them. */
  private readonly sums = [0]
  /** Likewise: the entry that first made each state. A move that returns to one makes none. */
  private readonly makers = [-1]
  private readonly returned = new Map<number, number>()

  constructor(
    private readonly recorded: Timeline,
    private readonly part: Part,
    private readonly rules: Rules,
  ) {}

  /** For the move that comes next in the timeline, which led by `delta` to `restored`. */
  find(delta: Delta | undefined, restored: unknown, isRedo: boolean): number | undefined {
    const { recorded, sums, makers } = this
    this.catchUp()
    const sum = (sums.at(-1)! + this.changeOf(delta).by) | 0
    const candidates = sums.flatMap((other, at) => (other === sum ? [at - 1] : [])).reverse()
    // A state may come about several times. An undo goes to the one before where it stands, a redo to one after.
    const here = makers.at(-1)!
    const isOnTheWay = (index: number): boolean =>
      isRedo ? makers[index + 1] > here : makers[index + 1] < here
    const found = [
      ...candidates.filter(isOnTheWay),
      ...candidates.filter((index) => !isOnTheWay(index)),
    ].find(
      (index) => !firstDifference(restored, this.part.tracked(restored, recorded.after(index)), this.rules),
    )
    if (found !== undefined) this.returned.set(recorded.deltas.length, found)
    return found
  }

  private catchUp(): void {
    const { recorded, sums, makers } = this
    for (let index = sums.length - 1; index < recorded.deltas.length; index++) {
      const { by, isAny } = this.changeOf(recorded.deltas[index])
      const to = this.returned.get(index)
      sums.push((sums[index] + by) | 0)
      makers.push(to !== undefined ? makers[to + 1] : isAny ? index : makers[index])
    }
  }

  /** Adds up the characters of all values, so that a delta alone tells how the sum changes. */
  private changeOf(delta: Delta | undefined): { by: number; isAny: boolean } {
    const change = { by: 0, isAny: false }
    for (const sign of [1, -1])
      eachChange(delta, sign > 0 ? 'inserted' : 'removed', (value, path) => {
        if (!this.part.tracks(path)) return
        change.isAny = true
        const text = Object(value) === value || typeof value === 'symbol' ? '' : String(value)
        for (let at = 0; at < text.length; at++)
          change.by = (change.by + sign * (text.charCodeAt(at) % 8191) ** 3) | 0
      })
    return change
  }
}
