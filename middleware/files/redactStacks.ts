// Hides secrets in every state and step of a history.
import { actionsOf, type Step } from '../record'
import { mapStack, spread } from './mapStack'
import type { Redactor } from './redact'
import { patchWith, type SavedStack } from './savedStack'

export function redactStacks(stacks: SavedStack[], redactor: Redactor): SavedStack[] {
  // Every secret must be known before the first is hidden.
  const brought = new Map<Step, unknown[]>()
  for (const { state, anchor, current } of stacks) {
    redactor.learn(state)
    redactor.learn(anchor, state)
    spread(current, { state: anchor }, (step, from, backwards) => {
      const before = patchWith(from.state, backwards ? step.delta : step.drift, backwards)
      const state = patchWith(before, backwards ? step.drift : step.delta, backwards)
      redactor.learn([before, step.actions, step.extras?.follow], [from.state])
      if (backwards) redactor.learn(state, before)
      brought.set(step, redactor.learn(backwards ? from.state : state, before))
      return { state }
    })
  }
  const content = (step: Step): Step => ({
    ...step,
    label: redactor.hide(step.label) as string,
    actions: actionsOf(step).map((action) => redactor.hideAction(action, brought.get(step))),
    extras: redactor.hide(step.extras) as Step['extras'],
  })
  return stacks.map((stack) =>
    mapStack(stack, { state: (state, near) => redactor.hide(state, near?.from), content }),
  )
}
