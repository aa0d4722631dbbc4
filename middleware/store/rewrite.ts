// The one way in which the middleware changes the store's state: for moves, rollbacks and imports alike.
import { refuse, type PlainAction } from '../base'
import { sameItems } from '../delta'
import { rollback } from './actions'
import type { Core } from './core'
import { createRestore, withRestore } from './restore'
import type { Stack } from './stack'

export interface Rewrite {
  /** The new tracked state. */
  tracked: unknown
  /** The followed paths' new values, if they are to be put back. */
  follow?: unknown
  conflicts?: unknown[][]
  /** With transactions open: the new actual tracked state, if `plan` knows better than a merge. */
  present?: unknown
}

export function stateWith(core: Core, stack: Stack, { tracked, follow }: Rewrite): unknown {
  const state = stack.lens.put(core.state, tracked)
  return stack.followLens && follow !== undefined ? stack.followLens.put(state, follow, false) : state
}

/** Sets the actual state in one action. `landed` is called if and when the reducer has taken it. */
export function write(
  core: Core,
  stack: Stack,
  action: PlainAction,
  rewrite: Rewrite,
  landed?: () => void,
): void {
  const state = stateWith(core, stack, rewrite)
  let hasLanded = false
  const land = (): void => {
    hasLanded = true
    stack.present = stack.lens.pick(state)
    stack.edits++
    core.announcer.touch(stack, 'move')
    landed?.()
    reportConflicts(core, stack, rewrite.conflicts ?? [])
  }
  if (rollback.match(action) && Object.is(state, core.state)) return land()
  core.unrecorded(() =>
    core.forward(withRestore(action, createRestore(core.state, state)), core.context, land),
  )
  if (!hasLanded) refuse('no withHistory', action.type)
}

/**
 * Changes record and state together, or neither. `plan` changes the record and gives its new tracked state;
 * what open transactions did stays on top of that.
 */
export function rewriteRecord(
  core: Core,
  stack: Stack,
  action: PlainAction,
  plan: (tracked: unknown) => Rewrite,
  landed: (before: unknown, after: unknown) => void,
): void {
  const { record, pending, settled: before } = stack
  const snapshot = record.snapshot()
  try {
    const rewrite = plan(before)
    const after = rewrite.tracked
    const change = (tracked: unknown): unknown => record.merge(before, tracked, after)
    const { present = change(stack.present) } = rewrite
    write(core, stack, action, { ...rewrite, tracked: present }, () => {
      snapshot.release()
      if (pending.open.length > 0) pending.without = after
      if (rewrite.present === undefined) pending.note(change)
      landed(before, after)
    })
  } finally {
    snapshot.restore()
  }
}

function reportConflicts(core: Core, stack: Stack, conflicts: unknown[][]): void {
  if (!stack.handlers.has('conflict')) return
  const paths: unknown[][] = []
  const byLastKey = new Map<unknown, unknown[][]>()
  for (const path of conflicts) {
    const alike = byLastKey.get(path.at(-1)) ?? []
    if (!stack.lens.owns(path) || alike.some((other) => sameItems(other, path))) continue
    byLastKey.set(path.at(-1), [...alike, path])
    paths.push(path)
  }
  if (paths.length > 0) core.announcer.post(stack, 'conflict', () => ({ paths }))
}
