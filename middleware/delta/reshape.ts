// Turns an alignment of two lists into the deltas that put the items of one in place of those of the other.
import { packOrder } from './order'
import type { Delta } from './types'

/** Each splice costs a pass over the list when it is applied. */
const MAX_SPLICES = 256
/** Roughly how many items take the room of one splice. */
const ITEMS_A_SPLICE = 32

/** `sources` gives, for each item of `to`, its index in `from`, or -1. Both lists begin at `at`. */
export function reshape(
  kind: 'items' | 'entries',
  at: number,
  from: readonly unknown[],
  to: readonly unknown[],
  sources: number[],
): Delta[] {
  const deltas: Delta[] = []
  const splice = (index: number, removed: unknown[], inserted: unknown[]): void => {
    if (removed.length + inserted.length > 0)
      deltas.push({ kind, at: at + index, removed, inserted } as Delta)
  }

  // As long as the kept items stay in order, there is a splice for each hole between them.
  const most = Math.min(MAX_SPLICES, 8 + from.length / ITEMS_A_SPLICE)
  for (let index = 0, old = 0, start = 0; deltas.length < most; index++) {
    const source = index < to.length ? sources[index] : from.length
    if (source < 0) continue
    if (source < old) break
    if (source > old || index > start) splice(start, from.slice(old, source), to.slice(start, index))
    if (index === to.length) return deltas
    old = source + 1
    start = index + 1
  }

  // Otherwise: add the new items at the end, permute so that the lost ones come last, and cut these off.
  // That takes linear time and room however scattered the changes are.
  deltas.length = 0
  const kept = new Uint8Array(from.length)
  const inserted: unknown[] = []
  const places = sources.map((source, index) => {
    if (source < 0) return from.length + inserted.push(to[index]) - 1
    kept[source] = 1
    return source
  })
  const removed = from.filter((_, index) => !kept[index] && places.push(index))
  splice(from.length, [], inserted.slice())
  deltas.push({ kind: 'order', at, order: packOrder(places) })
  splice(to.length, removed.slice(), [])
  return deltas
}
