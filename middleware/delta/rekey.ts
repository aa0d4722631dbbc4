// Gives something its final name, wherever a value has the temporary one.
import { isObject } from '../base'
import { closed, opened } from './codecs'
import { SHORT_TEXT } from './text'
import type { Codecs, Delta } from './types'
import { buildKeyed, buildList, get, isList, itemsOf, keysOf, kindOf, MAX_DEPTH, sameItems } from './values'

const LONGEST_NAME = 1024

export type Renaming = readonly [from: string, to: string | number]

/** Gives a value with `to` for each key and each string that is `from`. What has neither keeps its identity. */
export interface Rename {
  <Value>(value: Value): Value
  readonly from: string
}

/** Each object is read once, however many of the values that are passed share it. */
export function renamer([from, to]: Renaming, codecs?: Codecs): Rename {
  const known = new WeakMap<object, unknown>()
  const rename = (value: unknown, depth: number): unknown => {
    if (!isObject(value) || depth > MAX_DEPTH) return value === from ? to : value
    if (known.has(value)) return known.get(value)
    // Within a cycle, it stays as it is.
    known.set(value, value)
    try {
      known.set(value, closed(value, renameParts(opened(value, codecs), depth + 1), codecs))
    } catch {
      // What cannot be read is one value.
    }
    return known.get(value)
  }
  const renameParts = (container: unknown, depth: number): unknown => {
    const kind = kindOf(container)
    if (!kind) return container === from ? to : container
    const object = container as object
    if (isList(kind)) {
      const items = itemsOf(object)
      const renamed = items.map((item) => rename(item, depth))
      return sameItems(items, renamed) ? object : buildList(object, renamed)
    }
    const changed = new Map<unknown, unknown>()
    const keys = keysOf(object)
    for (const key of keys) {
      // A step keeps the long text of an action behind a getter, which is slow.
      if (
        kind === 'object' &&
        from.length <= LONGEST_NAME &&
        Object.getOwnPropertyDescriptor(object, key as string)?.get
      )
        continue
      const value = get(object, key)
      const renamed = rename(value, depth)
      if (key === from || !Object.is(renamed, value)) changed.set(key === from ? to : key, renamed)
    }
    if (changed.size === 0) return object
    const valueOf = (key: unknown): unknown => (changed.has(key) ? changed.get(key) : get(object, key))
    return buildKeyed(
      object,
      keys.map((key) => (key === from ? to : key)),
      valueOf,
    )
  }
  return Object.assign(<Value>(value: Value) => rename(value, 0) as Value, { from })
}

/** Whether a delta may have the old name in it. */
export function mentions(delta: Delta | undefined, rename: Rename): boolean {
  if (!delta || delta.kind === 'order') return false
  if (delta.kind === 'chain') return delta.deltas.some((part) => mentions(part, rename))
  // Of a long name, such as an address, it has only a piece.
  if (delta.kind === 'text') return rename.from.length > SHORT_TEXT && delta.at <= rename.from.length
  const has = (value: unknown): boolean => !Object.is(rename(value), value)
  if ('delta' in delta) return (delta.kind === 'key' && has(delta.key)) || mentions(delta.delta, rename)
  return delta.kind === 'swap'
    ? has(delta.before) || has(delta.after)
    : has(delta.removed) || has(delta.inserted)
}
