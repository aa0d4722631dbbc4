// Makes the edits that a stack got while its history was being read again, on top of that history.
import { firstDifference } from '../files/compare'
import { stateBefore, statesOf, type SavedStack } from '../files/savedStack'
import { actionsOf, createStep, routeBetween, type Step } from '../record'
import type { Core } from '../store/core'
import type { Stack } from '../store/stack'
import type { PlainAction } from '../store/types'

/** Where a stack stood before the edits that must survive. */
export interface Baseline {
  state: unknown
  lastId: number
}

export function startOf({ record }: Stack): Baseline {
  const { root, current } = record.tree
  return { state: statesOf({ root, current, anchor: record.anchor }).get(root), lastId: 0 }
}

export const presentOf = ({ settled, record }: Stack): Baseline => ({ state: settled, lastId: record.lastId })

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
  const states = statesOf({ root, current, anchor: record.anchor })
  const result = { ...saved, lastId: Math.max(saved.lastId, record.lastId) }

  const rerun = (step: Step, around: unknown, tracked: unknown): unknown =>
    lens.pick(
      actionsOf(step).reduce(
        (state, action) => core.reducer!(state, action as PlainAction),
        lens.put(around, tracked),
      ),
    )
  /** By its actions if they explain it, so that "add 1" adds 1; else by its changes. */
  const again = (step: Step, before: unknown, after: unknown): unknown => {
    try {
      if (!firstDifference(after, rerun(step, core.state, before))) return rerun(step, whole, result.state)
    } catch {
      // The reducer refuses them in this state.
    }
    return record.merge(before, after, result.state)
  }

  let seen = baseline.state
  for (const step of routeBetween(root, current).redone) {
    if (step.id <= baseline.lastId) continue
    const before = stateBefore(step, states.get(step))
    result.state = record.merge(seen, before, result.state)
    seen = states.get(step)
    const after = again(step, before, seen)
    const delta = record.diff(result.state, after)
    if (!delta && !step.extras?.commands) continue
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
  result.state = record.merge(seen, stack.present, result.state)
  return result
}
