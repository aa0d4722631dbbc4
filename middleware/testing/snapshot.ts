import { isObject } from '../base'
import { get, itemsOf, keysOf, kindOf, set } from '../delta'
import { codecFor, type Codecs, fieldsOf, isBuiltin, isError, MAX_NESTING } from '../files'

/** Frozen throughout, and so their own snapshots. */
const immutable = new WeakSet<object>()

/** All that can be seen of a value, as containers that nothing done to the value later will change. */
export function snapshot(
  value: unknown,
  codecs: Codecs,
  taken = new Map<unknown, unknown>(),
  depth = 0,
): unknown {
  if (typeof value === 'function') return snapshot
  if (!isObject(value) || immutable.has(value) || depth > MAX_NESTING) return value
  if (taken.has(value)) return taken.get(value)
  // A class may change inside, as Immutable.js does when it notes a hash, while its data stays the same.
  const codec = codecFor(value, codecs)
  if (codec !== undefined) return snapshot(codecs[codec].encode(value), codecs, taken, depth + 1)
  if (value instanceof Date) return new Date(value.getTime())
  if (ArrayBuffer.isView(value))
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice()
  if (isBuiltin(value)) return String(value)

  const isList = Array.isArray(value) || value instanceof Set
  const copy = isList ? [] : value instanceof Map ? new Map() : {}
  taken.set(value, copy)
  const parts = isList ? itemsOf(value) : isError(value) ? fieldsOf(value) : value
  let isImmutable = Object.isFrozen(value) && (kindOf(value) === 'object' || kindOf(value) === 'array')
  for (const key of Array.isArray(parts) ? parts.keys() : keysOf(parts)) {
    const part = get(parts, key)
    const seen = snapshot(part, codecs, taken, depth + 1)
    isImmutable &&= Object.is(part, seen)
    set(copy, key, seen)
  }
  if (!isImmutable) return copy
  immutable.add(value)
  return value
}
