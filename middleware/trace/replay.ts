// Runs a trace's actions through a reducer, and compares what it does with what was recorded.
import { checkOptions, expectFunction, flag, paths, toKeys, type Path, type PlainAction } from '../base'
import { patch, sameItems } from '../delta'
import { codecs, compare, eachChange, eachPart, INIT, isIgnored, isPlaceholder, runAction } from '../files'
import type { AnyReducer, Codecs, Compared, Difference, FileContent, Rules, Trace } from '../files'
import { deepCopy, deepFreeze } from './copy'
import {
  differed,
  gainHint,
  lastRead,
  MADE_UP,
  rootHint,
  sliceAt,
  thrown,
  type ReplayFailure,
} from './failure'
import { Generated } from './generated'
import { toTrace } from './parseTrace'
import { gainedKeys, lateSlices, without } from './start'

export interface ReplayOptions {
  /** Paths that are not compared, and keep their recorded values. `*` stands for any key or index. */
  ignore?: readonly Path[]
  /** Matches the ids and times that the reducer makes up to the recorded ones. */
  generated?: boolean
  codecs?: Codecs
}

export type ReplayResult<State = unknown> =
  | {
      ok: true
      state: State
      /** How many entries and values could not be compared, unless that is 0. */
      unchecked?: number
    }
  | ReplayFailure

const NO_EXPECTATIONS =
  'This Redux DevTools export holds actions but no states, so there are no expectations to compare with. ' +
  'Make a trace of it with `retrace replay FILE --reducer MODULE --update`.'

/** Replays a parsed trace or a file's content, up to the first difference. */
export function replay<State>(
  trace: Trace | FileContent,
  reducer: AnyReducer<State>,
  options: ReplayOptions = {},
): ReplayResult<State> {
  checkReplay(reducer, options, 'replay')
  return replayTrace(toTrace(trace, options.codecs), reducer, options) as ReplayResult<State>
}

export function checkReplay(reducer: unknown, options: unknown, where: string): void {
  expectFunction(reducer, 'the reducer')
  checkOptions(options, { ignore: paths, generated: flag, codecs }, where)
}

export const rulesFor = (trace: Trace, options: ReplayOptions): Rules => ({
  codecs: options.codecs ?? trace.codecs,
  ignore: options.ignore?.map(toKeys),
  redact: trace.redact,
  rows: new Map(),
})

/** The reducer as it was at each entry: without the slices that were injected later. */
export function reducerOf(
  trace: Trace,
  reducer: AnyReducer,
): (index: number, state: unknown, action: PlainAction) => unknown {
  const arrivals = lateSlices(trace, reducer)
  return (index, state, action) => {
    let next = runAction(reducer, state, deepCopy(action))
    for (const [key, arrival] of arrivals) if (index < arrival) next = without(next, key)
    return next
  }
}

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
  const generated = new Generated(rules)
  // Frozen, or a reducer that changed it in place would change the expectation with it.
  let state = deepFreeze(trace.initialState)
  const reduce = reducerOf(trace, reducer)
  const check = (index: number, matches = options.generated): Compared => {
    const { action, delta } = entries[index]
    if (!matches) return compare(state, delta, reduce(index, state, action), rules)
    return generated.compare(state, delta, action.type, () => reduce(index, state, action))
  }
  const isMadeUp = (index: number, { path }: Difference): boolean => {
    try {
      const { difference } = check(index, true)
      return !difference || !sameItems(difference.path, path)
    } catch {
      return false
    }
  }
  const hinted = (failure: ReplayFailure, cause?: string): ReplayFailure => {
    const hint =
      cause ?? rootHint(state, reducer) ?? gainHint(gainedKeys(trace, trace.initialState, reducer, rules))
    return hint ? { ...failure, message: `${failure.message}\n${hint}` } : failure
  }

  // The entries that are applied as recorded, and the values of which the file has only a placeholder.
  let unchecked = 0
  const count = (value: unknown, path: readonly unknown[]): void => {
    if (isPlaceholder(value) && !path.some((_, at) => isIgnored(path.slice(0, at + 1), rules))) unchecked++
  }
  eachPart(state, count)

  for (const [index, entry] of entries.entries()) {
    onEntry?.(index)
    if (entry.unchecked) {
      unchecked++
      if (entry.delta) state = deepFreeze(patch(state, [entry.delta]))
      continue
    }
    let compared: Compared
    try {
      compared = check(index)
    } catch (error) {
      return hinted(
        thrown(index, entry, error, sliceAt(lastRead(state, entry.action, reducer), state, reducer)),
      )
    }
    const { difference, aligned } = compared
    if (difference) {
      const cause = !options.generated && isMadeUp(index, difference) ? MADE_UP : undefined
      return hinted(differed(index, entry, difference, sliceAt(difference.path, state, reducer)), cause)
    }
    eachChange(entry.reduced, 'inserted', count)
    state = deepFreeze(aligned)
  }
  return unchecked > 0 ? { ok: true, state, unchecked } : { ok: true, state }
}
