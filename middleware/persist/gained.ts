// Keys that the reducer's initial state has gained since a history was stored. The history has an outline of the
// initial state of its day, which tells such a key from one that the user has deleted.
import { buildKeyed, get, keyOf, keysOf, kindOf, NONE, type DeltaOptions } from '../delta'
import type { Outline } from '../files'

type Fields = Record<string, unknown>

const MAX_DEPTH = 12
/** A larger table is not outlined, since that would store its keys twice. */
const MAX_ENTRIES = 16

/** Stands for the outline of an object that is new itself. */
const UNKNOWN: Outline = {}

const isFields = (value: unknown): value is Fields => kindOf(value) === 'object'
const isNamedBy = (key: string, value: unknown, options: DeltaOptions): boolean =>
  /^\d+$/.test(key) || String(keyOf(value, options)) === key

export function outlineOf(value: unknown, options: DeltaOptions, around: unknown[] = []): Outline {
  if (!isFields(value) || around.length >= MAX_DEPTH || around.includes(value)) return 0
  const entries = Object.entries(value)
  if (entries.length > MAX_ENTRIES && entries.every(([key, inner]) => isNamedBy(key, inner, options)))
    return 0
  const inside = [...around, value]
  return Object.fromEntries(entries.map(([key, inner]) => [key, outlineOf(inner, options, inside)]))
}

/** For one object: its new keys, and by key the objects in it that have some. */
export interface Gains {
  keys: string[]
  inside: Map<string, Gains>
}

/** `stored` is the state that lacks them. */
export function gainsOf(
  outline: Outline | undefined,
  initial: unknown,
  stored: unknown,
  options: DeltaOptions,
): Gains | undefined {
  function visit(
    then: Outline | undefined,
    now: unknown,
    stored: unknown,
    path: string[],
    holder?: Fields,
  ): Gains | undefined {
    if (!then || !isFields(now) || path.length >= MAX_DEPTH) return undefined
    // Keys that come as others go may be ids that are made at each start.
    const hasLost = Object.keys(then).some((key) => !Object.hasOwn(now, key))
    const hasAdded = (key: string): boolean =>
      !Object.hasOwn(then, key) && !Object.hasOwn(now, key) && isFields((stored as Fields)[key])
    const isTableOfObjects =
      !!holder &&
      ((Object.keys(then).length === 0 && then !== UNKNOWN) ||
        (isFields(stored) && Object.keys(stored).some(hasAdded)))
    const isEntry = (key: string): boolean =>
      /^(entities|byId)$/.test(path.at(-1) ?? '') ||
      isNamedBy(key, now[key], options) ||
      (isFields(now[key]) &&
        (isTableOfObjects ||
          Object.values(holder ?? {}).some((ids) => Array.isArray(ids) && ids.includes(key))))
    const gains: Gains = { keys: [], inside: new Map() }
    for (const key of Object.keys(now)) {
      const isNew = !Object.hasOwn(then, key)
      if (isNew && (hasLost || isEntry(key))) continue
      if (isNew) gains.keys.push(key)
      // A migration may have made a new object, with only some of its keys.
      const inner = visit(
        isNew ? UNKNOWN : then[key],
        now[key],
        isFields(stored) && get(stored, key),
        [...path, key],
        now,
      )
      if (inner) gains.inside.set(key, inner)
    }
    return gains.keys.length + gains.inside.size > 0 ? gains : undefined
  }
  return visit(outline, initial, stored, [])
}

/** Whether `source` has any of the gained keys. */
export const touches = (gains: Gains | undefined, source: unknown): boolean =>
  !!gains &&
  isFields(source) &&
  (gains.keys.some((key) => Object.hasOwn(source, key)) ||
    [...gains.inside].some(([key, inner]) => touches(inner, get(source, key))))

/** The state with each gained key that it lacks and `source` has. */
export function withGains(state: unknown, gains: Gains | undefined, source: unknown): unknown {
  if (!gains || !isFields(state) || !isFields(source)) return state
  const changes = new Map<unknown, unknown>()
  for (const [key, inner] of gains.inside) {
    const filled = withGains(get(state, key), inner, get(source, key))
    if (!Object.is(filled, get(state, key))) changes.set(key, filled)
  }
  for (const key of gains.keys)
    if (get(state, key) === NONE && get(source, key) !== NONE) changes.set(key, source[key])
  if (changes.size === 0) return state
  const keys = new Set([...keysOf(state), ...changes.keys()])
  return buildKeyed(state, keys, (key) => (changes.has(key) ? changes.get(key) : get(state, key)))
}
