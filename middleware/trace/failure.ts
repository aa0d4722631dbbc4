// Says what went wrong at an entry, and what the likely cause is.
import type { Keys, PlainAction } from '../base'
import { commonEnds, get, kindOf, NONE } from '../delta'
import { messageOf, printable, printPath, printValue, runAction, withoutRestore } from '../files'
import type { AnyReducer, Difference, TraceEntry } from '../files'
import { deepCopy } from './copy'
import { initialStateOf } from './start'

export interface ReplayFailure {
  ok: false
  reason: 'difference' | 'throws' | 'no expectations'
  /** Counts entries from 0. */
  index: number
  action: PlainAction
  path: unknown[]
  expected: unknown
  /** If the reducer threw, what it threw. */
  actual: unknown
  message: string
}

export const MADE_UP =
  'The reducer makes this value up: each run gives another. To match its ids and times to the recorded ones, ' +
  'pass `generated: true`, or `--generated` to the command.'

const MAX_NAMED = 5

export const entryName = (index: number, { action }: TraceEntry): string =>
  `Entry ${index} (${printable(action.type)})`

function describe(index: number, entry: TraceEntry, what: string, slice: unknown[], details: string): string {
  const action = `  action:   ${printValue(withoutRestore(entry.action))}`
  const lines = [`${entryName(index, entry)} ${what}`, action]
  if (slice.length > 0) lines.push(`  slice:    ${printPath(slice)}`)
  return [...lines, details].join('\n')
}

export function differed(
  index: number,
  entry: TraceEntry,
  difference: Difference,
  slice: unknown[],
): ReplayFailure {
  const [expected, actual] = [difference.expected, difference.actual].map((value) =>
    value === NONE ? undefined : value,
  )
  const message = describe(
    index,
    entry,
    'gives another state than was recorded.',
    slice,
    printDifference(difference),
  )
  return {
    ok: false,
    reason: 'difference',
    index,
    action: entry.action,
    path: difference.path,
    expected,
    actual,
    message,
  }
}

export function printDifference({ path, expected, actual }: Difference): string {
  // Two long strings are shown from just before they part.
  const areTexts = typeof expected === 'string' && typeof actual === 'string'
  const from = areTexts ? commonEnds(expected.split(''), actual.split(''))[0] - 40 : 0
  const print = (value: unknown): string =>
    from > 0 ? `…${printValue((value as string).slice(from))}` : printValue(value)
  return `  path:     ${printPath(path)}\n  expected: ${print(expected)}\n  actual:   ${print(actual)}`
}

export function thrown(
  index: number,
  entry: TraceEntry,
  error: unknown,
  slice: unknown[] = [],
): ReplayFailure {
  const cause = printable(messageOf(error))
  const hint = /read.only|not extensible|Cannot delete|non-configurable/.test(cause)
    ? '\nA replay freezes the state, so the reducer probably mutates it. `checkReducer` finds the path.'
    : /is not a function/.test(cause)
      ? '\nIf that belongs to a value that the file has only a placeholder for, record with `codecs`.'
      : ''
  const message = describe(index, entry, 'makes the reducer throw.', slice, `  error:    ${cause}${hint}`)
  return {
    ok: false,
    reason: 'throws',
    index,
    action: entry.action,
    path: [],
    expected: undefined,
    actual: error,
    message,
  }
}

/** The start of a path that leads to a reducer of its own: one that fills its key in again when that is missing. */
export function sliceAt(path: readonly unknown[], state: unknown, reducer: AnyReducer): unknown[] {
  const lacking = (value: unknown, [key, ...rest]: unknown[]): unknown =>
    kindOf(value) === 'object' && typeof key === 'string'
      ? {
          ...(value as object),
          [key]: rest.length > 0 ? lacking(get(value as object, key), rest) : undefined,
        }
      : value
  const valueAt = (root: unknown, keys: unknown[]): unknown =>
    keys.reduce((value, key) => (kindOf(value) === 'object' ? get(value as object, key) : NONE), root)
  let slice: unknown[] = []
  for (const key of path) {
    const next = [...slice, key]
    const value =
      typeof key === 'string' ? valueAt(initialStateOf(reducer, lacking(state, next)), next) : NONE
    if (value === NONE || value === undefined) break
    slice = next
  }
  return slice
}

/** The last top-level key that a reducer reads before it throws. Of combined reducers, that is the one at fault. */
export function lastRead(state: unknown, action: PlainAction, reducer: AnyReducer): unknown[] {
  let last: unknown[] = []
  const watched: AnyReducer = (given: object, dispatched) => {
    const spy = new Proxy({ ...given }, { get: (fields, key) => ((last = [key]), Reflect.get(fields, key)) })
    return reducer(spy as never, dispatched)
  }
  try {
    if (kindOf(state) === 'object') runAction(watched, state, deepCopy(action))
    return []
  } catch {
    return last
  }
}

/** Catches a slice's reducer given in place of the root's. */
export function rootHint(state: unknown, reducer: AnyReducer): string | undefined {
  const initial = initialStateOf(reducer)
  if (kindOf(state) !== 'object' || kindOf(initial) !== 'object') return undefined
  const [recorded, own] = [state, initial].map((value) => Object.keys(value as object))
  if (recorded.length === 0 || own.length === 0 || own.some((key) => recorded.includes(key))) return undefined
  return `The trace's state has the keys ${printValue(recorded)}, but this reducer's has ${printValue(own)}. Is it the root reducer?`
}

export function gainHint(gained: Keys[]): string | undefined {
  if (gained.length === 0) return undefined
  const [keys, them] =
    gained.length === 1 ? ['a new key', 'it from its default'] : ['new keys', 'them from their defaults']
  return `The initial state has ${keys}, which the trace's starting state lacks: ${printList(gained.map(printPath))}. An update starts ${them}.`
}

export const printList = (names: string[], most = MAX_NAMED): string =>
  names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '')
