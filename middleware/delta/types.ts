import type { Pattern } from '../base'

/**
 * A delta is the exact difference between two values, as plain data. It applies in both directions.
 * `undefined` stands for "no difference" wherever a delta is optional.
 */
export type Delta =
  /** The whole value, kept by reference. */
  | { kind: 'swap'; before: unknown; after: unknown }
  /** A change to the value under a key of an object or `Map`. */
  | { kind: 'key'; key: unknown; delta: Delta }
  /** A change to one item of an array or `Set`. */
  | { kind: 'item'; key: number; delta: Delta }
  /** A change to the data that a codec makes of the value. */
  | { kind: 'coded'; name: string; codec: Codec; delta: Delta }
  | Splice<'text', string>
  /** In an array or `Set`. A hole in an array is `NONE`. */
  | Splice<'items', unknown[]>
  /** In the entries of an object or `Map`, taken in their order. */
  | Splice<'entries', Entry[]>
  /**
   * A permutation of the items or entries from `at` on. `order` lists, for each new place, the old one
   * (counted from `at`); a negative number -n stands for the n places that follow the one before it.
   */
  | { kind: 'order'; at: number; order: number[] }
  /** Several changes to one value, each applying to the result of the one before. */
  | { kind: 'chain'; deltas: Delta[] }

export type Splice<Kind, Run> = { kind: Kind; at: number; removed: Run; inserted: Run }

export type Entry = [key: unknown, value: unknown]

/** Turns the values of a class into data and back, for moves and for files. */
export interface Codec<Value = unknown, Data = unknown> {
  is(value: unknown): boolean
  /** Gives anything that a file can hold. */
  encode(value: Value): Data
  /** A move also passes the value that it is changing; a file has none. */
  decode(data: Data, like?: Value): Value
  /** Set if it is of no use to a file, to say what is missing. */
  readonly notForFiles?: string
}

/** By the name that files know each under. */
export type Codecs = Readonly<Record<string, Codec>>

/** How a state is to be read. A stack's settings have these fields, and can be passed as they are. */
export interface DeltaOptions {
  /** What identifies an object in an array. By default, the first that it has of `id`, `_id` and `uuid`. */
  readonly itemKey?: string | ((item: object) => unknown)
  readonly codecs?: Codecs
  /** Strings at or below these paths are prose, which is merged word by word. */
  readonly text?: readonly Pattern[]
  /** What a move does with a step that conflicts. */
  readonly conflicts?: 'merge' | 'leave' | 'overwrite'
}

/** No value at all: a missing key, or a hole in an array. */
export const NONE: unique symbol = Symbol.for('redux-retrace/none')
