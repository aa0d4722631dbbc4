// Reading and building the four kinds of container that are looked into. Anything else is one value.
import { NONE } from './types'

export type Kind = 'object' | 'map' | 'array' | 'set'
export type Fields = Record<PropertyKey, unknown>

/** Past this depth a value is kept by reference, so that no walk overflows the call stack. */
export const MAX_DEPTH = 200
const MAX_SPARSE_LENGTH = 1_000_000

export const MANY = 256
/** The keys of objects that have many. Listing them is slow, and each diff or patch starts where the last ended. */
export const knownKeys = new WeakMap<object, unknown[]>()

export function kindOf(value: unknown): Kind | undefined {
  if (typeof value !== 'object' || value === null) return undefined
  const prototype: unknown = Object.getPrototypeOf(value)
  if (prototype === Object.prototype) return 'object'
  // Another realm's Array.prototype is an array too; a subclass's is not.
  if (Array.isArray(value)) return Array.isArray(prototype) ? 'array' : undefined
  if (prototype === Map.prototype) return 'map'
  if (prototype === Set.prototype) return 'set'
  return prototype === null || Object.getPrototypeOf(prototype) === null ? 'object' : undefined
}

export const isList = (kind: Kind | undefined): boolean => kind === 'array' || kind === 'set'

export function keysOf(container: object): unknown[] {
  if (container instanceof Map) return [...container.keys()]
  const keys: unknown[] = Object.keys(container)
  const symbols = Object.getOwnPropertySymbols(container)
  return symbols.length > 0
    ? keys.concat(symbols.filter(Object.prototype.propertyIsEnumerable, container))
    : keys
}

/** The container's own value under `key`, or `NONE`. */
export function get(container: object, key: unknown): unknown {
  if (container instanceof Map) return container.has(key) ? container.get(key) : NONE
  return Object.hasOwn(container, key as PropertyKey) ? (container as Fields)[key as PropertyKey] : NONE
}

export function set(container: object, key: unknown, value: unknown): void {
  if (container instanceof Map) container.set(key, value)
  else if (key !== '__proto__') (container as Fields)[key as PropertyKey] = value
  else Object.defineProperty(container, key, { value, writable: true, enumerable: true, configurable: true })
}

export const emptyLike = (like: object): object =>
  like instanceof Map ? new Map() : Object.getPrototypeOf(like) ? {} : Object.create(null)

/** An object or `Map` of the same sort as `like`, with these keys. */
export function buildKeyed(
  like: object,
  keys: Iterable<unknown>,
  valueOf: (key: unknown) => unknown,
): object {
  const built = emptyLike(like)
  for (const key of keys) set(built, key, valueOf(key))
  return freezeLike(like, built)
}

/** A copy of an object or `Map` with new values under some of its keys. */
export function updateKeyed(
  container: object,
  changed: unknown[],
  valueOf: (key: unknown) => unknown,
): object {
  const keys = container instanceof Map ? undefined : knownKeys.get(container)
  const prototype: object | null = Object.getPrototypeOf(container)
  let copy: object
  // A spread is the fastest copy, except of very many keys that are not numbers.
  if (keys && !/^\d+$/.test(String(keys[0]))) {
    copy = Object.create(null)
    for (const key of keys as string[]) (copy as Fields)[key] = (container as Fields)[key]
    knownKeys.set(copy, keys)
  } else copy = container instanceof Map ? new Map(container) : { ...container }
  for (const key of changed) set(copy, key, valueOf(key))
  return freezeLike(container, Object.setPrototypeOf(copy, prototype))
}

/** The items of an array or `Set`, with `NONE` for each hole. May be the array itself. */
export function itemsOf(list: object): readonly unknown[] {
  if (!Array.isArray(list)) return [...(list as Set<unknown>)]
  if (!list.includes(undefined)) return list
  if (list.length > MAX_SPARSE_LENGTH && Object.keys(list).length < list.length / 2) {
    throw new Error('too sparse')
  }
  return Array.from(list, (item, index) => (index in list ? item : NONE))
}

/** An array or `Set` of the same sort as `like`. Takes `items` over. */
export function buildList(like: object, items: unknown[]): object {
  if (!Array.isArray(like)) return freezeLike(like, new Set(items))
  for (let hole = items.indexOf(NONE); hole >= 0; hole = items.indexOf(NONE, hole + 1)) delete items[hole]
  return freezeLike(like, items)
}

// An app that freezes its state to catch mutations keeps that guard after an undo.
function freezeLike(original: object, copy: object): object {
  if (Object.isExtensible(original)) return copy
  // Immer freezes a `Map` or `Set` by giving it methods of its own that throw.
  if (copy instanceof Map || copy instanceof Set)
    Object.defineProperties(copy, Object.getOwnPropertyDescriptors(original))
  return Object.freeze(copy)
}

/** Whether two plain objects have the very same fields, in the same order. False says nothing. */
export function isCopy(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || !a || !b) return false
  try {
    if (Object.getPrototypeOf(a) !== Object.prototype || Object.getPrototypeOf(b) !== Object.prototype)
      return false
    const keys = Object.keys(a as object)
    let at = 0
    for (const key in b as object)
      if (key !== keys[at++] || !Object.is((a as Fields)[key], (b as Fields)[key])) return false
    return (
      at === keys.length &&
      Object.getOwnPropertySymbols(a).length + Object.getOwnPropertySymbols(b).length === 0
    )
  } catch {
    return false
  }
}

export function sameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a.length !== b.length) return false
  for (let index = 0; index < a.length; index++) if (!Object.is(a[index], b[index])) return false
  return true
}
