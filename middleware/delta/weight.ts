// Estimates the memory that values and deltas take.
import { isObject } from '../base'
import type { Delta } from './types'

/** In bytes, about as V8 has them. */
const [NODE, HEADER, FIELD, ITEM] = [56, 24, 16, 8]
/** A string from this length on is counted once, though an action and its change both have it. */
const LONG = 256

/** The values and all that they lead to, but for the objects in `counted`, to which these are added. */
export function weigh(waiting: unknown[], counted: WeakSet<object> = new WeakSet()): number {
  let weight = 0
  let texts: Set<string> | undefined
  while (waiting.length > 0) {
    const value = waiting.pop()
    if (typeof value === 'string') {
      if (value.length < LONG || (texts ??= new Set()).size < texts.add(value).size)
        weight += weighText(value)
    } else if (isObject(value) && !counted.has(value)) {
      counted.add(value)
      try {
        weight += HEADER + weighShell(value, waiting)
      } catch {
        // Such as a revoked proxy.
      }
    }
  }
  return weight
}

const weighText = (text: string): number =>
  FIELD + text.length * (text.length >= LONG && /[\u0100-\uffff]/.test(text.slice(0, LONG)) ? 2 : 1)

/** The object alone. What it holds is added to `parts`. */
function weighShell(value: object, parts: unknown[]): number {
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
    const from = parts.length
    value.forEach((item: unknown) => parts.push(item))
    if (value instanceof Map) for (const key of value.keys()) parts.push(key)
    return (parts.length - from) * (Array.isArray(value) ? ITEM : HEADER)
  }
  if (ArrayBuffer.isView(value)) return (parts.push(value.buffer), 0)
  if (Object.getPrototypeOf(value) !== Object.prototype) {
    if (value instanceof ArrayBuffer) return value.byteLength
    if (globalThis.Blob && value instanceof Blob) return value.size
    if (globalThis.ImageData && value instanceof ImageData) return value.data.byteLength
    // The page keeps these anyway, and they lead to all of it.
    if (value instanceof EventTarget) return 0
  }
  const keys = Object.keys(value)
  // No getter is run: it may be the app's, or stand for a text that is kept as a change.
  for (const key of keys) parts.push(Object.getOwnPropertyDescriptor(value, key)!.value)
  return keys.length * FIELD
}

/** The delta alone. The values that it brings are added to `values`, and those that it takes away to `taken`. */
export function weighDelta(delta: Delta | undefined, values: unknown[], taken?: unknown[]): number {
  switch (delta?.kind) {
    case undefined:
      return 0
    case 'swap':
      values.push(delta.after)
      taken?.push(delta.before)
      return NODE
    case 'key':
    case 'item':
    case 'coded':
      return NODE + weighDelta(delta.delta, values, taken)
    case 'text':
      // Both are copies of their own.
      return NODE + weighText(delta.removed) + weighText(delta.inserted)
    case 'items':
    case 'entries':
      values.push(delta.inserted)
      taken?.push(delta.removed)
      return NODE + delta.removed.length * (delta.kind === 'items' ? ITEM : NODE)
    case 'order':
      return NODE + delta.order.length * ITEM
    case 'chain':
      return delta.deltas.reduce((sum, part) => sum + ITEM + weighDelta(part, values, taken), NODE)
  }
}
