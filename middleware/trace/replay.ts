// Runs a trace's actions through a reducer, and compares what it does with what was recorded.
import { checkOptions, expectFunction, toKeys, type Path, type PlainAction } from '../base'
import { buildKeyed, commonEnds, get, keysOf, kindOf, NONE, patch, type Delta } from '../delta'
import {
  codecs,
  compare,
  INIT,
  messageOf,
  printable,
  printPath,
  printValue,
  runAction,
  withoutRestore,
  type AnyReducer,
  type Codecs,
  type Difference,
  type FileContent,
  type Rules,
  type Trace,
  type TraceEntry,
} from '../files'
import { STACK_RULES } from '../history'
import { deepCopy, deepFreeze } from './copy'
import { toTrace } from './parseTrace'

export interface ReplayOptions {
  /** Paths that are not compared, and keep their recorded values. `*` stands for any key or index. */
  ignore?: readonly Path[]
  codecs?: Codecs
}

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

export type ReplayResult<State = unknown> = { ok: true; state: State } | ReplayFailure

const NO_EXPECTATIONS =
  'This Redux DevTools export holds actions but no states, so there are no expectations to compare with. ' +
  'Make a trace of it with `retrace replay FILE --reducer MODULE --update`.'

/** Replays a parsed trace or a file's content, up to the first difference. */
export function replay<State>(
  trace: Trace | FileContent,
  reducer: AnyReducer<State>,
  options: ReplayOptions = {},
): ReplayResult<State> {
  expectFunction(reducer, 'the reducer')
  checkOptions(options, { ignore: STACK_RULES.track, codecs }, 'replay')
  return replayTrace(toTrace(trace, options.codecs), reducer, options) as ReplayResult<State>
}

export const rulesFor = (trace: Trace, options: ReplayOptions): Rules => ({
  codecs: options.codecs ?? trace.codecs,
  ignore: options.ignore?.map(toKeys),
  redact: trace.redact,
  rows: new Map(),
})

export function replayTrace(
  trace: Trace,
  reducer: AnyReducer,
  options: ReplayOptions,
  onEntry?: (index: number) => void,
): ReplayResult {
  const { entries } = trace
  if (!trace.hasExpectations) {
    const action = entries[0]?.action ?? INIT
    const nothing = { path: [], expected: undefined, actual: undefined }
    return { ok: false, reason: 'no expectations', index: 0, action, ...nothing, message: NO_EXPECTATIONS }
  }
  const rules = rulesFor(trace, options)
  // Frozen, or a reducer that changed it in place would change the expectation with it.
  let state = deepFreeze(trace.initialState)
  const arrivals = lateSlices(trace, reducer)
  const hinted = (failure: ReplayFailure): ReplayFailure => ({
    ...failure,
    message: failure.message + shapeHint(state, reducer),
  })
  for (const [index, entry] of entries.entries()) {
    onEntry?.(index)
    if (entry.unchecked) {
      if (entry.delta) state = deepFreeze(patch(state, [entry.delta]))
      continue
    }
    let actual: unknown
    try {
      actual = runAction(reducer, state, deepCopy(entry.action))
    } catch (error) {
      return hinted(thrown(index, entry, error))
    }
    for (const [key, arrival] of arrivals) if (index < arrival) actual = without(actual, key)
    const { difference, aligned } = compare(state, entry.delta, actual, rules)
    if (difference) return hinted(differed(index, entry, difference))
    state = deepFreeze(aligned)
  }
  return { ok: true, state }
}

/** The entry at which each slice was injected. The reducer given here has them all from the start. */
function lateSlices({ initialState, entries }: Trace, reducer: AnyReducer): Map<unknown, number> {
  const arrivals = new Map<unknown, number>()
  if (kindOf(initialState) !== 'object') return arrivals
  const note = (delta: Delta | undefined, index: number): void => {
    if (delta?.kind === 'chain') for (const part of delta.deltas) note(part, index)
    if (delta?.kind !== 'entries') return
    for (const [key] of delta.inserted)
      if (get(initialState as object, key) === NONE && !arrivals.has(key)) arrivals.set(key, index)
  }
  entries.forEach(({ delta }, index) => note(delta, index))
  try {
    const grown = arrivals.size > 0 && runAction(reducer, initialState, INIT)
    return new Map([...arrivals].filter(([key]) => get(grown as object, key) !== NONE))
  } catch {
    // A reducer that refuses unknown actions injects nothing.
    return new Map()
  }
}

/** Catches a slice's reducer given in place of the root's. */
function shapeHint(state: unknown, reducer: AnyReducer): string {
  try {
    const initial = runAction(reducer, undefined, INIT)
    if (kindOf(state) !== 'object' || kindOf(initial) !== 'object') return ''
    const [recorded, own] = [state, initial].map((value) => Object.keys(value as object))
    if (recorded.length === 0 || own.length === 0 || own.some((key) => recorded.includes(key))) return ''
    return `\nThe trace's state has the keys ${printValue(recorded)}, but this reducer's has ${printValue(own)}. Is it the root reducer?`
  } catch {
    return ''
  }
}

function without(state: unknown, key: unknown): unknown {
  if (kindOf(state) !== 'object') return state
  const keys = keysOf(state as object).filter((other) => other !== key)
  return buildKeyed(state as object, keys, (other) => get(state as object, other))
}

const heading = (index: number, { action }: TraceEntry): string =>
  `Entry ${index} (${printable(action.type)})`
const actionLine = ({ action }: TraceEntry): string => `  action:   ${printValue(withoutRestore(action))}`

function differed(index: number, entry: TraceEntry, difference: Difference): ReplayFailure {
  const [expected, actual] = [difference.expected, difference.actual].map((value) =>
    value === NONE ? undefined : value,
  )
  const message = `${heading(index, entry)} gives another state than was recorded.\n${actionLine(entry)}\n${printDifference(difference)}`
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

export function thrown(index: number, entry: TraceEntry, error: unknown): ReplayFailure {
  const cause = printable(messageOf(error))
  const hint = /read.only|not extensible|Cannot delete|non-configurable/.test(cause)
    ? '\nA replay freezes the state, so the reducer probably mutates it. `checkReducer` finds the path.'
    : /is not a function/.test(cause)
      ? '\nIf that belongs to a value that the file has only a placeholder for, record with `codecs`.'
      : ''
  const message = `${heading(index, entry)} makes the reducer throw.\n${actionLine(entry)}\n  error:    ${cause}${hint}`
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
