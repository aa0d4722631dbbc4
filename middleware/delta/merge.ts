// The three-way merge, which lets a change survive a move that did not make it.
import { align } from './align'
import { keyOf } from './keys'
import { diff } from './diff'
import { NONE, type DeltaOptions } from './types'
import { buildKeyed, buildList, get, isList, itemsOf, keysOf, kindOf, MAX_DEPTH, sameItems } from './values'
import { weave } from './weave'

/** Objects shared many times over would otherwise cost exponential time. */
const MAX_REVISITS = 10_000
const HOLE = Symbol()

interface Walk {
  options: DeltaOptions
  conflicts: unknown[][]
  path: unknown[]
  ancestors: unknown[]
  seen: Set<unknown>
  revisits: number
}

/**
 * Makes in `ours` the changes that lead from `base` to `theirs`. Where both changed one value, ours stands,
 * except that an object which theirs removes goes with all that is in it. Either way its path is added to
 * `conflicts`. Nothing is mutated, and what theirs did not change keeps its identity.
 */
export function merge(
  base: unknown,
  ours: unknown,
  theirs: unknown,
  options: DeltaOptions = {},
  conflicts: unknown[][] = [],
): unknown {
  return mergeValues(base, ours, theirs, {
    options,
    conflicts,
    path: [],
    ancestors: [],
    seen: new Set(),
    revisits: 0,
  })
}

function mergeValues(base: unknown, ours: unknown, theirs: unknown, walk: Walk): unknown {
  if (Object.is(base, theirs) || Object.is(ours, theirs)) return ours
  if (Object.is(base, ours)) return theirs

  const { path, ancestors, options } = walk
  const depth = path.length
  let removesObject = false
  let fillsShell = false
  try {
    const kind = kindOf(base)
    fillsShell = !kind && kindOf(theirs) === 'object' && isShell(ours, 8)
    if (kind && kind === kindOf(ours)) {
      removesObject = !kindOf(theirs)
      if (walk.seen.has(base)) walk.revisits++
      const canEnter = depth < MAX_DEPTH && walk.revisits < MAX_REVISITS && !ancestors.includes(base)
      if (kind === kindOf(theirs) && canEnter) {
        walk.seen.add(base)
        ancestors.push(base)
        return (isList(kind) ? mergeLists : mergeKeyed)(
          base as object,
          ours as object,
          theirs as object,
          walk,
        )
      }
    }
  } catch {
    // What cannot be read is one value.
  } finally {
    path.length = ancestors.length = depth
  }

  if (!diff(base, theirs, options) || !diff(ours, theirs, options)) return ours
  if (fillsShell || !diff(base, ours, options)) return theirs
  walk.conflicts.push([...path])
  // An entity of any sort leaves together with its id.
  const removesEntity = theirs === NONE && path[depth - 2] === 'entities'
  return removesObject || removesEntity ? theirs : ours
}

/** Objects with nothing in them, such as are left to hold another stack's path. They are no change worth keeping. */
function isShell(value: unknown, depth: number): boolean {
  return (
    depth > 0 &&
    kindOf(value) === 'object' &&
    Object.values(value as object).every((inner) => isShell(inner, depth - 1))
  )
}

/** The merged entries in their order. `nameOf` gives a key's part in a conflict's path. */
function mergeEntries(
  base: object,
  ours: object,
  theirs: object,
  walk: Walk,
  nameOf = (key: unknown): unknown => key,
): Map<unknown, unknown> {
  const merged = new Map<unknown, unknown>()
  for (const key of weave(keysOf(base), keysOf(ours), keysOf(theirs))) {
    walk.path.push(nameOf(key))
    const value = mergeValues(get(base, key), get(ours, key), get(theirs, key), walk)
    walk.path.pop()
    if (value !== NONE) merged.set(key, value)
  }
  // A change of theirs to something that ours removed is lost, and that is a conflict too.
  for (const key of keysOf(base)) {
    const lost = get(ours, key) === NONE && get(theirs, key) !== NONE
    if (lost && diff(get(base, key), get(theirs, key), walk.options))
      walk.conflicts.push([...walk.path, nameOf(key)])
  }
  return merged
}

function mergeKeyed(base: object, ours: object, theirs: object, walk: Walk): object {
  const merged = mergeEntries(base, ours, theirs, walk)
  const keys = [...merged.keys()]
  const unchanged =
    sameItems(keys, keysOf(ours)) && keys.every((key) => Object.is(merged.get(key), get(ours, key)))
  return unchanged ? ours : buildKeyed(ours, keys, (key) => merged.get(key))
}

/** Gives each item a token that is the same in all three lists, and merges them as entries. */
function mergeLists(baseList: object, ourList: object, theirList: object, walk: Walk): object {
  const [base, ours, theirs] = [baseList, ourList, theirList].map((list) =>
    itemsOf(list).map((item) => (item === NONE ? HOLE : item)),
  )
  const baseTokens = base.map((_, index) => index)
  const byIndex =
    Array.isArray(ourList) && walk.path.at(-1) !== 'ids' && areTuples(base, ours, theirs, walk.options)
  const [ourTokens, theirTokens] = byIndex
    ? [baseTokens, baseTokens]
    : tokensOf(base, ours, theirs, walk.options)
  const entries = (tokens: number[], items: unknown[]): Map<unknown, unknown> =>
    new Map(tokens.map((token, index) => [token, items[index]]))
  const places = new Map<unknown, number>(ourTokens.map((token, index) => [token, index]))
  const merged = mergeEntries(
    entries(baseTokens, base),
    entries(ourTokens, ours),
    entries(theirTokens, theirs),
    walk,
    (token) => places.get(token) ?? token,
  )
  const items = [...merged.values()]
  if (sameItems(items, ours)) return ourList
  return buildList(
    ourList,
    items.map((item) => (item === HOLE ? NONE : item)),
  )
}

function tokensOf(
  base: unknown[],
  ours: unknown[],
  theirs: unknown[],
  options: DeltaOptions,
): [number[], number[]] {
  const ourTokens = align(base, ours, options)
  const theirTokens = align(base, theirs, options)
  const added = (tokens: number[]): number[] => tokens.flatMap((token, index) => (token < 0 ? [index] : []))
  const ourAdded = added(ourTokens)
  const theirAdded = added(theirTokens)
  let fresh = base.length
  for (const index of ourAdded) ourTokens[index] = fresh++
  // What both sides add comes once.
  const twins = align(
    ourAdded.map((index) => ours[index]),
    theirAdded.map((index) => theirs[index]),
    options,
  )
  twins.forEach((twin, at) => (theirTokens[theirAdded[at]] = twin < 0 ? fresh++ : ourTokens[ourAdded[twin]]))
  return [ourTokens, theirTokens]
}

/** Tuples keep their length, have no keyed items, and change in place rather than by moving items. */
function areTuples(base: unknown[], ours: unknown[], theirs: unknown[], options: DeltaOptions): boolean {
  if (base.length !== ours.length || base.length !== theirs.length) return false
  if ([base, ours, theirs].some((list) => list.some((item) => keyOf(item, options) !== undefined)))
    return false
  // Repeated values are cells of a grid, and two numbers are a point.
  if (new Set(base).size < base.length || (base.length <= 2 && typeof base[0] === 'number')) return true
  return [ours, theirs].every((side) => {
    const sources = align(base, side, options)
    const moved = side.filter((_, index) => sources[index] >= 0 && sources[index] !== index)
    // One number or row can take another's old value by chance.
    return moved.length < (typeof moved[0] === 'string' ? 1 : 2)
  })
}
