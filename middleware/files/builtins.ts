// The built-in values that have no parts, as JSON. The notation is devalue's, without its graphs.
import { tagOf } from './values'

type Class = new (...given: unknown[]) => unknown

const VIEW = /^(DataView|\w+\d(Clamped)?Array)$/
/** `String.fromCharCode` takes only so many arguments. */
const CHUNK = 0x2000

function toBase64(bytes: Uint8Array): string {
  let binary = ''
  for (let at = 0; at < bytes.length; at += CHUNK)
    binary += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + CHUNK))
  return btoa(binary)
}

function fromBase64(text: string): ArrayBuffer {
  const binary = atob(text)
  const bytes = new Uint8Array(binary.length)
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at)
  return bytes.buffer
}

/** For a value that `isBuiltin`. */
export function writeBuiltin(value: unknown): string {
  return JSON.stringify(rowsOf(value))
}

function rowsOf(value: unknown): unknown[] {
  const tag = tagOf(value)
  if (ArrayBuffer.isView(value)) {
    // Only what it shows of its buffer: the rest may be anything, such as Node's shared pool.
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    return [
      [tag, 1],
      ['ArrayBuffer', toBase64(bytes)],
    ]
  }
  if (tag === 'ArrayBuffer') return [[tag, toBase64(new Uint8Array(value as ArrayBuffer))]]
  if (tag === 'Date') return [[tag, Date.prototype.toJSON.call(value) ?? '']]
  if (tag === 'RegExp') {
    const { source, flags } = value as RegExp
    return [flags ? [tag, source, flags] : [tag, source]]
  }
  const row = [tag, String(value)]
  return tag === 'BigInt' && typeof value === 'object' ? [['Object', 1], row] : [row]
}

/** Throws, or gives `undefined`, for rows that are none of these values. */
export function readBuiltin([[tag, text, ...rest], ...inner]: unknown[][]): unknown {
  const make = (...given: unknown[]): unknown => new (Reflect.get(globalThis, `${tag}`) as Class)(...given)
  if (typeof tag !== 'string') return undefined
  if (text === 1) {
    const [[innerTag]] = inner
    if (VIEW.test(tag) && innerTag === 'ArrayBuffer') return make(readBuiltin(inner), ...rest)
    if (tag === 'Object' && innerTag === 'BigInt') return Object(readBuiltin(inner))
  }
  if (typeof text !== 'string') return undefined
  if (tag === 'ArrayBuffer') return fromBase64(text)
  if (tag === 'BigInt') return BigInt(text)
  if (tag === 'RegExp') return make(text, ...rest)
  if (/^(Date|URL|URLSearchParams)$/.test(tag)) return make(text)
  if (tag.startsWith('Temporal.')) return Reflect.get(globalThis, 'Temporal')[tag.slice(9)].from(text)
}
