// How any value reads on one line, and what lies inside it. Nothing here throws, whatever the value does.
import { codecName, kindOf, NONE, opened, type Codec, type Codecs } from '../delta'
import { isError, isPlaceholder, messageOf as textOf, REDACTED, tagOf } from '../files'
import { clip, MAX_TEXT, type Segment, type Value, type ValuePath } from './protocol'

/** Longer strings open to show all of their text. */
export const SHORT_STRING = 120
const PREVIEWED = 5

/** Stands in for what a getter threw. */
export class StandIn {
  constructor(readonly shown: Value) {}
}

export interface Child {
  name: string
  key: Segment
  value: unknown
}

/** The children of a value, read only as they are asked for. */
export interface Children {
  size: number
  /** Whether they are told apart by place, not by key. */
  ordered: boolean
  at(index: number): Child
  value(index: number): unknown
  /** What two versions are matched by: the items, or the keys. */
  tokens: readonly unknown[]
}

export function messageOf(error: unknown): string {
  try {
    return clip(textOf(error))
  } catch {
    return 'an error that cannot be read'
  }
}

const threw = (error: unknown): StandIn =>
  new StandIn({ kind: 'error', text: clip(`threw: ${messageOf(error)}`) })

export function readField(object: object, key: unknown): unknown {
  try {
    return (object as Record<PropertyKey, unknown>)[key as PropertyKey]
  } catch (error) {
    return threw(error)
  }
}

/** Those of all the page's stores. Each is for a class, whichever store has its values. */
const codecs: Record<string, Codec> = {}

export const showThrough = (more: Codecs): void => void Object.assign(codecs, more)

/** The container that a codec makes of a value, so that the workings of its class do not show. Else the value. */
export function shown<Shown>(value: Shown): Shown | object {
  const data = opened(value, codecs)
  return kindOf(data) ? (data as object) : value
}

const isNode = (value: object): value is Element => 'nodeType' in value && 'cloneNode' in value
const isTyped = (value: object): value is Uint8Array => ArrayBuffer.isView(value) && 'length' in value
const classOf = (value: object): string =>
  kindOf(value) === 'object' ? '' : String(value.constructor?.name || tagOf(value))

export function childrenOf(given: unknown): Children | undefined {
  if (typeof given !== 'object' || given === null) return undefined
  try {
    const value = shown(given)
    if (value instanceof StandIn || isPlaceholder(value) || isNode(value) || tagOf(value) === 'Window')
      return undefined
    if (value instanceof Set) return listed([...value])
    if (Array.isArray(value) || isTyped(value)) return listed(value)
    if (value instanceof Map) return keyed([...value.keys()], (key) => value.get(key))
    const names = isError(value) ? Object.getOwnPropertyNames(value) : Object.keys(value)
    return keyed([...names, ...Object.getOwnPropertySymbols(value)], (key) => readField(value, key))
  } catch {
    return undefined
  }
}

function listed(items: ArrayLike<unknown>): Children {
  const value = (index: number): unknown => (index in items ? readField(items, index) : NONE)
  const at = (key: number): Child => ({ name: String(key), key, value: value(key) })
  return { size: items.length, ordered: true, at, value, tokens: items as unknown[] }
}

function keyed(keys: unknown[], read: (key: unknown) => unknown): Children {
  const value = (index: number): unknown => read(keys[index])
  const at = (index: number): Child => {
    const key = keys[index]
    const name = typeof key === 'string' ? key : describe(key, true).text
    return { name, key: segmentOf(key) ?? { at: index }, value: value(index) }
  }
  return { size: keys.length, ordered: false, at, value, tokens: keys }
}

const segmentOf = (key: unknown): Segment | undefined =>
  (typeof key === 'string' && key.length <= MAX_TEXT) || Number.isFinite(key) ? (key as Segment) : undefined

/** The place of the child with this key, or -1. A key that was typed is a string, whatever it stands for. */
export function indexIn({ size, ordered, tokens }: Children, key: Segment): number {
  if (typeof key === 'object') return key.at < size ? key.at : -1
  if (ordered) return /^\d+$/.test(String(key)) && Number(key) < size ? Number(key) : -1
  const index = tokens.indexOf(key)
  return index < 0 && String(Number(key)) === key ? tokens.indexOf(Number(key)) : index
}

/** The value under one key, or `NONE`. */
export function childAt(given: unknown, key: Segment): unknown {
  if (given instanceof StandIn) return given
  if (typeof given !== 'object' || given === null) return NONE
  try {
    const value = shown(given)
    if (typeof key === 'object' || value instanceof Set) {
      const children = childrenOf(value)
      const index = typeof key === 'object' ? key.at : Number(key)
      return children && index < children.size ? children.at(index).value : NONE
    }
    if (value instanceof Map) return value.has(key) ? value.get(key) : NONE
    return Object.hasOwn(value, key) ? readField(value, key) : NONE
  } catch (error) {
    return threw(error)
  }
}

export const valueAt = (root: unknown, path: ValuePath): unknown => path.reduce(childAt, root)

/** Unless `brief`, a container shows its first few children too. */
export function describe(value: unknown, brief = false): Value {
  try {
    const { kind, text } = describeUnsafely(value, brief)
    return { kind, text: clip(text, 2 * SHORT_STRING) }
  } catch (error) {
    return threw(error).shown
  }
}

function describeUnsafely(value: unknown, brief: boolean): Value {
  const special = (text: string): Value => ({ kind: 'special', text })
  if (value === NONE) return { kind: 'keyword', text: 'empty' }
  if (value === REDACTED) return { kind: 'redacted', text: REDACTED }
  switch (typeof value) {
    case 'string': {
      const most = brief ? 24 : SHORT_STRING
      const text = JSON.stringify(clip(value, most))
      const size = value.length > most && !brief ? `(${value.length.toLocaleString('en')}) ` : ''
      return { kind: 'string', text: size + text }
    }
    case 'number':
      return { kind: 'number', text: Object.is(value, -0) ? '-0' : String(value) }
    case 'bigint':
      return { kind: 'number', text: `${value}n` }
    case 'symbol':
      return special(String(value))
    case 'function':
      return special(`ƒ ${value.name}()`)
  }
  if (typeof value !== 'object' || value === null) return { kind: 'keyword', text: String(value) }
  if (value instanceof StandIn) return value.shown
  if (isPlaceholder(value)) return special(`<${value.label}>`)
  if (isNode(value)) return special(`<${value.nodeName.toLowerCase()}${value.id ? `#${value.id}` : ''}>`)
  const tag = tagOf(value)
  if (tag === 'Date') return special(`Date ${(value as Date).toJSON() ?? 'invalid'}`)
  if (tag === 'RegExp') return special(String(value))
  if (tag === 'URL') return special(`URL ${value}`)
  if (tag === 'ArrayBuffer') return special(`ArrayBuffer(${(value as ArrayBuffer).byteLength})`)
  if (tag === 'File' || tag === 'Blob')
    return special(blobText(value as Blob & { name?: string }, tag, brief))
  if (isError(value)) {
    const { name, message } = value
    return { kind: 'error', text: `${name}: ${String(message).slice(0, MAX_TEXT)}` }
  }
  return { kind: 'object', text: outline(value, brief) }
}

function blobText({ name, type, size }: Blob & { name?: string }, tag: string, brief: boolean): string {
  const title = name === undefined ? tag : `${tag} ${JSON.stringify(clip(name, SHORT_STRING))}`
  const bytes = `${size.toLocaleString('en')} byte${size === 1 ? '' : 's'}`
  return brief ? title : `${title} (${type ? `${type}, ` : ''}${bytes})`
}

function outline(given: object, brief: boolean): string {
  const value = shown(given)
  const name = codecName(given, codecs) ?? classOf(value)
  const { size, length } = value as { size?: number; length?: number }
  const counted = value instanceof Map || value instanceof Set ? size : isList(value) ? length : undefined
  const title = counted === undefined ? name : `${name}(${counted.toLocaleString('en')})`
  const children = !brief && childrenOf(value)
  if (!children) return title || '{…}'
  const parts = Array.from({ length: Math.min(children.size, PREVIEWED) }, (_, index) => {
    const child = children.at(index)
    const { text } = describe(child.value, true)
    return children.ordered ? text : `${clip(child.name, 24)}${value instanceof Map ? ' =>' : ':'} ${text}`
  })
  if (children.size > PREVIEWED) parts.push('…')
  const inside = parts.join(', ')
  if (name === 'Array') return `${children.size > PREVIEWED ? `${title} ` : ''}[${inside}]`
  return `${title} {${inside}}`.trim()
}

const isList = (value: object): boolean => Array.isArray(value) || isTyped(value)
