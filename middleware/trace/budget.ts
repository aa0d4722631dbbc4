// Estimates what a trace's entries keep alive. A value is counted by the entry in which it came, so beyond the
// count a trace holds only its starting state.
import { isObject } from '../base'
import type { Delta } from '../delta'
import type { Recorded } from './recorded'

/** In bytes, about as V8 has them. */
const [ENTRY, NODE, HEADER, FIELD, ITEM] = [400, 56, 24, 16, 8]
/** A string from this length on is counted once in an entry, though its action and its change both have it. */
const LONG = 256

export class Budget {
  private total = 0
  private readonly weights = new Map<number, number>()
  private readonly counted = new WeakSet<object>()

  get bytes(): number {
    return this.total
  }

  add({ index, action, delta, reduced, restore, callStack }: Recorded): void {
    const values: unknown[] = [action, callStack]
    const isBoth = restore?.delta && reduced
    let weight = ENTRY + weighDelta(delta, values)
    if (isBoth) weight += weighDelta(restore.delta, values) + weighDelta(reduced, values)
    weight += this.weigh(values)
    this.weights.set(index, weight)
    this.total += weight
  }

  remove(index: number): void {
    this.total -= this.weights.get(index) ?? 0
    this.weights.delete(index)
  }

  private weigh(waiting: unknown[]): number {
    let weight = 0
    let texts: Set<string> | undefined
    while (waiting.length > 0) {
      const value = waiting.pop()
      if (typeof value === 'string') {
        if (value.length < LONG || (texts ??= new Set()).size < texts.add(value).size)
          weight += weighText(value)
      } else if (isObject(value) && !this.counted.has(value)) {
        this.counted.add(value)
        try {
          weight += HEADER + weighShell(value, waiting)
        } catch {
          // Such as a revoked proxy.
        }
      }
    }
    return weight
  }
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

/** The delta alone. The values that it brings are added to `values`. */
function weighDelta(delta: Delta | undefined, values: unknown[]): number {
  switch (delta?.kind) {
    case undefined:
      return 0
    case 'swap':
      values.push(delta.after)
      return NODE
    case 'key':
    case 'item':
    case 'coded':
      return NODE + weighDelta(delta.delta, values)
    case 'text':
      // Both are copies of their own.
      return NODE + weighText(delta.removed) + weighText(delta.inserted)
    case 'items':
    case 'entries':
      values.push(delta.inserted)
      return NODE + delta.removed.length * (delta.kind === 'items' ? ITEM : NODE)
    case 'order':
      return NODE + delta.order.length * ITEM
    case 'chain':
      return delta.deltas.reduce((sum, part) => sum + ITEM + weighDelta(part, values), NODE)
  }
}
