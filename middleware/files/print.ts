// Paths and values as they appear in messages: on one line, short, and safe for a terminal.
import { get, itemsOf, keysOf, kindOf, NONE } from '../delta'
import { isBuiltin, isError, isPlaceholder, labelOf } from './values'

const WIDTH = 200

const escapeLast = (found: string): string =>
  `${found.slice(0, -1)}\\u${found
    .charCodeAt(found.length - 1)
    .toString(16)
    .padStart(4, '0')}`

/** Escapes what a CI runner takes for a command, and what would move a terminal's cursor or turn its text round. */
export const printable = (text: string): string =>
  text.replace(/##(?:vso)?\[|^\s*::/g, escapeLast).replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, escapeLast)

export const messageOf = (error: unknown): string =>
  isError(error) ? error.message.replace(/^redux-retrace: /, '') : printValue(error)

const isWord = (key: unknown): key is string => typeof key === 'string' && /^[\p{L}\d_$-]{1,60}$/u.test(key)

export function printPath(path: readonly unknown[]): string {
  const parts = path.map((key) =>
    isWord(key) || typeof key === 'number' ? `.${key}` : `[${printValue(key, 60)}]`,
  )
  if (parts.length > 24) parts.splice(12, parts.length - 20, '.…')
  return parts.join('').replace(/^\./, '') || '(root)'
}

export function printValue(value: unknown, room = WIDTH): string {
  if (value === NONE) return '(nothing)'
  if (typeof value === 'string') {
    const most = Math.max(room, 20)
    return printable(JSON.stringify(value.slice(0, most))) + (value.length > most ? '…' : '')
  }
  if (typeof value === 'bigint') return `${value}n`
  if (Object(value) !== value) return Object.is(value, -0) ? '-0' : printable(String(value))
  const object = value as object
  const kind = kindOf(object)
  if (kind === 'array') return `[${printAll(itemsOf(object), room, printValue)}]`
  if (kind === 'set') return `Set {${printAll(itemsOf(object), room, printValue)}}`
  const label = printable(labelOf(object))
  if (typeof value === 'function' || isPlaceholder(object)) return `<${label}>`
  if (isError(object)) return `${printable(String(object.name))}(${printValue(object.message, room)})`
  if (isBuiltin(object)) {
    const text = object instanceof Date ? (object.toJSON() ?? 'invalid') : String(object)
    return `${label}(${printable(text.slice(0, WIDTH))})`
  }
  const entries = printAll(
    keysOf(object),
    room,
    (key, left) => `${isWord(key) ? key : printValue(key, left)}: ${printValue(get(object, key), left)}`,
  )
  return `${kind === 'object' ? '' : `${kind ? 'Map' : label} `}{${entries}}`
}

function printAll(
  items: readonly unknown[],
  room: number,
  print: (item: unknown, room: number) => string,
): string {
  const parts: string[] = []
  for (const item of items) {
    // Each level has less room, which also ends cycles.
    if ((room -= 8) < 0) return [...parts, '…'].join(', ')
    parts.push(print(item, room))
    room -= parts.at(-1)!.length - 6
  }
  return parts.join(', ')
}
