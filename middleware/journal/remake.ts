// The state with only some of the journal's entries.
import { agreeAt, changedPaths, get, isList, keysOf, kindOf, NONE, patch, type Delta } from '../delta'
import type { StepRecord } from '../record'
import type { Entry } from './entry'
import { isWithin, type Scope } from './scope'

type Values = Pick<StepRecord, 'diff' | 'merge' | 'options'>

/** What `state` becomes by the change that led from `before` to `after`. */
export function remake(
  values: Values,
  entry: Entry,
  before: unknown,
  after: unknown,
  state: unknown,
): unknown {
  if (state === before) return after
  const { rerun, action } = entry
  try {
    if (rerun && entry.isPure !== false) {
      const next = rerun(state, action!)
      if (!entry.delta || entry.isPure || agreeAt(entry.delta, next, after, values.options)) return next
      if ((entry.isPure = agreeAt(entry.delta, rerun(before, action!), after, values.options))) return next
    }
  } catch {
    // The reducer needs something that this state lacks.
  }
  return entry.delta ? values.merge(before, after, state) : state
}

/**
 * Visits the entries that are wanted, each with the states around it. The others cost no copy of the state.
 * `end` has the state after the last, where that is known.
 */
export function walk(
  start: unknown,
  entries: Entry[],
  isWanted: (entry: Entry) => boolean,
  visit: (entry: Entry, before: unknown, after: unknown) => void,
  end?: { state: unknown },
): void {
  const last = entries.findLast(({ delta }) => delta)
  let state = start
  let skipped: Delta[] = []
  for (const entry of entries) {
    if (!isWanted(entry)) {
      if (entry.delta) skipped.push(entry.delta)
      continue
    }
    const before = patch(state, skipped)
    state = end && entry === last ? end.state : patch(before, entry.delta ? [entry.delta] : [])
    skipped = []
    visit(entry, before, state)
  }
}

/** What the wanted entries make of `state`. `start` is the state that the first entry met. */
export function fold(
  values: Values,
  start: unknown,
  entries: Entry[],
  isWanted: (entry: Entry) => boolean,
  state = start,
): unknown {
  walk(
    start,
    entries,
    isWanted,
    (entry, before, after) => (state = remake(values, entry, before, after, state)),
  )
  return state
}

/** Where unrecorded changes have overwritten what `scope` did. Its entries begin with its opening. */
export function overwritten(values: Values, entries: Entry[], scope: Scope, present: unknown): unknown[][] {
  const isOwn = (entry: Entry): boolean => isWithin(entry.scope, scope)
  const first = entries.findIndex((entry) => isOwn(entry) && entry.delta)
  const theirs = new Set(entries.slice(first).filter(({ kind, delta }) => kind === 'unrecorded' && delta))
  if (first < 0 || theirs.size === 0) return []
  const stateWith = (isWanted: (entry: Entry) => boolean, state?: unknown): unknown =>
    fold(values, entries[0].place!.present, entries, isWanted, state)
  const paths: unknown[][] = []
  // `again` has its changes made last. Where that comes to the same, as with a counter, none was lost.
  const compare = (path: unknown[], ...states: unknown[]): void => {
    const [base, mine, again, now] = states
    if (base === mine || mine === now || again === now) return
    const kind = kindOf(mine)
    if (kind && !isList(kind) && kind === kindOf(now)) {
      const keysIn = (value: unknown): unknown[] => (kindOf(value) === kind ? keysOf(value as object) : [])
      const under = (key: unknown) => (value: unknown) =>
        kindOf(value) === kind ? get(value as object, key) : NONE
      for (const key of new Set([...keysIn(mine), ...keysIn(base)]))
        compare([...path, key], ...states.map(under(key)))
    } else if (values.diff(again, now)) {
      // Is its change still there to be taken out?
      const conflicts: unknown[][] = []
      const isThere = values.diff(now, values.merge(mine, now, base, conflicts))
      if (conflicts.length > 0) for (const inner of conflicts) paths.push([...path, ...inner])
      else if (!isThere && values.diff(base, mine)) {
        const lost = values.diff(now, values.merge(base, now, mine))
        for (const inner of lost ? changedPaths(lost, path) : [path]) paths.push(inner)
      }
    }
  }
  compare(
    [],
    stateWith((entry) => !theirs.has(entry) && !isOwn(entry)),
    stateWith((entry) => !theirs.has(entry)),
    stateWith(
      isOwn,
      stateWith((entry) => !isOwn(entry)),
    ),
    present,
  )
  return paths
}
