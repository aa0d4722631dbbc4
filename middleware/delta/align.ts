// Finds which item of one list became which item of another.
import { opened } from './codecs'
import { fingerprint, keyOf } from './keys'
import type { DeltaOptions } from './types'
import { kindOf, MANY } from './values'

/** Enough for one item moved, or a few added or removed far apart. */
const MAX_SEARCHES = 3
const NO_TOKEN = Symbol()

type TokenOf = (item: unknown) => unknown

/** How many items are identical at the start of both lists, and how many more at the end. */
export function commonEnds(a: readonly unknown[], b: readonly unknown[]): [start: number, end: number] {
  const most = Math.min(a.length, b.length)
  let start = 0
  while (start < most && Object.is(a[start], b[start])) start++
  let end = 0
  while (end < most - start && Object.is(a[a.length - 1 - end], b[b.length - 1 - end])) end++
  return [start, end]
}

/**
 * For each item of `after`, the index of its match in `before`, or -1. Items match by identity, else by
 * key, else by content. Without `options` (the keys of an object) only identity counts. `sharesItems` says
 * that the lists are the middle of two with identical ends.
 */
export function align(
  before: readonly unknown[],
  after: readonly unknown[],
  options?: DeltaOptions,
  sharesItems = false,
): number[] {
  const sources = new Array<number>(after.length).fill(-1)
  const taken = new Uint8Array(before.length)
  let unmatched = Math.min(before.length, after.length)
  const pair = (from: number, to: number): void => {
    sources[to] = from
    taken[from] = 1
    unmatched--
  }

  // An item that still matches in its old place has stayed there.
  const pairInPlace = (tokenOf: TokenOf): void => {
    for (let at = 0; at < after.length && before.length === after.length; at++) {
      const token = taken[at] || sources[at] >= 0 ? NO_TOKEN : tokenOf(before[at])
      if (token !== NO_TOKEN && Object.is(token, tokenOf(after[at]))) pair(at, at)
    }
  }

  // Most items follow the one that they followed before, so a few searches often do without a table.
  const pairAlongRuns = (): void => {
    const fits = (from: number, to: number): boolean =>
      Object.is(before[from], after[to]) && taken[from] === 0
    for (let to = 0, from = 0, searches = 0; to < after.length; to++) {
      if (sources[to] < 0 && !fits(from, to)) {
        if (++searches > MAX_SEARCHES) return
        let found = 0
        while (found < before.length && !fits(found, to)) found++
        if (found === before.length) continue
        from = found
      }
      if (sources[to] < 0) pair(from, to)
      from = sources[to] + 1
    }
  }

  // Equal tokens are chained, so that duplicates pair up in order.
  const pairByTable = (tokenOf: TokenOf): void => {
    if (unmatched === 0) return
    const first = new Map<unknown, number>()
    const following = new Int32Array(before.length)
    for (let from = before.length - 1; from >= 0; from--) {
      const token = taken[from] ? NO_TOKEN : tokenOf(before[from])
      if (token === NO_TOKEN) continue
      following[from] = first.get(token) ?? -1
      first.set(token, from)
    }
    for (let to = 0; to < after.length && first.size > 0; to++) {
      if (sources[to] >= 0) continue
      const token = tokenOf(after[to])
      const from = first.get(token)
      if (from === undefined || taken[from]) continue
      if (following[from] >= 0) first.set(token, following[from])
      pair(from, to)
    }
  }

  const [start, end] = commonEnds(before, after)
  for (let index = 0; index < start; index++) pair(index, index)
  for (let back = 1; back <= end; back++) pair(before.length - back, after.length - back)
  const itself: TokenOf = (item) => item
  pairInPlace(itself)
  pairAlongRuns()
  const byKey: TokenOf = (item) => keyOf(item, options!) ?? NO_TOKEN
  const hasIdentical = unmatched < Math.min(before.length, after.length)
  // With none so far, a long list has most likely been copied whole, and this spares it the tables.
  if (options && !hasIdentical && after.length > MANY) pairInPlace(byKey)
  const left = unmatched
  pairByTable(itself)
  if (!options || unmatched === 0) return sources
  // Unless the whole list was copied, a row that equals another is more likely blank too than a copy of it.
  sharesItems ||= hasIdentical || unmatched < left
  const byContent: TokenOf = (item) => {
    const kind = kindOf(opened(item, options.codecs))
    const hasContent = kind && !(kind === 'array' && sharesItems) && byKey(item) === NO_TOKEN
    return hasContent ? fingerprint(item, options) : NO_TOKEN
  }
  for (const tokenOf of [byKey, byContent]) {
    pairInPlace(tokenOf)
    pairByTable(tokenOf)
  }
  return sources
}
