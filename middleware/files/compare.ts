// Compares by value what a reducer gave with what was recorded. What comes from a file is a copy, so identity
// is only a short cut.
import { stringify } from 'devalue'
import { buildKeyed, buildList, get, isList, itemsOf, keysOf, kindOf, NONE, patch, sameItems } from '../delta'
import type { Delta } from '../delta'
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
  const inner = kind && kind === kindOf(base) ? byChild(deltas) : undefined
  const expected = inner ? base : patch(base, deltas)
  if (!inner?.size && Object.is(expected, actual)) return actual
  if (walk.path.length > MAX_NESTING) return actual

  const known = inner?.size ? undefined : walk.seen.get(actual)?.get(expected)
  if (known) return known
  if (kind && kind === kindOf(expected)) {
    // Meeting a pair again on the way down is a cycle, which adds no difference.
    const pairs = walk.seen.get(actual) ?? new Map<unknown, unknown>()
    if (!inner?.size) walk.seen.set(actual, pairs.set(expected, actual))
    const visitParts = isList(kind) ? visitItems : kind === 'map' ? visitMap : visitFields
    const aligned = visitParts(expected as object, inner, actual as object, walk)
    if (!inner?.size) pairs.set(expected, aligned)
    return aligned
  }
  if (!isSameValue(expected, actual, walk)) walk.difference ??= { path: [...walk.path], expected, actual }
  return actual
}

function isIgnored({ path, ignore, redact }: Walk): boolean {
  const matches = (keys: Keys): boolean =>
    keys.length === path.length &&
    keys.every(
      (key, depth) =>
        key === '*' || (Object(path[depth]) !== path[depth] && `${key}` === String(path[depth])),
    )
  return redact.includes(path.at(-1)) || ignore.some(matches)
}

type Inner = Map<unknown, Delta[]> | undefined

/** The deltas by the part that they change, unless one changes the container itself. */
function byChild(deltas: Delta[]): Inner {
  const inner = new Map<unknown, Delta[]>()
  const add = (delta: Delta): boolean => {
    if (delta.kind === 'chain') return delta.deltas.every(add)
    if (delta.kind !== 'key' && delta.kind !== 'item') return false
    if (!inner.get(delta.key)?.push(delta.delta)) inner.set(delta.key, [delta.delta])
    return true
  }
  return deltas.every(add) ? inner : undefined
}

function visitChild(key: unknown, base: unknown, inner: Inner, actual: unknown, walk: Walk): unknown {
  walk.path.push(key)
  const aligned = visit(base, inner?.get(key) ?? NO_DELTAS, actual, walk)
  walk.path.pop()
  return aligned
}

function visitItems(baseList: object, inner: Inner, actualList: object, walk: Walk): object {
  const base = itemsOf(baseList)
  const actual = itemsOf(actualList)
  let aligned: unknown[] | undefined
  const changed = ([...(inner?.keys() ?? [])] as number[]).sort((a, b) => b - a)
  let nextChanged = changed.pop()
  for (let index = 0, length = Math.max(base.length, actual.length); index < length; index++) {
    const expected = index < base.length ? base[index] : NONE
    const item = index < actual.length ? actual[index] : NONE
    if (index === nextChanged) nextChanged = changed.pop()
    else if (Object.is(expected, item)) continue
    const value = visitChild(index, expected, inner, item, walk)
    if (!Object.is(value, item)) (aligned ??= [...actual])[index] = value
  }
  // Only holes can be left to differ.
  if (base.length !== actual.length && (base.length > actual.length ? base : actual).at(-1) === NONE)
    walk.difference ??= { path: [...walk.path, 'length'], expected: base.length, actual: actual.length }
  return aligned ? buildList(actualList, aligned) : actualList
}

/** The order of an object's keys is no difference. */
function visitFields(base: object, inner: Inner, actual: object, walk: Walk): object {
  const baseKeys = keysOf(base)
  const actualKeys = keysOf(actual)
  const sameKeys = sameItems(baseKeys, actualKeys)
  const keys = sameKeys ? baseKeys : [...new Set([...baseKeys, ...actualKeys])]
  const aligned = new Map<unknown, unknown>()
  for (const key of keys) {
    const expected = sameKeys ? (base as never)[key as never] : get(base, key)
    const field = sameKeys ? (actual as never)[key as never] : get(actual, key)
    if (Object.is(expected, field) && !inner?.has(key)) continue
    // A file keeps a symbol's description, but not its identity.
    const isLost = typeof key === 'symbol' && (expected === NONE || field === NONE)
    const value = isLost ? (field === NONE ? expected : field) : visitChild(key, expected, inner, field, walk)
    if (!Object.is(value, field)) aligned.set(key, value)
  }
  if (aligned.size === 0 && (sameKeys || sameItems(keys, actualKeys))) return actual
  const valueOf = (key: unknown): unknown => (aligned.has(key) ? aligned.get(key) : get(actual, key))
  return buildKeyed(
    actual,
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
  const pairs = walk.seen.get(actual) ?? new Map<unknown, unknown>()
  walk.seen.set(actual, pairs.set(expected, actual))
  return isSamePart(partsOf(expected as never), partsOf(actual as never), walk)
}
