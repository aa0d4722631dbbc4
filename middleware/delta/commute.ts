// Swaps two changes that follow each other, by shifting their positions. Where that is clear-cut it gives what a
// three-way merge would, at a cost that does not depend on the size of the state.
import { keyOf } from './keys'
import type { Delta, Entry, DeltaOptions } from './types'

/** The same two changes in the other order: the second, and then the first. */
type Swapped = [second: Delta, first: Delta] | undefined
type InList = Extract<Delta, { kind: 'item' | 'items' | 'entries' }>

/** `undefined` if the two touch the same thing, or if their order leaves any doubt. */
export function commute(first: Delta, second: Delta, backwards: boolean, options: DeltaOptions): Swapped {
  const inOrder = (deltas: Delta[], reverse: boolean): Delta[] => (reverse ? [...deltas].reverse() : deltas)

  if (second.kind === 'chain' || first.kind === 'chain') {
    if (mayBeTuple(first) || mayBeTuple(second)) return undefined
    const parts: Delta[] = []
    const isSecond = second.kind === 'chain'
    const reverse = backwards === isSecond
    let other = isSecond ? first : second
    for (const part of inOrder(((isSecond ? second : first) as { deltas: Delta[] }).deltas, reverse)) {
      const swapped = isSecond
        ? commute(other, part, backwards, options)
        : commute(part, other, backwards, options)
      if (!swapped) return undefined
      parts.push(swapped[isSecond ? 0 : 1])
      other = swapped[isSecond ? 1 : 0]
    }
    const chain: Delta = { kind: 'chain', deltas: inOrder(parts, reverse) }
    return isSecond ? [chain, other] : [other, chain]
  }

  if (isInside(first) && isInside(second) && first.kind === second.kind) {
    if (first.kind !== 'coded' && !Object.is(first.key, (second as typeof first).key)) return [second, first]
    // Which row is which, and which column, takes the whole grid to tell.
    if (first.kind === 'item' && changesList(first.delta)) return undefined
    const inner = commute(first.delta, second.delta, backwards, options)
    return (
      inner && [
        { ...first, delta: inner[0] },
        { ...first, delta: inner[1] },
      ]
    )
  }
  if (first.kind === 'key' || second.kind === 'key') {
    const [edit, other] = first.kind === 'key' ? [first, second] : [second as Delta & { kind: 'key' }, first]
    return other.kind === 'entries' && !keysIn(other).includes(edit.key) ? [second, first] : undefined
  }
  return isInList(first) && isInList(second) ? shift(first, second, backwards, options) : undefined
}

function shift(first: InList, second: InList, backwards: boolean, options: DeltaOptions): Swapped {
  const [one, two] = [first, second].map((delta) => {
    if (delta.kind === 'item') return { at: delta.key, takes: 1, gives: 1, taken: [], given: [] }
    const [taken, given]: unknown[][] = backwards
      ? [delta.inserted, delta.removed]
      : [delta.removed, delta.inserted]
    return { at: delta.at, takes: taken.length, gives: given.length, taken, given }
  })
  const isBefore = two.at + two.takes <= one.at
  if (!isBefore && two.at < one.at + one.gives) return undefined

  if (two.given.length > 0 && first.kind !== 'item') {
    const nameOf = (item: unknown): unknown =>
      first.kind === 'entries' ? (item as Entry)[0] : (keyOf(item, options) ?? item)
    const names = new Set(one.taken.map(nameOf))
    if (two.given.some((item) => names.has(nameOf(item)))) return undefined
    // Where both insert at one place, the second goes first, right after its predecessor. An object puts
    // keys that are numbers in an order of its own.
    const touches = two.at + two.takes === one.at || two.at === one.at + one.gives
    const isNumbered =
      first.kind === 'entries' &&
      [...names, ...two.given.map(nameOf)].some((key) => typeof key === 'string' && /^\d+$/.test(key))
    if (touches && (one.gives > 0 || two.takes > 0 || two.at === 0 || isNumbered)) return undefined
  }
  return isBefore
    ? [second, moved(first, two.gives - two.takes)]
    : [moved(second, one.takes - one.gives), first]
}

const isInside = (delta: Delta): delta is Extract<Delta, { delta: Delta }> => 'delta' in delta

const changesList = (delta: Delta): boolean =>
  delta.kind === 'chain' ? delta.deltas.some(changesList) : delta.kind === 'items' || delta.kind === 'item'

const isInList = (delta: Delta): delta is InList =>
  delta.kind === 'item' || delta.kind === 'items' || delta.kind === 'entries'

const keysIn = ({ removed, inserted }: Delta & { kind: 'entries' }): unknown[] =>
  [...removed, ...inserted].map(([key]) => key)

const moved = (delta: InList, by: number): Delta =>
  delta.kind === 'item' ? { ...delta, key: delta.key + by } : { ...delta, at: delta.at + by }

/** Splices that shift items and yet keep the length may be changes in place, as from `[1, 2]` to `[2, 3]`. */
function mayBeTuple(delta: Delta): boolean {
  if (delta.kind !== 'chain') return false
  const growths = delta.deltas.map((part) =>
    part.kind === 'items' ? part.inserted.length - part.removed.length : 0,
  )
  return growths.some(Boolean) && growths.reduce((sum, growth) => sum + growth) === 0
}
