// Makes a trace's entries again from states without their secrets, so that no delta holds a piece of one.
import type { PlainAction } from '../base'
import { diff, patch } from '../delta'
import { firstDifference, runAction, type AnyReducer, type Rules, type WrittenEntry } from '../files'
import { withRestore } from '../store'
import { deepCopy } from './copy'
import type { Recorded } from './recorded'

interface Shown {
  shownState(state: unknown, index: number, similar?: unknown): unknown
  shownAction(index: number): PlainAction | undefined
}

export function redactEntries(
  start: { real: unknown; shown: unknown },
  entries: Recorded[],
  trace: Shown,
  reducer: AnyReducer | undefined,
  { codecs, redact }: Rules,
): WrittenEntry[] {
  const explains = (before: unknown, action: PlainAction, after: unknown): boolean => {
    try {
      return !firstDifference(after, runAction(reducer!, before, action), { codecs, redact })
    } catch {
      return false
    }
  }
  let { real: state, shown: to } = start
  return entries.map((entry) => {
    const before = state
    const restored = entry.restore?.delta ? patch(before, [entry.restore.delta]) : before
    state = entry.reduced ? patch(restored, [entry.reduced]) : restored
    const from = to
    const via = restored === before ? from : trace.shownState(restored, entry.index, before)
    to = trace.shownState(state, entry.index, before)
    const action = trace.shownAction(entry.index)!
    // What a reducer works out from a secret, such as its strength, cannot be worked out from the file.
    const needsSecret =
      reducer && !explains(via, deepCopy(action), to) && explains(before, entry.action, state)
    return {
      action: entry.restore ? withRestore(action, { delta: diff(from, via, { codecs }) }) : action,
      reduced: diff(via, to, { codecs }),
      unchecked: entry.unchecked || needsSecret,
      move: entry.move,
    }
  })
}
