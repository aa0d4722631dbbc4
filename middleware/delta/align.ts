// Finds which item of one list became which item of another.
import type { ItemKey } from './types'
import { get, isList, itemsOf, keysOf, kindOf, same } from './values'

const FINGERPRINT_VALUES = 64

/** How many items are identical at the start of both lists, and how many more at the end. */
export function commonEnds(a: readonly unknown[], b: readonly unknown[]): [start: number, end: number] {
  const most = Math.min(a.length, b.length)
  let start = 0
  while (start < most && same(a[start], b[start])) start++
  let end = 0
  while (end < most - start && same(a[a.length - 1 - end], b[b.length - 1 - end])) end++
  return [start, end]
}

export function keyOf(item: unknown, itemKey: ItemKey): unknown {
  if (typeof item !== 'object' || item === null) return undefined
  try {
    const key = itemKey(item)
    // A compound key counts by its content.
    return kindOf(key) ? fingerprint(key) : (key ?? undefined)
  } catch {
    // An itemKey written for one list also meets the items of every other.
    return undefined
  }
}

/**
 * For each item of `after`, the index of its match in `before`, or -1. Items match by identity, else by
 * `itemKey`, else by content. Without an `itemKey` (the keys of an object) only identity counts.
 */
export function align(before: readonly unknown[], after: readonly unknown[], itemKey?: ItemKey): number[] {
  const sources = new Array<number>(after.length).fill(-1)
  const taken = new Uint8Array(before.length)
  let unmatched = Math.min(before.length, after.length)
  const pair = (from: number, to: number): void => {
    sources[to] = from
    taken[from] = 1
    unmatched--
  }
  const pairBy = (tokenOf: (item: unknown) => unknown, skipsUndefined: boolean): void => {
    // An item that still matches in its old place has stayed there.
    for (let at = 0; at < after.length && before.length === after.length; at++) {
      if (taken[at] || sources[at] >= 0) continue
      const token = tokenOf(before[at])
      if ((token !== undefined || !skipsUndefined) && token === tokenOf(after[at])) pair(at, at)
    }
    if (unmatched === 0) return
    // Equal tokens are chained, so that duplicates pair up in order.
    const first = new Map<unknown, number>()
    const following = new Int32Array(before.length)
    for (let from = before.length - 1; from >= 0; from--) {
      if (taken[from]) continue
      const token = tokenOf(before[from])
      if (token === undefined && skipsUndefined) continue
      following[from] = first.get(token) ?? -1
      first.set(token, from)
    }
    for (let to = 0; to < after.length && first.size > 0; to++) {
      if (sources[to] >= 0) continue
      const token = tokenOf(after[to])
      const from = first.get(token) ?? -1
      if (from < 0) continue
      first.set(token, following[from])
      pair(from, to)
    }
  }

  const [start, end] = commonEnds(before, after)
  for (let index = 0; index < start; index++) pair(index, index)
  for (let back = 1; back <= end; back++) pair(before.length - back, after.length - back)
  pairBy((item) => item, false)
  if (itemKey) {
    pairBy((item) => keyOf(item, itemKey), true)
    pairBy(
      (item) => (kindOf(item) && keyOf(item, itemKey) === undefined ? fingerprint(item) : undefined),
      true,
    )
  }
  return sources
}

/** The same text for equal values; it reads only the first few, so cycles and size cannot hurt. */
function fingerprint(root: unknown): string {
  const values = [root]
  let text = ''
  for (let index = 0; index < values.length && index < FINGERPRINT_VALUES; index++) {
    const value = values[index]
    const kind = kindOf(value)
    if (isList(kind)) {
      const items = itemsOf(value as object)
      values.push(...items.slice(0, FINGERPRINT_VALUES))
      text += `[${items.length}`
    } else if (kind) {
      const keys = keysOf(value as object)
      for (const key of keys.slice(0, FINGERPRINT_VALUES)) values.push(key, get(value as object, key))
      text += `{${keys.length}`
    } else if (value instanceof Date) text += `@${value.getTime()}`
    else text += Object(value) === value ? '?' : `|${typeof value}${String(value)}`
  }
  return text
}
