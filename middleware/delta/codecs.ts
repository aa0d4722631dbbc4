// Looking into values of the app's own classes, through what their codec makes of them.
import { isObject } from '../base'
import type { Codec, Codecs } from './types'
import { kindOf } from './values'

/**
 * Each diff starts where the last ended, so a value is encoded once. A decoded one keeps the data that it was made
 * of: deltas count on the order of its parts, which a hash table would not give back.
 */
const encoded = new WeakMap<object, { codec: Codec; data: unknown }>()

/** The name of the codec for an object that is no plain container. */
export function codecName(value: unknown, codecs: Codecs | undefined): string | undefined {
  if (!codecs || !isObject(value) || kindOf(value)) return undefined
  for (const name in codecs) if (codecs[name].is(value)) return name
}

/** What a codec makes of a value. It must not be changed. */
export function dataOf(value: object, codec: Codec): unknown {
  let known = encoded.get(value)
  if (known?.codec !== codec) encoded.set(value, (known = { codec, data: codec.encode(value) }))
  return known.data
}

export function fromData(data: unknown, codec: Codec, like?: unknown): unknown {
  const value = codec.decode(data, like)
  if (isObject(value) && !encoded.has(value)) encoded.set(value, { codec, data })
  return value
}

/** The data of a value that has a codec; any other value as it is. */
export function opened(value: unknown, codecs: Codecs | undefined): unknown {
  const name = codecName(value, codecs)
  return name === undefined ? value : dataOf(value as object, codecs![name])
}

/** The reverse of `opened`: a value of the same sort as `like`, or `like` itself if the data is its own. */
export function closed(like: unknown, data: unknown, codecs: Codecs | undefined): unknown {
  const name = codecName(like, codecs)
  if (name === undefined) return data
  return Object.is(data, opened(like, codecs)) ? like : fromData(data, codecs![name], like)
}
