// Compares by value what a reducer gave with what was recorded. What comes from a file is a copy, so identity
// is only a short cut.
import type { Keys } from '../base'
import {
  get,
  isList,
  keysOf,
  kindOf,
  NONE,
  patch,
  sameItems,
  updateKeyed,
  type Delta,
  type Kind,
} from '../delta'
import { writeBuiltin } from './builtins'
import { rebuild, rebuildList, renameKeys, rowOf, skipIdentical, type Row } from './rows'
import {
  codecFor,
  fieldsOf,
  isBuiltin,
  isError,
  isPlaceholder,
  MAX_NESTING,
  tagOf,
  type Codecs,
} from './values'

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
  /** For a series of comparisons in which each result is frozen and becomes the next base: spares listing it again. */
  rows?: Map<object, Row>
  madeUp?: MadeUp
}

/** Is asked about what differs. A path has the expected keys, and `NONE` where it enters a codec's data. */
export interface MadeUp {
  /** Whether the expected value may stand in for the actual one. */
  isValue(path: readonly unknown[], expected: unknown, actual: unknown): boolean
  /** For each of the `missing` keys, the one of `extra` that it stands in for. Or none at all. */
  keysFor(path: readonly unknown[], missing: unknown[], extra: unknown[], actual: object): unknown[]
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

interface Walk extends Pick<Rules, 'rows' | 'madeUp'>, Required<Omit<Rules, 'rows' | 'madeUp'>> {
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
  const { codecs = {}, ignore = [], redact = [], rows, madeUp } = rules
  const walk: Walk = {
    codecs,
    ignore,
    redact,
    rows,
    madeUp,
    path: [],
    difference: undefined,
    seen: new Map(),
  }
  const aligned = visit(base, delta ? [delta] : NO_DELTAS, actual, walk)
  return { difference: walk.difference, aligned }
}

export const firstDifference = (expected: unknown, actual: unknown, rules?: Rules): Difference | undefined =>
  Object.is(expected, actual) ? undefined : compare(expected, undefined, actual, rules).difference

function visit(base: unknown, deltas: Delta[], actual: unknown, walk: Walk): unknown {
  if (isIgnored(walk.path, walk)) return base === NONE ? actual : patch(base, deltas)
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
  if (isSameValue(expected, actual, walk)) return actual
  if (isMadeUp(expected, actual, walk)) return (pairs.set(expected, expected), expected)
  walk.difference ??= { path: [...walk.path], expected, actual }
  return actual
}

function visitParts(kind: Kind, base: object, inner: Inner, actual: object, walk: Walk): object {
  return (isList(kind) ? visitItems : kind === 'map' ? visitMap : visitFields)(base, inner, actual, walk)
}

export function isIgnored(path: readonly unknown[], { ignore = [], redact = [] }: Rules): boolean {
  return redact.includes(path[path.length - 1]) || ignore.some((keys) => matches(keys, path))
}

function matches(keys: Keys, path: readonly unknown[]): boolean {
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
  const base = rowOf(baseList, walk.rows, true)
  const actual = rowOf(actualList, walk.rows, false)
  const length = Math.max(base.length, actual.length)
  const changed = ([...(inner?.keys() ?? [])] as number[]).sort((a, b) => b - a)
  let aligned: Map<number, unknown> | undefined
  for (let index = 0; index < length; index++) {
    index = skipIdentical(base, actual, index, changed.at(-1) ?? length)
    if (index === length) break
    if (index === changed.at(-1)) changed.pop()
    const item = index < actual.length ? actual[index] : NONE
    const value = visitChild(index, index < base.length ? base[index] : NONE, inner, item, walk)
    if (!Object.is(value, item)) (aligned ??= new Map()).set(index, value)
  }
  // Only holes can be left to differ.
  if (base.length !== actual.length && (base.length > actual.length ? base : actual).at(-1) === NONE)
    walk.difference ??= { path: [...walk.path, 'length'], expected: base.length, actual: actual.length }
  return aligned ? rebuildList(actualList, actual, aligned, walk.rows) : actualList
}

/** The order of an object's keys is no difference. */
function visitFields(base: object, inner: Inner, actual: object, walk: Walk): object {
  const baseKeys = rowOf(base, walk.rows, true)
  const actualKeys = rowOf(actual, walk.rows, false)
  const sameKeys = kindOf(base) === 'object' && sameItems(baseKeys, actualKeys)
  const renamed = sameKeys ? actual : withExpectedKeys(base, baseKeys, actual, actualKeys, walk)
  if (renamed !== actual) return visitFields(base, inner, renamed, walk)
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
  if (aligned && sameKeys) return updateKeyed(actual, [...aligned.keys()], (key) => aligned.get(key))
  return aligned || !(sameKeys || sameItems(keys, actualKeys)) ? rebuild(actual, keys, aligned) : actual
}

/** `actual` with the expected keys in place of those that are made up. */
function withExpectedKeys(base: object, baseKeys: Row, actual: object, actualKeys: Row, walk: Walk): object {
  if (!walk.madeUp) return actual
  const missing = baseKeys.filter((key) => get(actual, key) === NONE)
  if (missing.length === 0) return actual
  const extra = actualKeys.filter((key) => get(base, key) === NONE)
  const madeUp = walk.madeUp.keysFor(walk.path, missing, extra, actual)
  return madeUp.length > 0 ? renameKeys(actual, madeUp, missing) : actual
}

/** The order of a `Map` counts, and its keys may be copies too. */
function visitMap(base: object, inner: Inner, actual: object, walk: Walk): object {
  const baseKeys = keysOf(base)
  const actualKeys = keysOf(actual)
  const isPaired =
    baseKeys.length === actualKeys.length &&
    baseKeys.every((key, index) => isSamePart(key, actualKeys[index], walk))
  if (!isPaired) {
    const renamed = withExpectedKeys(base, baseKeys, actual, actualKeys, walk)
    if (renamed !== actual) return visitMap(base, inner, renamed, walk)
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

function isSamePart(expected: unknown, actual: unknown, walk: Walk, madeUp?: MadeUp): boolean {
  if (Object.is(expected, actual)) return true
  const aside: Walk = { ...walk, path: [...walk.path, NONE], ignore: [], madeUp, difference: undefined }
  visit(expected, NO_DELTAS, actual, aside)
  return !aside.difference
}

function isMadeUp(expected: unknown, actual: unknown, walk: Walk): boolean {
  const { madeUp, codecs } = walk
  if (!madeUp) return false
  const codec = codecFor(actual, codecs)
  if (codec === undefined) return madeUp.isValue(walk.path, expected, actual)
  if (codec !== codecFor(expected, codecs)) return false
  const [recorded, given] = [expected, actual].map((value) => codecs[codec].encode(value))
  return isSamePart(recorded, given, { ...walk, seen: new Map() }, madeUp)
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
  else if (isBuiltin(expected)) partsOf = writeBuiltin
  else if (tagOf(expected) === 'Object' && Object.getPrototypeOf(expected) === Object.getPrototypeOf(actual))
    partsOf = (value: object) => ({ ...value })
  else return false
  return isSamePart(partsOf(expected as never), partsOf(actual as never), walk)
}
