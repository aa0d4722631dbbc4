// A move whose result the app gets to mend, or to refuse.
import { changedPaths, patch } from '../delta'
import type { StepRecord } from './record'
import { routeBetween, type Route } from './route'
import type { Step } from './step'

/** Gives the tracked state to restore in place of the one that a route leads to, or `undefined` to refuse it. */
export type Repair = (tracked: unknown, route: Route) => { tracked: unknown } | undefined

/** A state that is refused may be on the way to one that is not, so many steps on. */
const LOOKAHEAD = 8

/** Like `record.travel`. What `repair` changes becomes part of the last step crossed, so that the way back is exact. */
export function travelRepaired(
  record: StepRecord,
  to: Step,
  state: unknown,
  conflicts: unknown[][],
  repair?: Repair,
): unknown {
  const { tree } = record
  const { undone, redone } = repair ? routeBetween(tree.current, to) : { undone: [], redone: [] }
  if (!repair || !record.hasDriftedSince([...undone, ...redone], state))
    return record.travel(to, state, conflicts)

  const isRepairedAt = (stop: Step): boolean => {
    const route = routeBetween(tree.current, stop)
    const snapshot = record.snapshot()
    const met: unknown[][] = []
    const crossed = record.travel(stop, state, met)
    const repaired = repair(crossed, route)
    if (repaired) {
      state = correct(record, route, crossed, repaired.tracked)
      for (const path of met) conflicts.push(path)
    } else snapshot.restore()
    snapshot.release()
    return !!repaired
  }
  const leave = (stop: Step): void => {
    const route = routeBetween(tree.current, stop)
    const crossed = record.travel(stop, state, conflicts)
    for (const path of changedPaths(record.diff(state, crossed))) conflicts.push(path)
    correct(record, route, crossed, state)
  }

  if (isRepairedAt(to)) return state
  const stops = [...undone.map((step) => step.parent!), ...redone]
  for (let at = 0; at < stops.length; at++) {
    const reached = stops.length > 1 ? stops.slice(at, at + LOOKAHEAD).findIndex(isRepairedAt) : -1
    if (reached < 0) leave(stops[at])
    else at += reached
  }
  return state
}

/** Records the last step of the route that was just taken as if it had led to `wanted`. */
function correct(record: StepRecord, { undone, redone }: Route, crossed: unknown, wanted: unknown): unknown {
  if (!record.diff(crossed, wanted)) return crossed
  const { tree } = record
  const step = tree.edit(redone.at(-1) ?? undone.at(-1)!)
  const start = patch(crossed, step.delta ? [step.delta] : [], redone.length > 0)
  if (redone.length > 0) {
    step.delta = record.diff(start, wanted)
    for (let child = step.next; child; child = child.sibling)
      tree.edit(child).drift = record.diff(wanted, patch(crossed, child.drift ? [child.drift] : []))
    record.anchor = wanted
  } else {
    step.delta = record.diff(wanted, start)
    step.drift = record.diff(record.anchor, wanted)
  }
  return wanted
}
