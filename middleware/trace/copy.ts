// A replay must leave its trace as it was, whatever the reducer does.
import { get, itemsOf, keysOf, kindOf, set } from '../delta'
import { MAX_NESTING } from '../files'

/** Copies containers, and keeps any other value. */
export function deepCopy<Value>(value: Value, copies = new Map<unknown, unknown>(), depth = 0): Value {
  const kind = kindOf(value)
  if (!kind || depth > MAX_NESTING) return value
  if (copies.has(value)) return copies.get(value) as Value
  const object = value as object
  const copy =
    kind === 'object'
      ? Object.getPrototypeOf(value)
        ? {}
        : Object.create(null)
      : kind === 'array'
        ? new Array((object as unknown[]).length)
        : kind === 'map'
          ? new Map()
          : new Set()
  copies.set(value, copy)
  if (kind === 'set') for (const item of itemsOf(object)) copy.add(deepCopy(item, copies, depth + 1))
  else {
    for (const key of keysOf(object))
      set(copy, deepCopy(key, copies, depth + 1), deepCopy(get(object, key), copies, depth + 1))
  }
  return copy
}

/** Freezes objects and arrays. What is frozen already is taken to be so throughout, as Immer takes it. */
export function deepFreeze<Value>(value: Value): Value {
  const seen = new Set<unknown>()
  for (const waiting: unknown[] = [value]; waiting.length > 0;) {
    const object = waiting.pop() as object
    const kind = Object.isFrozen(object) ? undefined : kindOf(object)
    if (kind === 'object' || kind === 'array') {
      for (const part of Object.values(Object.freeze(object))) if (!Object.isFrozen(part)) waiting.push(part)
    } else if (kind && !seen.has(object)) {
      seen.add(object)
      for (const part of (object as Set<unknown>).values()) waiting.push(part)
    }
  }
  return value
}
