// What a move would do, found out by making it aside.
import { travelRepaired, type Step } from '../record'
import { followedAfter, Repairer } from './repair'
import type { Stack } from './stack'

/** The whole state that a move to `step` would restore. */
export function preview(stack: Stack, step: Step): unknown {
  const { record, journal } = stack
  const followed = followedAfter(record.route(record.tree.current, step))
  const repairer = new Repairer(stack)
  const tracked = aside(stack, () => travelRepaired(record, step, journal.settled, [], repairer.forMove))
  return repairer.isAsked
    ? stack.stateWith(tracked, undefined, repairer.state)
    : stack.stateWith(tracked, followed)
}

/** Whether going from one step to its neighbour would change nothing. It is asked along a route, in order. */
export type IsEmpty = (from: Step, to: Step) => boolean

export function withEmptyTest<Result>(stack: Stack, use: (isEmpty: IsEmpty) => Result): Result {
  const { record, journal } = stack
  // The move itself reports what goes wrong.
  const { forMove } = new Repairer(stack, () => {})
  let state = journal.settled
  const isEmpty = (from: Step, to: Step): boolean => {
    const step = from.parent === to ? from : to
    if (step.extras?.commands) return false
    if (!record.hasDriftedSince([step], state)) return !step.delta
    const before = record.travel(from, state, [])
    state = travelRepaired(record, to, before, [], forMove)
    return !record.diff(before, state)
  }
  return aside(stack, () => use(isEmpty))
}

function aside<Result>({ record, journal }: Stack, operation: () => Result): Result {
  const { version } = record.tree
  const draft = journal.draft()
  try {
    return operation()
  } finally {
    draft.discard()
    record.tree.version = version
  }
}
