// Makes a trace's expectations again, from what a reducer does now.
import { diff, merge, patch } from '../delta'
import {
  compare,
  INIT,
  runAction,
  withoutRestore,
  writeTrace,
  type AnyReducer,
  type Trace,
  type WrittenEntry,
} from '../files'
import { restoreIn, withRestore } from '../store'
import { deepCopy, deepFreeze, rulesFor, thrown, type ReplayFailure, type ReplayOptions } from '../trace'

/** The text of the new file. A reducer that throws leaves nothing to expect. */
export function updateTrace(
  trace: Trace,
  reducer: AnyReducer,
  options: ReplayOptions,
  onEntry: (index: number) => void,
): string | ReplayFailure {
  const { hasExpectations } = trace
  const rules = rulesFor(trace, options)
  const keepsRecorded = hasExpectations && !!(rules.ignore?.length || rules.redact?.length)
  const start = deepFreeze(
    hasExpectations ? trace.initialState : runAction(reducer, trace.initialState, INIT),
  )
  const entries: WrittenEntry[] = []
  let state = start
  let recorded = start
  for (const [index, entry] of trace.entries.entries()) {
    onEntry(index)
    const { delta, unchecked } = entry
    const action = withoutRestore(entry.action)
    const restore = restoreIn(entry.action)
    // What did not come from the reducer stands as recorded, and what the reducer now adds to the state stays.
    const given = unchecked ? delta : restore?.delta
    const base = hasExpectations ? recorded : state
    const input = given ? deepFreeze(merge(base, patch(base, [given]), state)) : state
    let after = input
    try {
      if (!unchecked) after = runAction(reducer, input, deepCopy(action))
    } catch (error) {
      return thrown(index, entry, error)
    }
    if (keepsRecorded) after = compare(state, delta, after, rules).aligned
    entries.push({
      action: restore ? withRestore(action, { delta: diff(state, input) }) : action,
      reduced: diff(restore ? input : state, after),
      unchecked,
    })
    state = deepFreeze(after)
    if (delta) recorded = patch(recorded, [delta])
  }
  return writeTrace(start, entries, { redact: trace.redact, codecs: rules.codecs })
}
