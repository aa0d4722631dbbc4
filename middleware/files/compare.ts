// Compares by value what a reducer gave with what was recorded. What comes from a file is a copy, so identity
// is only a short cut.
import { stringify } from 'devalue'
import { buildKeyed, buildList, get, isList, itemsOf, keysOf, kindOf, NONE, patch, sameItems } from '../delta'
import type { Delta } from '../delta'
import type { Kind } from '../delta/values'
import type { Keys } from '../store/options'
import { codecFor, fieldsOf, isBuiltin, isError, isPlaceholder, MAX_NESTING, tagOf, trimmed } from './values'
import type { Codecs } from './values'

/** A missing value is `NONE`. */
export interface Difference {
  path: unknown[]
  expected: unknown
  actual: unknown
}

export interface Rules {
  codecs?: Codecs
  /** Paths that are not compared. `*` stands for any key. */
  ignore?: readonly Keys[]
  /** Keys whose values are not compared, wherever they are. */
  redact?: readonly unknown[]
}

export interface Compared {
  /** The first one. */
  difference: Difference | undefined
  /**
   * The actual value, but with the recorded order of keys, and the recorded values where nothing is compared.
   * The next recorded delta fits it.
   */
  aligned: unknown
}

interface Walk extends Required<Rules> {
  path: unknown[]
  difference: Difference | undefined
  seen: Map<unknown, Map<unknown, unknown>>
}

const NO_DELTAS: Delta[] = []
const WIDE = 100

/** Compares `actual` with `base` plus `delta`, in time that depends only on the containers that changed. */
export function compare(
  base: unknown,
  delta: Delta | undefined,
  actual: unknown,
  rules: Rules = {},
): Compared {
  const { codecs = {}, ignore = [], redact = [] } = rules
  const walk: Walk = { codecs, ignore, redact, path: [], difference: undefined, seen: new Map() }
  const aligned = visit(base, delta ? [delta] : NO_DELTAS, actual, walk)
  return { difference: walk.difference, aligned }
}

export const firstDifference = (expected: unknown, actual: unknown, rules?: Rules): Difference | undefined =>
  Object.is(expected, actual) ? undefined : compare(expected, undefined, actual, rules).difference

function visit(base: unknown, deltas: Delta[], actual: unknown, walk: Walk): unknown {
  if (isIgnored(walk)) return base === NONE ? actual : patch(base, deltas)
  const kind = kindOf(actual)
  // While the deltas only pass through a container, the expected one need not be built.
  const inner = kind && kind === kindOf(base) && deltas.length > 0 ? byChild(deltas, new Map()) : undefined
  if (inner) return visitParts(kind!, base as object, inner, actual as object, walk)

  const expected = deltas.length > 0 ? patch(base, deltas) : base
  if (Object.is(expected, actual) || walk.path.length > MAX_NESTING) return actual
  // Meeting a pair again on the way down is a cycle, which adds no difference.
  const pairs = walk.seen.get(actual) ?? new Map<unknown, unknown>()
  if (pairs.has(expected)) return pairs.get(expected)
  if (Object(actual) === actual) walk.seen.set(actual, pairs.set(expected, actual))
  if (kind && kind === kindOf(expected)) {
    pairs.set(expected, visitParts(kind, expected as object, undefined, actual as object, walk))
    return pairs.get(expected)
  }
  if (!isSameValue(expected, actual, walk)) walk.difference ??= { path: [...walk.path], expected, actual }
  return actual
}

function visitParts(kind: Kind, base: object, inner: Inner, actual: object, walk: Walk): object {
  return (isList(kind) ? visitItems : kind === 'map' ? visitMap : visitFields)(base, inner, actual, walk)
}

function isIgnored({ path, ignore, redact }: Walk): boolean {
  return redact.includes(path[path.length - 1]) || ignore.some((keys) => matches(keys, path))
}

function matches(keys: Keys, path: unknown[]): boolean {
  if (keys.length !== path.length) return false
  return path.every(
    (key, depth) => keys[depth] === '*' || (typeof key !== 'object' && String(key) === `${keys[depth]}`),
  )
}

type Inner = Map<unknown, Delta[]> | undefined

/** Sorts deltas by the part that they change, unless one changes the container itself. */
function byChild(deltas: Delta[], inner: NonNullable<Inner>): Inner {
  for (const delta of deltas) {
    if (delta.kind === 'key' || delta.kind === 'item') {
      if (!inner.get(delta.key)?.push(delta.delta)) inner.set(delta.key, [delta.delta])
    } else if (delta.kind !== 'chain' || !byChild(delta.deltas, inner)) return undefined
  }
  return inner
}

function visitChild(key: unknown, base: unknown, inner: Inner, actual: unknown, walk: Walk): unknown {
  walk.path.push(key)
  const aligned = visit(base, inner?.get(key) ?? NO_DELTAS, actual, walk)
  walk.path.pop()
  return aligned
}

function visitItems(baseList: object, inner: Inner, actualList: object, walk: Walk): object {
  const base = readable(itemsOf(baseList))
  const actual = readable(itemsOf(actualList))
  const length = Math.max(base.length, actual.length)
  const changed = ([...(inner?.keys() ?? [])] as number[]).sort((a, b) => b - a)
  let aligned: unknown[] | undefined
  for (let index = 0; index < length; index++) {
    index = skipIdentical(base, actual, index, changed.at(-1) ?? length)
    if (index === length) break
    if (index === changed.at(-1)) changed.pop()
    const item = index < actual.length ? actual[index] : NONE
    const value = visitChild(index, index < base.length ? base[index] : NONE, inner, item, walk)
    if (!Object.is(value, item)) (aligned ??= [...actual])[index] = value
  }
  // Only holes can be left to differ.
  if (base.length !== actual.length && (base.length > actual.length ? base : actual).at(-1) === NONE)
    walk.difference ??= { path: [...walk.path, 'length'], expected: base.length, actual: actual.length }
  return aligned ? buildList(actualList, aligned) : actualList
}

// A frozen array is several times slower to read than to copy, until the copy needs memory pages of its own.
const readable = (items: readonly unknown[]): readonly unknown[] =>
  items.length < 16_000 ? [...items] : items

function skipIdentical(a: readonly unknown[], b: readonly unknown[], index: number, limit: number): number {
  const end = Math.min(a.length, b.length, limit)
  // An engine compiles a comparison that only ever sees objects to a single instruction.
  while (
    index < end &&
    (typeof a[index] === 'object' ? a[index] === b[index] : Object.is(a[index], b[index]))
  )
    index++
  return index
}

// Listing the keys is the dearest part for a wide object, and one entry's result is the next one's base.
const knownKeys = new WeakMap<object, unknown[]>()

function keysOnce(container: object): unknown[] {
  const keys = knownKeys.get(container) ?? keysOf(container)
  if (keys.length > WIDE && kindOf(container) === 'object' && Object.isFrozen(container))
    knownKeys.set(container, keys)
  return keys
}

/** The order of an object's keys is no difference. */
function visitFields(base: object, inner: Inner, actual: object, walk: Walk): object {
  const baseKeys = keysOnce(base)
  const actualKeys = keysOnce(actual)
  const sameKeys =
    kindOf(base) === 'object' &&
    baseKeys.length === actualKeys.length &&
    skipIdentical(baseKeys, actualKeys, 0, Infinity) === baseKeys.length
  const keys = sameKeys ? baseKeys : [...new Set([...baseKeys, ...actualKeys])]
  let aligned: Map<unknown, unknown> | undefined
  for (const key of keys) {
    const expected = sameKeys ? (base as never)[key as never] : get(base, key)
    const field = sameKeys ? (actual as never)[key as never] : get(actual, key)
    if (Object.is(expected, field) && !inner?.has(key)) continue
    // A file keeps a symbol's description, but not its identity.
    const isLost = typeof key === 'symbol' && (expected === NONE || field === NONE)
    const value = isLost ? (field === NONE ? expected : field) : visitChild(key, expected, inner, field, walk)
    if (!Object.is(value, field)) (aligned ??= new Map()).set(key, value)
  }
  return aligned || !(sameKeys || sameItems(keys, actualKeys)) ? rebuild(actual, keys, aligned) : actual
}

function rebuild(container: object, keys: unknown[], changes?: Map<unknown, unknown>): object {
  const valueOf = (key: unknown): unknown => (changes?.has(key) ? changes.get(key) : get(container, key))
  return buildKeyed(
    container,
    keys.filter((key) => valueOf(key) !== NONE),
    valueOf,
  )
}

/** The order of a `Map` counts, and its keys may be copies too. */
function visitMap(base: object, inner: Inner, actual: object, walk: Walk): object {
  const baseKeys = keysOf(base)
  const actualKeys = keysOf(actual)
  const isPaired =
    baseKeys.length === actualKeys.length &&
    baseKeys.every((key, index) => isSamePart(key, actualKeys[index], walk))
  if (!isPaired) {
    const aligned = visitFields(base, inner, actual, walk)
    const shared = (keys: unknown[], other: object): unknown[] =>
      keys.filter((key) => get(other, key) !== NONE)
    if (sameItems(shared(baseKeys, actual), shared(actualKeys, base))) return aligned
    walk.difference ??= { path: [...walk.path], expected: new Set(baseKeys), actual: new Set(actualKeys) }
    return actual
  }
  let aligned: Map<unknown, unknown> | undefined
  baseKeys.forEach((key, index) => {
    const expected = get(base, key)
    const field = get(actual, actualKeys[index])
    if (Object.is(expected, field) && !inner?.has(key)) return
    const value = visitChild(key, expected, inner, field, walk)
    if (!Object.is(value, field))
      (aligned ??= new Map(actual as Map<unknown, unknown>)).set(actualKeys[index], value)
  })
  return aligned ?? actual
}

function isSamePart(expected: unknown, actual: unknown, walk: Walk): boolean {
  if (Object.is(expected, actual)) return true
  const aside: Walk = { ...walk, path: [...walk.path, NONE], ignore: [], difference: undefined }
  visit(expected, NO_DELTAS, actual, aside)
  return !aside.difference
}

/** For all but a pair of containers. */
function isSameValue(expected: unknown, actual: unknown, walk: Walk): boolean {
  if (typeof expected === 'symbol' && typeof actual === 'symbol')
    return expected !== NONE && actual !== NONE && (expected.description ?? '') === (actual.description ?? '')
  if (Object(expected) !== expected || Object(actual) !== actual) return false
  if (isPlaceholder(expected) || isPlaceholder(actual)) return true
  const codec = codecFor(expected, walk.codecs)
  if (codec !== codecFor(actual, walk.codecs)) return false

  let partsOf: (value: never) => unknown
  if (codec !== undefined) partsOf = (value) => walk.codecs[codec].encode(value)
  else if (isError(expected) && isError(actual)) partsOf = fieldsOf
  else if (tagOf(expected) !== tagOf(actual)) return false
  else if (isBuiltin(expected)) partsOf = (value) => stringify(trimmed(value))
  else if (tagOf(expected) === 'Object' && Object.getPrototypeOf(expected) === Object.getPrototypeOf(actual))
    partsOf = (value: object) => ({ ...value })
  else return false
  return isSamePart(partsOf(expected as never), partsOf(actual as never), walk)
}
