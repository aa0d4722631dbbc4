// Where a move leads.
import { goTo, refuse, revert, undo, type PlainAction } from '../base'
import type { Step } from '../record'
import { withEmptyTest, type IsEmpty } from './preview'
import type { Stack } from './stack'

export function stepById({ name, record }: Stack, id: number): Step {
  return record.tree.find(id) ?? refuse('no such step', id, name)
}

export function destinationOf(stack: Stack, action: PlainAction, from = stack.record.tree.current): Step {
  const { tree, saved } = stack.record
  const { steps, within, position, id, time } = (action.payload ?? {}) as Record<string, number | undefined>
  if (action.type === revert.type) return saved ?? from
  if (action.type !== goTo.type) {
    const go = (isEmpty?: IsEmpty): Step => walk(from, action.type === undo.type, steps, within, isEmpty)
    return stack.settings.skipEmpty ? withEmptyTest(stack, go) : go()
  }
  if (id !== undefined) return stepById(stack, id)
  if (position !== undefined) {
    if (position > tree.length) refuse('no such position', position, stack.name, tree.length)
    return tree.at(position)
  }
  let step = tree.tip
  while (step.parent && step.time > time!) step = step.parent
  return step
}

function walk(
  from: Step,
  backwards: boolean,
  steps: number | undefined,
  within: number | undefined,
  isEmpty?: IsEmpty,
): Step {
  let crossed: Step | undefined
  for (let left = steps ?? (within === undefined ? 1 : Infinity); left > 0;) {
    const to = backwards ? from.parent : from.next
    if (!to) break
    const step = backwards ? from : to
    if (crossed && within !== undefined && Math.abs(step.time - crossed.time) > within) break
    const counts = !isEmpty?.(from, to)
    if (counts) left--
    if (counts || crossed) crossed = step
    from = to
  }
  return from
}
