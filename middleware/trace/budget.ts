// Estimates what a trace's entries keep alive. A value is counted by the entry in which it came, so beyond the
// count a trace holds only its starting state.
import { weigh, weighDelta } from '../delta'
import type { Recorded } from './recorded'

const ENTRY = 400
/** What it takes to remember that an object has been counted. */
const MARK = 32

class Counted extends WeakSet<object> {
  added = 0

  override add(value: object): this {
    this.added++
    return super.add(value)
  }
}

export class Budget {
  private total = 0
  private readonly weights = new Map<number, number>()
  private readonly counted = new Counted()

  get bytes(): number {
    return this.total
  }

  add({ index, action, delta, reduced, restore, callStack }: Recorded): void {
    const values: unknown[] = [action, callStack]
    const isBoth = restore?.delta && reduced
    let weight = ENTRY + weighDelta(delta, values)
    if (isBoth) weight += weighDelta(restore.delta, values) + weighDelta(reduced, values)
    this.counted.added = 0
    weight += weigh(values, this.counted) + this.counted.added * MARK
    this.weights.set(index, weight)
    this.total += weight
  }

  remove(index: number): void {
    this.total -= this.weights.get(index) ?? 0
    this.weights.delete(index)
  }
}
