// How a trace's starting state stands to the reducer's initial state.
import type { Keys } from '../base'
import { buildKeyed, get, keysOf, kindOf, NONE, type Delta } from '../delta'
import { compare, firstDifference, INIT, isIgnored, runAction } from '../files'
import type { AnyReducer, Difference, MadeUp, Rules, Trace } from '../files'
import { isTime, sortOf } from './generated'

/** `NONE` for a reducer that has none, or refuses unknown actions. */
export function initialStateOf(reducer: AnyReducer, state?: unknown): unknown {
  try {
    return runAction(reducer, state, INIT) ?? NONE
  } catch {
    return NONE
  }
}

export function without(state: unknown, key: unknown): unknown {
  if (kindOf(state) !== 'object') return state
  const keys = keysOf(state as object).filter((other) => other !== key)
  return buildKeyed(state as object, keys, (other) => get(state as object, other))
}

/** What a trace records of its start. */
export type Origin = Pick<Trace, 'fromInitial' | 'lacks'>

export function originOf(start: unknown, reducer: AnyReducer | undefined, rules: Rules): Origin {
  try {
    const initial = reducer ? initialStateOf(reducer) : NONE
    if (initial === NONE) return {}
    const fromInitial = !firstDifference(initial, start, { ...rules, ignore: [['_persist']] })
    return { fromInitial, lacks: absentKeys(initial, start) }
  } catch {
    // A state that cannot be read in full is written all the same.
    return {}
  }
}

/** The keys that the initial state has gained since a trace was recorded, and that `start` still lacks. */
export function gainedKeys(trace: Trace, start: unknown, reducer: AnyReducer, rules: Rules): Keys[] {
  const late = [...lateSlices(trace, reducer).keys()].map((key) => [key])
  const known = new Set([...(trace.lacks ?? []), ...late].map((path) => JSON.stringify(path)))
  return absentKeys(initialStateOf(reducer), start).filter(
    (path) => !known.has(JSON.stringify(path)) && !isIgnored(path, { ignore: rules.ignore }),
  )
}

/** The fields of `full`, at any depth, that `other` lacks. An entry of a table is no field. */
export function absentKeys(
  full: unknown,
  other: unknown,
  path: string[] = [],
  above: unknown[] = [],
): Keys[] {
  if (kindOf(full) !== 'object' || kindOf(other) !== 'object' || full === other || above.includes(full))
    return []
  return Object.entries(full as object).flatMap(([key, value]) => {
    const there = get(other as object, key)
    if (there !== NONE) return absentKeys(value, there, [...path, key], [...above, full])
    return isEntry(path.at(-1), key, value) ? [] : [[...path, key]]
  })
}

function isEntry(table: string | undefined, key: string, value: unknown): boolean {
  if (table === undefined) return false
  const id = kindOf(value) === 'object' && ['id', '_id', 'uuid'].map((name) => get(value as object, name))
  return (
    /^(entities|by[A-Z_]\w*|\w+ById)$/.test(table) ||
    isId(key) ||
    (id && id.some((one) => String(one) === key))
  )
}

/** A number, or a long text that changes between letters, capitals and digits more often than words do. */
function isId(text: string): boolean {
  if (!/^[\w-]{16,}$/.test(text)) return /^\d+$/.test(text)
  const pieces = text.match(/[A-Z]?[a-z]+|[A-Z]+|\d+/g) ?? []
  return pieces.length * 2.6 > text.length || pieces.filter((piece) => /\d/.test(piece)).length > 1
}

/** For a trace that began at the initial state: the first value that has another default now. */
export function changedDefault(trace: Trace, reducer: AnyReducer, rules: Rules): Difference | undefined {
  const initial = trace.fromInitial ? initialStateOf(reducer) : NONE
  if (initial === NONE) return undefined
  // What is made up as a module loads is the same in every run, so only its looks tell.
  const madeUp: MadeUp = {
    isValue: (_, expected, actual) => looksMadeUp(expected, actual),
    keysFor: (_, missing, extra) =>
      missing.length === extra.length && missing.every((key, at) => looksMadeUp(key, extra[at])) ? extra : [],
  }
  const reshaped = [...absentKeys(initial, trace.initialState), ...absentKeys(trace.initialState, initial)]
  const ignore = [...(rules.ignore ?? []), ...reshaped]
  return compare(trace.initialState, undefined, initial, { ...rules, ignore, madeUp }).difference
}

function looksMadeUp(a: unknown, b: unknown): boolean {
  if (!sortOf(a) || sortOf(a) !== sortOf(b)) return false
  if (typeof a === 'number') return [a, b as number].every((time) => time > 1e9 && time < 1e13)
  if (typeof a !== 'string') return isTime(a)
  const texts = [a, b as string]
  return (
    a.length > 9 &&
    a.length === texts[1].length &&
    texts.some((text) => isId(text) || /^\d{4}-\d\d-\d\dT/.test(text))
  )
}

/** The entry at which each slice was injected. The reducer given here has them all from the start. */
export function lateSlices({ initialState, entries }: Trace, reducer: AnyReducer): Map<unknown, number> {
  const arrivals = new Map<unknown, number>()
  if (kindOf(initialState) !== 'object') return arrivals
  const note = (delta: Delta | undefined, index: number): void => {
    if (delta?.kind === 'chain') for (const part of delta.deltas) note(part, index)
    if (delta?.kind !== 'entries') return
    for (const [key] of delta.inserted)
      if (get(initialState as object, key) === NONE && !arrivals.has(key)) arrivals.set(key, index)
  }
  entries.forEach(({ delta }, index) => note(delta, index))
  const grown = arrivals.size > 0 && initialStateOf(reducer, initialState)
  return new Map([...arrivals].filter(([key]) => kindOf(grown) && get(grown as object, key) !== NONE))
}
