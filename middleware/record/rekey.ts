// Gives something its final name in all steps. A new name can change the order of an object's keys, which deltas
// count on, so the steps that have the old one are recorded again from their states.
import { mentions, patch, type Delta, type Rename } from '../delta'
import type { StepRecord } from './record'
import { routeBetween } from './route'
import { descendants, type Step } from './step'

const across = (state: unknown, delta: Delta | undefined, backwards = false): unknown =>
  delta ? patch(state, [delta], backwards) : state

export function rekeySteps(record: StepRecord, rename: Rename): void {
  const { tree } = record
  record.refine()
  const steps = descendants(tree.root)
  for (const step of steps) renameContent(record, step, rename)

  // The steps that have the name, and those that lead to them.
  const naming = steps.filter(({ drift, delta }) => mentions(drift, rename) || mentions(delta, rename))
  const leading = new Set<Step>()
  for (const step of naming)
    for (let on = step; on.parent && !leading.has(on); on = on.parent) leading.add(on)

  // A temporary name is mostly a few steps old, so go back no further than to before it.
  const common = naming.reduce(
    (top, step) => routeBetween(top, step.parent!).undone.at(-1)?.parent ?? top,
    tree.current,
  )
  let [top, state] = [tree.current, record.anchor]
  while (top.parent && (top.depth > common.depth || rename(state) !== state)) {
    state = across(across(state, top.delta, true), top.drift, true)
    top = top.parent
  }

  for (const waiting: [Step, unknown][] = [[top, state]]; waiting.length > 0;) {
    const [parent, start] = waiting.pop()!
    for (let step = parent.next; step; step = step.sibling) {
      if (rename(start) === start && !leading.has(step)) continue
      const before = across(start, step.drift)
      const after = across(before, step.delta)
      tree.edit(step).drift = record.diff(rename(start), rename(before))
      step.delta = record.diff(rename(before), rename(after))
      waiting.push([step, after])
    }
  }
  record.anchor = rename(record.anchor)
  record.burst = rename(record.burst)
  tree.version++
}

function renameContent({ tree }: StepRecord, step: Step, rename: Rename): void {
  const actions = rename(step.actions)
  const [follow, holds] = [rename(step.extras?.follow), rename(step.extras?.holds)]
  if (actions !== step.actions) tree.edit(step).actions = actions
  if (follow !== step.extras?.follow || holds !== step.extras?.holds)
    tree.edit(step).extras = { ...step.extras, follow, holds }
}
