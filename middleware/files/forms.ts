// How each sort of value is written, as docs/formats.md describes. Plain data stays as it is, so that a person can
// read it.
import { isObject } from '../base'
import { dataOf, get, itemsOf, keysOf, kindOf, knownKeys, NONE } from '../delta'
import { writeBuiltin } from './builtins'
import type { Frame } from './keyOrders'
import { codecFor, fieldsOf, isBuiltin, isError, isPlaceholder, labelOf, type Codecs } from './values'

export interface Form {
  /** For a plain object, its keys instead: see keyOrders.ts. */
  frame: Frame | string[]
  parts: readonly unknown[]
  /** What a part adds to a path. */
  nameOf(index: number): unknown[]
}

const comma = (index: number): string => (index > 0 ? ',' : '')
const ARRAY: Frame = { open: '[', lead: comma, close: ']' }
const SET: Frame = { open: '{"$Set":[', lead: comma, close: ']}' }

const byIndex = (index: number): unknown[] => [index]
const unnamed = (): unknown[] => []
const whole = (open: string): Form => ({
  frame: { open, lead: comma, close: '' },
  parts: [],
  nameOf: unnamed,
})

/** The text of a string, number, boolean, `null`, `undefined` or hole. */
export function simpleText(value: unknown): string | undefined {
  if (typeof value === 'string') return JSON.stringify(value)
  if (typeof value === 'boolean' || value === null) return `${value}`
  if (Object.is(value, -0)) return '{"$":"-0"}'
  if (Number.isFinite(value)) return `${value}`
  if (value === undefined || typeof value === 'number') return `{"$":"${value}"}`
  if (value === NONE) return '{"$":"hole"}'
}

/** What is written for a value that has no form, where that is no error. */
export const standInFor = (value: unknown): string =>
  JSON.stringify(
    typeof value === 'symbol' ? { $symbol: value.description ?? '' } : { $placeholder: labelOf(value) },
  )

/** For any other value. Throws if it has none, or cannot be read. */
export function formOf(value: unknown, codecs: Codecs): Form {
  const codec = codecFor(value, codecs)
  if (codec !== undefined) {
    if (codecs[codec].notForFiles) throw new Error(codecs[codec].notForFiles)
    const frame = { open: `{"$codec":[${JSON.stringify(codec)},`, lead: comma, close: ']}', isCoded: true }
    return {
      frame,
      parts: [isObject(value) ? dataOf(value, codecs[codec]) : codecs[codec].encode(value)],
      nameOf: unnamed,
    }
  }
  const kind = kindOf(value)
  const object = value as object
  if (kind === 'array' || kind === 'set')
    return { frame: kind === 'set' ? SET : ARRAY, parts: itemsOf(object), nameOf: byIndex }
  if (kind === 'map') return pairs('$Map', object)
  if (kind) {
    if (!Object.getPrototypeOf(object)) return pairs('$bare', object)
    const keys = (knownKeys.get(object) ?? keysOf(object)) as string[]
    if (typeof keys.at(-1) === 'symbol') return pairs('$object', object)
    return { frame: keys, parts: keys.map((key) => object[key as never]), nameOf: (index) => [keys[index]] }
  }
  if (isBuiltin(value)) return whole(`{"$builtin":${writeBuiltin(value)}}`)
  if (isError(value)) return pairs('$Error', { ...fieldsOf(value), stack: value.stack })
  if (typeof value === 'symbol' ? Symbol.keyFor(value) !== undefined : isPlaceholder(value))
    return whole(standInFor(value))
  throw new Error(
    `a file has no form for this ${labelOf(value)}. ` +
      'Give it one with the option `codecs: { Name: { is, encode, decode } }`, or `exclude` the path.',
  )
}

const pairLead = (index: number): string => (index === 0 ? '[' : index % 2 ? ',' : '],[')
const pairFrames: Record<string, Frame> = {}

function pairs(tag: string, container: object): Form {
  const keys = keysOf(container)
  if (keys.length === 0) return whole(`{"${tag}":[]}`)
  const parts: unknown[] = []
  for (const key of keys) parts.push(key, get(container, key))
  const frame = (pairFrames[tag] ??= { open: `{"${tag}":[`, lead: pairLead, close: ']]}' })
  return { frame, parts, nameOf: (index) => [keys[index >> 1]] }
}
