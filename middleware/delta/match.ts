// Finds which part of a container in the base became which part of it in another version.
import { align } from './align'
import { opened } from './codecs'
import { keyOf } from './keys'
import { isProse, type Spot } from './spot'
import { commonLength } from './text'
import type { DeltaOptions } from './types'
import { get, isList, itemsOf, keysOf, kindOf, sameItems } from './values'

/** The most pairs of edited items that are all compared with each other. */
const MAX_PAIRS = 4096
const MAX_REACH = 16
/** Blank cells and unset fields are the same in most items, so they say less. */
const BLANK_WEIGHT = 0.5

/** For each part of a container, the index of the part of the base that it comes from, or -1. */
export type Sources = readonly number[]

const matched = new WeakMap<Spot, Sources>()

export const inPlace = (length: number): number[] => {
  const sources = new Array<number>(length)
  for (let index = 0; index < length; index++) sources[index] = index
  return sources
}

/** The other way round: for each part of the base, where it is now, or -1. */
export function placesOf(sources: Sources, length: number): Int32Array {
  const places = new Int32Array(length).fill(-1)
  for (let index = 0; index < sources.length; index++) if (sources[index] >= 0) places[sources[index]] = index
  return places
}

export function sourcesOf(base: Spot, side: Spot): Sources {
  let sources = matched.get(side)
  if (sources) return sources
  const { keys, values } = side.contents!
  const old = base.contents!
  if (keys) sources = sameItems(old.keys!, keys) ? inPlace(keys.length) : align(old.keys!, keys)
  else sources = matchItems(old.values, values, base.options, isProse([...side.path, 0], base.options))
  matched.set(side, sources)
  return sources
}

/** Items match by identity, key or content. One without a key is else an edit of a similar one that was in its place. */
export function matchItems(
  before: readonly unknown[],
  after: readonly unknown[],
  options: DeltaOptions,
  hasProse = false,
): number[] {
  const sources = align(before, after, options)
  const places = placesOf(sources, before.length)
  const canBeEdited = (item: unknown): boolean =>
    typeof item === 'string' ? hasProse : typeof item === 'object' && keyOf(item, options) === undefined
  for (let to = 0, from = 0; to < after.length;) {
    const lost: number[] = []
    const added: number[] = []
    for (; to < after.length && sources[to] < 0; to++) if (canBeEdited(after[to])) added.push(to)
    for (; added.length > 0 && places[from] < 0; from++) if (canBeEdited(before[from])) lost.push(from)
    const pairs = pairInOrder(lost, added, (old, now) => {
      const shared = likeness(before[old], after[now], options)
      // Rows that stand in for as many others are edits of those, however little is left of them.
      return shared === 0 && lost.length === added.length && Array.isArray(before[old])
        ? BLANK_WEIGHT / 8
        : shared
    })
    for (const [old, now] of pairs) places[(sources[now] = old)] = now
    do from = sources[to++] + 1
    while (to < after.length && sources[to] >= 0)
  }
  return sources
}

type Pair = [old: number, now: number]

/** The pairs, in the order of both runs, whose scores add up to the most. Only a score above 0 makes a pair. */
function pairInOrder(lost: number[], added: number[], score: (...pair: Pair) => number): Pair[] {
  type Best = { total: number; pair?: Pair; rest?: Best }
  const surplus = added.length - lost.length
  // Among very many, only the surplus is taken to have come or gone, and only so far is it looked for.
  const isFew = lost.length * added.length <= MAX_PAIRS
  const reach = Math.min(Math.abs(surplus), MAX_REACH)
  const [least, most] = isFew ? [-lost.length, added.length] : surplus < 0 ? [-reach, 0] : [0, reach]

  // `row[count - first]` is the best for the lost items so far and the first `count` added ones. Of equals the earliest wins.
  let row: Best[] = [{ total: 0 }]
  let first = 0
  lost.forEach((old, at) => {
    const [last, lastFirst] = [row, first]
    const earlier = (count: number): Best => last[count - lastFirst] ?? last.at(-1)!
    first = Math.max(0, at + least)
    row = [earlier(first)]
    for (let now = first; now <= at + most && now < added.length; now++) {
      const [left, above, rest] = [row.at(-1)!, earlier(now + 1), earlier(now)]
      const unpaired = left.total >= above.total ? left : above
      const total = rest.total + score(old, added[now])
      row.push(total > unpaired.total ? { total, pair: [old, added[now]], rest } : unpaired)
    }
  })
  const pairs: Pair[] = []
  for (let link = row.at(-1); link?.pair; link = link.rest) pairs.push(link.pair)
  return pairs
}

/** How much two values have in common; -1 if they are of different sorts. */
function likeness(before: unknown, after: unknown, options: DeltaOptions): number {
  if (typeof before === 'string' && typeof after === 'string') {
    const most = Math.min(before.length, after.length)
    return commonLength(before, after, most, false) + commonLength(before, after, most, true)
  }
  try {
    const [a, b] = [before, after].map((value) => opened(value, options.codecs) as object)
    const kind = kindOf(a)
    if (!kind || kind !== kindOf(b)) return -1
    let shared: readonly unknown[]
    if (isList(kind)) {
      const [old, now] = [itemsOf(a), itemsOf(b)]
      // In rows of one length, a cell counts only in its own column.
      const cells = old.length === now.length ? undefined : new Set(old)
      shared = now.filter((cell, index) => (cells ? cells.has(cell) : cell === old[index]))
    } else
      shared = keysOf(a)
        .filter((key) => get(a, key) === get(b, key))
        .map((key) => get(a, key))
    return shared.reduce((sum: number, value) => sum + (value ? 1 : BLANK_WEIGHT), 0)
  } catch {
    return -1
  }
}
