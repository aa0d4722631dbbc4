// Finds the delta between two values by following reference inequality.
import { align, commonEnds } from './align'
import { codecName, dataOf, opened } from './codecs'
import { keyOf } from './keys'
import { list, type Listing, type Trail } from './listing'
import { reshape } from './reshape'
import { diffText, SHORT_TEXT } from './text'
import { NONE, type Delta, type DeltaOptions } from './types'
import { isCopy, isList, itemsOf, kindOf, knownKeys, MANY, MAX_DEPTH, sameItems } from './values'

/** Comparisons that visit more containers than this are remembered. */
const WORTH_REMEMBERING = 32
const USUAL_DEPTH = 4

/** Two containers that are being compared, inside those of `outer`. */
export interface Pair {
  before: object
  after: object
  depth: number
  outer: Pair | undefined
  delta: Delta | undefined
}

interface Walk {
  options: DeltaOptions
  inside: Pair | undefined
  /** The depth at which a cycle starts, while the walk is on its way back there. */
  cycle: number
  maxDepth: number
  visits: number
  /** Whether pairs were equal. Objects shared many times over would otherwise cost exponential time. */
  known?: Map<object, Map<object, boolean>>
  /** By depth: what the diff before read, and what this one has. */
  recalled: Listing[] | undefined
  listings: Listing[]
  trail: Trail | undefined
  shared: Pair[] | undefined
  /** Those from before this walk. Using its own again would make a delta of shared objects exponential. */
  done: Pair[] | undefined
}

/**
 * The delta from `before` to `after`, or `undefined` if they are equal, order included. Never throws.
 * In `shared`, diffs of the same change leave each other their last result at each depth.
 */
export function diff(
  before: unknown,
  after: unknown,
  options: DeltaOptions = {},
  trail?: Trail,
  shared?: Pair[],
): Delta | undefined {
  if (Object.is(before, after)) return undefined
  const walk: Walk = {
    options,
    inside: undefined,
    cycle: Infinity,
    maxDepth: MAX_DEPTH,
    visits: 0,
    recalled: trail?.listings,
    listings: new Array<Listing>(USUAL_DEPTH),
    trail,
    shared,
    done: shared?.length ? [...shared] : undefined,
  }
  if (trail) trail.listings = walk.listings
  return diffValues(before, after, walk)
}

const swap = (before: unknown, after: unknown): Delta => ({ kind: 'swap', before, after })

/** Several deltas as one, or `undefined` for none. The array is copied, which drops its spare room. */
export const chain = (deltas: Delta[]): Delta | undefined =>
  deltas.length > 1 ? { kind: 'chain', deltas: deltas.slice() } : deltas[0]

/** A change to each of many children takes more room than their old versions do. */
const changesAll = (delta: Delta | undefined, children: number): boolean =>
  children > MANY && delta?.kind === 'chain' && delta.deltas.length >= children

const isLongText = (value: unknown): value is string => typeof value === 'string' && value.length > SHORT_TEXT

function diffLongTexts(before: string, after: string, { trail }: Walk): Delta {
  const splices = diffText(before, after, trail?.caret)
  if (trail && splices.length > 0) trail.caret = splices[0].at + splices[0].inserted.length
  return chain(splices) ?? swap(before, after)
}

/** Among many, most that are not identical are mere copies, which is far quicker to find out than a delta. */
const diffChildren = (before: unknown, after: unknown, count: number, walk: Walk): Delta | undefined =>
  count > MANY && isCopy(before, after) ? undefined : diffValues(before, after, walk)

function diffValues(before: unknown, after: unknown, walk: Walk): Delta | undefined {
  if (typeof before !== 'object' || typeof after !== 'object' || !before || !after)
    return isLongText(before) && isLongText(after) ? diffLongTexts(before, after, walk) : swap(before, after)

  const outer = walk.inside
  const depth = outer ? outer.depth + 1 : 0
  for (let pair = outer; pair; pair = pair.outer) {
    if (pair.before === before || pair.after === after || pair.before === after || pair.after === before)
      walk.cycle = Math.min(walk.cycle, pair.depth)
  }
  if (walk.cycle < depth) return swap(before, after)
  if (depth >= walk.maxDepth) {
    // Giving up sooner each time ends the walk even where getters make up an endless tree.
    walk.maxDepth--
    return swap(before, after)
  }
  const equal = walk.known?.get(before)?.get(after)
  if (equal !== undefined) return equal ? undefined : swap(before, after)

  const done = walk.done?.[depth]
  if (done?.before === before && done.after === after) return done.delta

  const visitsBefore = walk.visits++
  let delta: Delta | undefined
  const pair: Pair = (walk.inside = { before, after, depth, outer, delta })
  try {
    delta = diffContainers(before, after, depth, walk)
  } catch {
    // A throwing getter, a revoked proxy: what cannot be read is kept by reference.
    delta = swap(before, after)
  }
  walk.inside = outer
  if (walk.cycle === depth) {
    walk.cycle = Infinity
    delta = swap(before, after)
  }
  pair.delta = delta
  if (walk.shared) walk.shared[depth] = pair
  if (walk.visits - visitsBefore > WORTH_REMEMBERING) {
    walk.known ??= new Map()
    walk.known.set(before, (walk.known.get(before) ?? new Map<object, boolean>()).set(after, !delta))
  }
  return delta
}

function diffContainers(before: object, after: object, depth: number, walk: Walk): Delta | undefined {
  const recalled = walk.recalled?.[depth]
  const old = recalled?.container === before ? recalled : undefined
  const oldPrototype: unknown = old ? old.prototype : Object.getPrototypeOf(before)
  const prototype: unknown = Object.getPrototypeOf(after)
  if (prototype !== Object.prototype || prototype !== oldPrototype) {
    const kind = kindOf(before)
    if (!kind && prototype === oldPrototype) return diffCoded(before, after, walk)
    if (!kind || kind !== kindOf(after) || !prototype !== !oldPrototype) return swap(before, after)
    if (isList(kind)) {
      const items = itemsOf(after)
      const delta = diffLists(itemsOf(before), items, walk)
      return changesAll(delta, items.length) ? swap(before, after) : delta
    }
  }
  const now = (walk.listings[depth] = list(after, prototype))
  const known = now.keys.length > MANY ? knownKeys.get(before) : undefined
  return diffKeyed(old ?? list(before, oldPrototype, known), now, walk)
}

function diffCoded(before: object, after: object, walk: Walk): Delta | undefined {
  const { codecs } = walk.options
  const name = codecName(before, codecs)
  if (name === undefined || name !== codecName(after, codecs)) return swap(before, after)
  const codec = codecs![name]
  const [old, now] = [dataOf(before, codec), dataOf(after, codec)]
  const delta = Object.is(old, now) ? undefined : diffValues(old, now, walk)
  return delta && (delta.kind === 'swap' ? swap(before, after) : { kind: 'coded', name, codec, delta })
}

function diffKeyed(old: Listing, now: Listing, walk: Walk): Delta | undefined {
  const { keys, values } = now
  const reshaped = sameItems(old.keys, keys) ? undefined : diffKeys(old, now)
  const oldValues = reshaped?.oldValues ?? old.values
  let deltas = reshaped?.deltas
  // Versions that are kept share one list of keys.
  if (keys.length > MANY) knownKeys.set(now.container, reshaped ? keys : (now.keys = old.keys))
  for (let index = 0; index < keys.length; index++) {
    if (Object.is(oldValues[index], values[index]) || oldValues[index] === NONE) continue
    const delta = diffChildren(oldValues[index], values[index], keys.length, walk)
    if (!delta) continue
    const key = keys[index]
    // An object as a key would not be found again in a state read from a file.
    if (typeof key !== 'string' && Object(key) === key) return swap(old.container, now.container)
    const change: Delta = { kind: 'key', key, delta }
    // Most often there is just one, and a push onto an empty array makes room for 17.
    if (deltas) deltas.push(change)
    else deltas = [change]
  }
  const delta = deltas && chain(deltas)
  return changesAll(delta, keys.length) ? swap(old.container, now.container) : delta
}

/** The deltas that add, remove and move entries, and the old value, or `NONE`, for each of the new keys. */
function diffKeys(old: Listing, now: Listing): { deltas: Delta[]; oldValues: unknown[] } {
  const [start, end] = commonEnds(old.keys, now.keys)
  const [fromKeys, toKeys] = [old, now].map(({ keys }) => middle(keys, start, end))
  const sources = align(fromKeys, toKeys)
  const from = fromKeys.map((key, index) => [key, old.values[start + index]])
  const to = toKeys.map((key, index) => [key, now.values[start + index]])
  const between = sources.map((source) => (source < 0 ? NONE : from[source][1]))
  return {
    deltas: reshape('entries', start, from, to, sources),
    oldValues: old.values.slice(0, start).concat(between, old.values.slice(start + from.length)),
  }
}

function diffLists(before: readonly unknown[], after: readonly unknown[], walk: Walk): Delta | undefined {
  const [start, end] = commonEnds(before, after)
  const from = middle(before, start, end)
  const to = middle(after, start, end)
  // Most often a single item came, went or changed.
  const key = from.length === 1 ? keyOf(from[0], walk.options) : undefined
  const sources =
    from.length > 1 || to.length > 1
      ? align(from, to, walk.options, start + end > 0)
      : to.map((item): number => (key !== undefined && key === keyOf(item, walk.options) ? 0 : -1))
  pairEdited(from, to, sources, walk.options)
  const deltas = reshape('items', start, from, to, sources)
  const reshaped = deltas.length > 0
  sources.forEach((source, index) => {
    if (source < 0 || Object.is(from[source], to[index])) return
    const delta = diffChildren(from[source], to[index], to.length, walk)
    if (delta) deltas.push({ kind: 'item', key: start + index, delta })
  })
  // Equal items that merely traded places are no change.
  const isEqual = (item: unknown, index: number): boolean =>
    Object.is(item, to[index]) || !diffValues(item, to[index], walk)
  return reshaped && from.length === to.length && from.every(isEqual) ? undefined : chain(deltas)
}

// `slice` is slow on frozen arrays.
function middle(list: readonly unknown[], start: number, end: number): readonly unknown[] {
  if (start + end === 0) return list
  const items = new Array<unknown>(list.length - start - end)
  for (let index = 0; index < items.length; index++) items[index] = list[start + index]
  return items
}

/** Takes a new item without a key for an edit of the lost item in its place, which makes a smaller delta. */
function pairEdited(
  from: readonly unknown[],
  to: readonly unknown[],
  sources: number[],
  options: DeltaOptions,
): void {
  if (from.length === 0 || !sources.includes(-1)) return
  const sortOf = (item: unknown): string | undefined =>
    isLongText(item)
      ? 'text'
      : keyOf(item, options) === undefined
        ? kindOf(opened(item, options.codecs))
        : undefined
  const taken = new Set(sources)
  let next = 0
  sources.forEach((source, index) => {
    const sort = source < 0 && !taken.has(next) && sortOf(to[index])
    if (sort && sort === sortOf(from[next])) taken.add((source = sources[index] = next))
    if (source >= 0) next = source + 1
  })
}
