// A trace in memory: the latest state, and each entry's delta. Deltas apply backwards too, so there is no starting
// state to keep up when old entries go.
import { patch } from '../delta'
import { Budget } from './budget'
import type { Recorded } from './recorded'

export class Log {
  /** The entries kept are those from `first` up to, but not including, `end`. */
  first = 0
  end = 0
  private readonly entries = new Map<number, Recorded>()
  private readonly budget = new Budget()
  private cursor: { index: number; state: unknown } | undefined

  constructor(public latest: unknown) {}

  /** An estimate of what the entries hold. */
  get bytes(): number {
    return this.budget.bytes
  }

  at(index: number): Recorded | undefined {
    return this.entries.get(index)
  }

  between(from = this.first, to = this.end): Recorded[] {
    return Array.from({ length: to - from }, (_, offset) => this.entries.get(from + offset)!)
  }

  /** The state after an entry. At `first - 1` that is the starting state. */
  stateAt(wanted: number): unknown {
    const last = this.end - 1
    const index = Math.min(Math.max(wanted, this.first - 1), last)
    const { cursor } = this
    const isNearer = cursor && cursor.index >= this.first - 1 && Math.abs(cursor.index - index) < last - index
    const from = isNearer ? cursor : { index: last, state: this.latest }
    const backwards = index < from.index
    const deltas = this.between(Math.min(index, from.index) + 1, Math.max(index, from.index) + 1).flatMap(
      ({ delta }) => delta ?? [],
    )
    this.cursor = { index, state: patch(from.state, backwards ? deltas.reverse() : deltas, backwards) }
    return this.cursor.state
  }

  add(entry: Recorded, after: unknown): void {
    this.entries.set(this.end++, entry)
    this.budget.add(entry)
    this.latest = after
  }

  /** Drops the oldest entries until the rest fit. For its bytes alone, the newest never goes. */
  trim(limit: number, maxBytes = Infinity): void {
    while (this.end - this.first > (this.bytes > maxBytes ? Math.min(1, limit) : limit)) {
      this.budget.remove(this.first)
      this.entries.delete(this.first++)
    }
  }

  /** The latest state becomes the starting one. */
  clear(): void {
    this.trim(0)
    this.cursor = undefined
  }
}
