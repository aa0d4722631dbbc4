// The Diff tree. A delta is exact but not meant for reading, so this compares the two values as nodes are opened.
import {
  align,
  commonEnds,
  diff,
  diffText,
  keyOf as itemKeyOf,
  kindOf,
  NONE,
  SHORT_TEXT,
  type DeltaOptions,
} from '../delta'
import { childrenOf, describe, type Children } from './describe'
import { clip, formatPath, type TreeNode } from './protocol'
import { keyOf, placeIn, valueItem, type Inside, type Item, type Place } from './tree'

const CONTEXT = 32
const MAX_SPLICED = 200
const MAX_DEPTH = 100

/** The places of one child before and after, or -1 where it is missing. */
interface Pair {
  from: number
  to: number
  moved?: boolean
}

/** `undefined` if the two are equal. A missing value is `NONE`. */
export function changeItem(
  place: Place,
  before: unknown,
  after: unknown,
  options: DeltaOptions,
): Item | undefined {
  return diff(before, after, options) && changed(place, before, after, options)
}

function marked(item: Item, change: TreeNode['change']): Item {
  return { ...item, key: `${change === 'removed' ? '-' : ''}${item.key}`, node: { ...item.node, change } }
}

function changed(place: Place, before: unknown, after: unknown, options: DeltaOptions): Item {
  if (before === NONE) return marked(valueItem(place, after, 1), 'added')
  if (after === NONE) return marked(valueItem(place, before), 'removed')
  const { name, path } = place
  const inside = changesIn(place, before, after, options)
  if (inside?.size) {
    const item: Item = { key: keyOf(place), node: { name, path }, value: after, inside, opensItself: true }
    // Below the top, a chain of containers with one change each reads as one line.
    const only = inside.size === 1 && place.ancestors.length > 0 ? inside.at(0) : undefined
    if (!only?.inside || only.node.change || !only.node.path) return item
    const joined = clip(formatPath(only.node.path.slice(path.length)), 250)
    return {
      ...only,
      key: item.key + only.key,
      node: { ...only.node, name: `${name}${joined.startsWith('[') ? '' : '.'}${joined}` },
    }
  }
  const item = marked(valueItem(place, after), 'changed')
  item.node.before = describe(before)
  return item
}

function changesIn(place: Place, before: unknown, after: unknown, options: DeltaOptions): Inside | undefined {
  const { ancestors, path } = place
  if (typeof before === 'string' && typeof after === 'string') {
    const isLong = Math.max(before.length, after.length) > SHORT_TEXT
    return isLong ? splicesOf(before, after) : undefined
  }
  const [old, now] = [childrenOf(before), childrenOf(after)]
  if (!old || !now || !areAlike(before as object, after as object)) return undefined
  if (ancestors.includes(after) || path.length >= MAX_DEPTH) return undefined

  const valuesOf = ({ from, to }: Pair): [unknown, unknown] => [
    from < 0 ? NONE : old.value(from),
    to < 0 ? NONE : now.value(to),
  ]
  const pairs = pairUp(old, now, options).filter((pair) => pair.moved || diff(...valuesOf(pair), options))
  const childOf = ({ from, to }: Pair) => (to < 0 ? old.at(from) : now.at(to))
  const at = (index: number): Item => {
    const pair = pairs[index]
    const { name, key } = childOf(pair)
    const inner = placeIn(place, after, name, key)
    const [a, b] = valuesOf(pair)
    if (!pair.moved) return changed(inner, a, b, options)
    const item = diff(a, b, options) ? changed(inner, a, b, options) : valueItem(inner, b)
    const movedName = old.ordered ? `${pair.from} → ${item.node.name}` : item.node.name
    return { ...item, node: { ...item.node, name: movedName, change: 'moved' } }
  }
  return { size: pairs.length, at, nameAt: (index) => childOf(pairs[index]).name }
}

/** Errors and the like read better whole than field by field. */
function areAlike(before: object, after: object): boolean {
  if (kindOf(before)) return kindOf(before) === kindOf(after)
  return Object.getPrototypeOf(before) === Object.getPrototypeOf(after) && !(after instanceof Error)
}

/** Which child became which, in the order in which they are shown. Most that are identical are left out. */
function pairUp(old: Children, now: Children, options: DeltaOptions): Pair[] {
  const [before, after] = [old.tokens, now.tokens]
  const [start, end] = commonEnds(before, after)
  const middle = (tokens: ArrayLike<unknown>): unknown[] =>
    Array.from({ length: tokens.length - start - end }, (_, index) => tokens[start + index])
  const [from, to] = [middle(before), middle(after)]
  const sources = align(from, to, old.ordered ? options : undefined)
  const taken = new Set(sources)
  if (old.ordered) {
    // What has no key and no match is an edit of the like in its place.
    const isLoose = (item: unknown): boolean => itemKeyOf(item, options) === undefined
    sources.forEach((source, index) => {
      const next = index > 0 ? sources[index - 1] + 1 : 0
      const isFree = next < from.length && !taken.has(next) && (index === 0 || sources[index - 1] >= 0)
      if (source < 0 && isFree && isLoose(to[index]) && isLoose(from[next]))
        taken.add((sources[index] = next))
    })
  }
  const inOrder = longestRise(sources)
  const pairs: Pair[] = []
  const keep = (from: number, to: number): void => {
    if (!Object.is(old.value(from), now.value(to))) pairs.push({ from, to })
  }
  if (!old.ordered) for (let index = 0; index < start; index++) keep(index, index)
  from.forEach((_, index) => taken.has(index) || pairs.push({ from: start + index, to: -1 }))
  sources.forEach((source, index) => {
    if (inOrder.has(index)) keep(start + source, start + index)
    else pairs.push({ from: source < 0 ? -1 : start + source, to: start + index, moved: source >= 0 })
  })
  if (!old.ordered) for (let back = end; back > 0; back--) keep(old.size - back, now.size - back)
  return pairs
}

/** The places of the most sources that are still in their old order. The others are the ones that moved. */
function longestRise(sources: number[]): Set<number> {
  const ends: number[] = []
  const previous = new Int32Array(sources.length)
  sources.forEach((source, index) => {
    if (source < 0) return
    let low = 0
    for (let high = ends.length; low < high;) {
      const middle = (low + high) >>> 1
      if (sources[ends[middle]] < source) low = middle + 1
      else high = middle
    }
    previous[index] = low > 0 ? ends[low - 1] : -1
    ends[low] = index
  })
  const rise = new Set<number>()
  for (let index = ends.at(-1) ?? -1; index >= 0; index = previous[index]) rise.add(index)
  return rise
}

function splicesOf(before: string, after: string): Inside {
  const splices = diffText(before, after)
  const at = (index: number): Item => {
    const { at, removed, inserted } = splices[index]
    const end = at + inserted.length
    const splice = {
      lead: (at > CONTEXT ? '…' : '') + after.slice(Math.max(0, at - CONTEXT), at),
      removed: clip(removed, MAX_SPLICED),
      inserted: clip(inserted, MAX_SPLICED),
      tail: clip(after.slice(end, end + CONTEXT + 1), CONTEXT),
    }
    return { key: `${index}`, node: { name: `at ${at}`, splice }, value: inserted || removed }
  }
  return { size: splices.length, at, unit: 1 }
}
