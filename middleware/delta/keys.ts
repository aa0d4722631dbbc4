// What identifies an item.
import { opened } from './codecs'
import type { DeltaOptions } from './types'
import { get, isList, itemsOf, keysOf, kindOf, type Fields } from './values'

const FINGERPRINT_VALUES = 64

/** The key of an object, or `undefined` if it has none. */
export function keyOf(item: unknown, { itemKey, codecs }: DeltaOptions): unknown {
  if (typeof item !== 'object' || item === null) return undefined
  try {
    let key: unknown
    if (typeof itemKey === 'function') key = itemKey(item)
    else {
      const data = opened(item, codecs)
      const fields = (data instanceof Map && data !== item ? Object.fromEntries(data) : data) as Fields
      key = itemKey === undefined ? (fields.id ?? fields._id ?? fields.uuid) : fields[itemKey]
    }
    // A compound key counts by its content.
    return kindOf(key) ? fingerprint(key) : (key ?? undefined)
  } catch {
    // An itemKey written for one list also meets the items of every other.
    return undefined
  }
}

/** The same text for equal values; it reads only the first few, so cycles and size cannot hurt. */
export function fingerprint(root: unknown, { codecs }: DeltaOptions = {}): string {
  const values = [root]
  let text = ''
  for (let index = 0; index < values.length && index < FINGERPRINT_VALUES; index++) {
    const value = opened(values[index], codecs)
    const kind = kindOf(value)
    if (isList(kind)) {
      const items = itemsOf(value as object)
      values.push(...items.slice(0, FINGERPRINT_VALUES))
      text += `[${items.length}`
    } else if (kind) {
      const keys = keysOf(value as object)
      for (const key of keys.slice(0, FINGERPRINT_VALUES)) values.push(key, get(value as object, key))
      text += `{${keys.length}`
    } else if (value instanceof Date) text += `@${value.getTime()}`
    else text += Object(value) === value ? '?' : `|${typeof value}${String(value)}`
  }
  return text
}
