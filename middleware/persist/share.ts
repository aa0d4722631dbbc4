// Identity of values that come from a file or from a migration.
import { isObject } from '../base'
import {
  align,
  buildKeyed,
  buildList,
  closed,
  emptyLike,
  get,
  isList,
  itemsOf,
  keyOf,
  keysOf,
  kindOf,
  NONE,
  opened,
  sameItems,
  set,
  type DeltaOptions,
} from '../delta'
import { Encoder, firstDifference } from '../files'

/** A migration goes through the whole state for every step, so small plain data takes a short way. */
const SMALL_DEPTH = 3
const SMALL_LENGTH = 32

const isPlain = (value: object): value is Record<string, unknown> =>
  Object.getPrototypeOf(value) === Object.prototype && Object.getOwnPropertySymbols(value).length === 0

/** Gives `NONE` unless the value is small, and only arrays and plain objects. */
function quickCopy(value: unknown, depth = SMALL_DEPTH): unknown {
  if (!isObject(value)) return value
  if (depth === 0) return NONE
  if (kindOf(value) === 'array') {
    const items = value as unknown as unknown[]
    const copy = items.length > SMALL_LENGTH ? [NONE] : items.map((item) => quickCopy(item, depth - 1))
    return copy.includes(NONE) ? NONE : copy
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return NONE
  const copy = { ...value }
  for (const key in copy)
    if (isObject(copy[key]) && (copy[key] = quickCopy(copy[key], depth - 1)) === NONE) return NONE
  return copy
}

/** False also where that takes a closer look. */
function isPlainlyEqual(a: unknown, b: unknown, depth = SMALL_DEPTH): boolean {
  if (Object.is(a, b)) return true
  if (!isObject(a) || !isObject(b) || depth === 0) return false
  if (kindOf(a) === 'array' && kindOf(b) === 'array') {
    const [x, y] = [itemsOf(a), itemsOf(b)]
    return (
      x.length === y.length &&
      x.length <= SMALL_LENGTH &&
      x.every((item, at) => isPlainlyEqual(item, y[at], depth - 1))
    )
  }
  if (!isPlain(a) || !isPlain(b)) return false
  const keys = Object.keys(a)
  return sameItems(keys, Object.keys(b)) && keys.every((key) => isPlainlyEqual(a[key], b[key], depth - 1))
}

/** A copy of every plain container in a value. */
export function copyOf(value: unknown, copies = new Map<unknown, object>()): unknown {
  const quick = quickCopy(value)
  if (quick !== NONE) return quick
  const kind = kindOf(value)
  if (!kind) return value
  let copy = copies.get(value)
  if (copy) return copy
  copies.set(value, (copy = kind === 'array' ? [] : kind === 'set' ? new Set() : emptyLike(value as object)))
  if (Array.isArray(copy)) {
    ;(value as unknown[]).forEach((item, index) => (copy[index] = copyOf(item, copies)))
    copy.length = (value as unknown[]).length
  } else if (copy instanceof Set) for (const item of value as Set<unknown>) copy.add(copyOf(item, copies))
  else for (const key of keysOf(value as object)) set(copy, key, copyOf(get(value as object, key), copies))
  return copy
}

/**
 * An equal value, whose parts are those of `like` wherever they are equal. A diff or a merge takes a copy of a
 * `Date` for a change, and the app would draw every copied object again.
 */
export function share(value: unknown, like: unknown, options: DeltaOptions): unknown {
  const { codecs } = options
  /** `NONE` while a container is being gone through. */
  const results = new Map<unknown, unknown>()
  const inCycles = new Set<unknown>()
  const asOne = (value: unknown, like: unknown): unknown =>
    firstDifference(like, value, { codecs }) ? value : like

  function visit(value: unknown, like: unknown): unknown {
    if (value === like || !isObject(value) || !isObject(like)) return value
    if (isPlainlyEqual(value, like)) return like
    const known = results.get(value)
    if (known === NONE) inCycles.add(value)
    if (known) return known === NONE ? value : known
    results.set(value, NONE)
    const shared = visitParts(value, like)
    const result = inCycles.has(value) ? asOne(value, like) : shared
    results.set(value, result)
    return result
  }

  function visitParts(value: object, like: object): unknown {
    const kind = kindOf(value)
    if (!kind) {
      const data = opened(value, codecs)
      if (data === value || value.constructor !== like.constructor) return asOne(value, like)
      const shared = visit(data, opened(like, codecs))
      return closed(Object.is(shared, opened(like, codecs)) ? like : value, shared, codecs)
    }
    if (kind !== kindOf(like)) return value
    if (isList(kind)) return visitItems(value, like)
    const keys = keysOf(value)
    if (kind === 'map' && keys.some(isObject)) return asOne(value, like)
    const values = keys.map((key) => visit(get(value, key), get(like, key)))
    const isIn = (container: object): boolean =>
      keys.every((key, at) => Object.is(values[at], get(container, key)))
    if (isIn(like) && sameItems(keys, keysOf(like))) return like
    let at = 0
    return isIn(value) ? value : buildKeyed(value, keys, () => values[at++])
  }

  /** `align` matches plain data by its content, and a `Date` or the like only by its identity. */
  function likenessOf(item: unknown): unknown {
    if (!isObject(item) || kindOf(item) || keyOf(item, options) !== undefined) return item
    const written = {}
    new Encoder(codecs ?? {}).put(written, '', item)
    return JSON.stringify(written)
  }

  function visitItems(value: object, like: object): unknown {
    const [items, old] = [itemsOf(value), itemsOf(like)]
    const areInPlace =
      items.length === old.length &&
      items.every((item, at) => keyOf(item, options) === keyOf(old[at], options))
    const sources = areInPlace ? [] : align(old.map(likenessOf), items.map(likenessOf), options)
    const shared = items.map((item, at) => visit(item, old[sources[at] >= 0 ? sources[at] : at]))
    return sameItems(shared, old) ? like : sameItems(shared, items) ? value : buildList(value, shared)
  }

  return visit(value, like)
}
