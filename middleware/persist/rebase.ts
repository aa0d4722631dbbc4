// Makes the edits that a stack got while its history was being read again, on top of that history.
import type { PlainAction } from '../base'
import { firstDifference, INIT, patchWith, runAction, stateAtRoot, type SavedStack } from '../files'
import type { Core, Stack } from '../history'
import { actionsOf, createStep, routeBetween, type Step } from '../record'
import { has, slicesOf, withSlices } from './shape'

/** Where a stack stood before the edits that must survive. */
export interface Baseline {
  state: unknown
  lastId: number
}

export function startOf({ record }: Stack): Baseline {
  const { root, current } = record.tree
  return { state: stateAtRoot({ root, current, anchor: record.anchor }), lastId: 0 }
}

export const presentOf = ({ journal, record }: Stack): Baseline => ({
  state: journal.settled,
  lastId: record.lastId,
})

/** `whole` is the state that the edits will be made in. */
export function rebase(
  core: Core,
  stack: Stack,
  saved: SavedStack,
  baseline: Baseline,
  whole: unknown,
): SavedStack {
  const { record, lens } = stack
  const { root, current } = record.tree
  const result = { ...saved, lastId: Math.max(saved.lastId, record.lastId) }

  const admitted = (state: unknown): unknown => {
    try {
      return lens.pick(runAction(core.driver.reducer!, state, INIT))
    } catch {
      return undefined
    }
  }
  // That a slice was injected meanwhile is no edit of the stored one: it had its initial state all along.
  const initial = core.driver.reducer
    ? admitted(lens.put(core.driver.state, baseline.state))
    : stack.journal.present
  const isLate = (key: string): boolean => has(saved.state, key) && !has(baseline.state, key)
  const filled = (state: unknown): unknown =>
    withSlices(
      state,
      slicesOf(initial, (key) => isLate(key) && !has(state, key)),
    )
  // Nor does an edit remove one that is still to come.
  const known = admitted(whole) ?? saved.state
  const toCome = slicesOf(saved.state, (key) => !has(known, key))

  const rerun = (step: Step, around: unknown, tracked: unknown): unknown =>
    lens.pick(
      actionsOf(step).reduce(
        (state, action) => core.driver.reducer!(state, action as PlainAction),
        lens.put(around, tracked),
      ),
    )
  /** By its actions if they explain it, so that "add 1" adds 1; else by its changes. */
  const again = (step: Step, before: unknown, after: unknown): unknown => {
    try {
      if (!firstDifference(after, rerun(step, core.driver.state, before)))
        return withSlices(rerun(step, whole, result.state), toCome)
    } catch {
      // The reducer refuses them in this state.
    }
    return record.merge(before, after, result.state)
  }

  let seen = filled(baseline.state)
  let recorded = startOf(stack).state
  const add = (step: Step): void => {
    const drifted = patchWith(recorded, step.drift)
    recorded = patchWith(drifted, step.delta)
    if (step.id <= baseline.lastId) return
    const before = filled(drifted)
    result.state = record.merge(seen, before, result.state)
    seen = filled(recorded)
    const after = again(step, before, seen)
    const delta = record.diff(result.state, after)
    if (!delta && !step.extras?.commands) return
    const parent = result.current
    result.current = parent.next = createStep(
      ++result.lastId,
      parent,
      step,
      record.diff(result.anchor, result.state),
      delta,
    )
    result.state = result.anchor = after
  }
  routeBetween(root, current).redone.forEach(add)
  result.state = record.merge(seen, stack.journal.present, result.state)
  seen = stack.journal.present
  const here = { ...result }
  // An edit that was undone can still be redone.
  for (let step = current.next; step; step = step.next) add(step)
  return { ...here, lastId: result.lastId }
}
