// What the writer, the reader and the comparison of values agree on.
import { isObject } from '../base'
import { kindOf, type Codec, type Codecs } from '../delta'

/** The most levels that a value in a file may have. */
export const MAX_NESTING = 500

/** Watches a walk's depth. It gives up sooner each time, which ends it even where getters make up an endless tree. */
export class Nesting {
  private limit = MAX_NESTING

  isTooDeep(depth: number): boolean {
    if (depth === 0) this.limit = MAX_NESTING
    if (depth < this.limit) return false
    // Ordinary data beside such a tree is still reached.
    this.limit = Math.max(this.limit - 1, 12)
    return true
  }
}

export type { Codec, Codecs }

export function codecFor(value: unknown, codecs: Codecs): string | undefined {
  let forMoves: string | undefined
  for (const name in codecs) {
    if (!codecs[name].is(value)) continue
    if (!codecs[name].notForFiles) return name
    forMoves = name
  }
  return forMoves
}

const PLACEHOLDER = Symbol.for('redux-retrace/placeholder')

/** Stands for a value that a file could not hold. */
export class Placeholder {
  constructor(readonly label: string) {}

  // A brand, since a program may load both the ESM and the CommonJS build.
  get [PLACEHOLDER](): true {
    return true
  }
}

export const isPlaceholder = (value: unknown): value is Placeholder => isObject(value) && PLACEHOLDER in value

export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1)

export const isError = (value: unknown): value is Error => value instanceof Error || tagOf(value) === 'Error'

/** An error's own properties, and the ones that it hides. */
export function fieldsOf(error: Error): Record<string, unknown> {
  const fields: Record<string, unknown> = { ...error, name: error.name, message: error.message }
  for (const key of ['cause', 'errors']) if (Object.hasOwn(error, key)) fields[key] = Reflect.get(error, key)
  return fields
}

const BUILTIN =
  /^(Date|RegExp|BigInt|ArrayBuffer|DataView|\w+\d(Clamped)?Array|URL|URLSearchParams|Temporal\..+)$/

/** Whether it is one of the values without parts that builtins.ts writes. */
export const isBuiltin = (value: unknown): boolean => BUILTIN.test(tagOf(value))

/** What sort of thing a value is, without anything that it holds. */
export function labelOf(value: unknown): string {
  try {
    if (isPlaceholder(value)) return value.label
    if (typeof value !== 'object') return typeof value
    return kindOf(value) ?? String(value?.constructor?.name || tagOf(value))
  } catch {
    return 'object'
  }
}
