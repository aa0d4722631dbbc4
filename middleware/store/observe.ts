// Decides what a change of the state means for each stack.
import type { PlainAction } from '../base'
import { isIgnored, isOurs, labelOf, mergeKeyOf, resets } from './classify'
import type { Core } from './core'
import type { Frame } from './frame'
import type { Change } from './pending'
import { admitNewSlices } from './slices'
import type { Stack } from './stack'

/** What became of an action in a stack whose part it may have changed. */
export type Outcome = 'step' | 'merged' | 'no change' | 'ignored' | 'transaction' | 'reset'

/** Without a frame, no action made the change, and it is unrecorded. */
export function observe(
  core: Core,
  before: unknown,
  after: unknown,
  frame: Frame | undefined,
  outcomes?: Map<string, Outcome>,
): void {
  let keysChecked = false
  for (const stack of core.stacks.values()) {
    let changed = stack.lens.differs(before, after)
    if (changed && !keysChecked) {
      keysChecked = true
      before = admitNewSlices(core, before, after, frame)
      changed = stack.lens.differs(before, after)
    }
    let outcome: Outcome | undefined
    // With a transaction open, an action may change the state without it even if it leaves the actual one alone.
    if (changed || stack.pending.open.length > 0) {
      const present = changed ? stack.lens.pick(after) : stack.present
      if (frame) outcome = attribute(core, stack, present, before, after, frame)
      else stack.drift(present)
    }
    if (frame && resets(core, stack, frame.action)) {
      if (stack.ownerIn(frame.context)) stack.pending.restart(stack.present)
      stack.reset()
      core.announcer.touch(stack)
      outcome = 'reset'
    }
    if (outcome && (changed || outcome !== 'no change')) outcomes?.set(stack.name, outcome)
  }
}

function attribute(
  core: Core,
  stack: Stack,
  present: unknown,
  before: unknown,
  after: unknown,
  frame: Frame,
): Outcome {
  const { action, context } = frame
  const { pending, record, present: previous } = stack
  const ignored = context.unrecorded || isIgnored(core, stack, action)

  if (pending.open.length === 0) {
    stack.present = present
    return ignored ? 'ignored' : recordAction(core, stack, previous, present, action, before, after)
  }

  core.announcer.touch(stack)
  const owner = stack.ownerIn(context)
  if (isOurs(action) || (owner && ignored)) {
    stack.drift(present)
    return present === previous ? 'no change' : 'ignored'
  }
  stack.present = present
  const change = rerun(stack, frame, previous, present)
  const since = owner?.since ?? (ignored ? 0 : stack.tick())
  pending.note(change, since, owner)
  if (owner) owner.followAfter = stack.followLens?.pick(after)
  if (!owner) {
    const without = pending.without
    pending.without = change(without)
    if (ignored) return 'ignored'
    const outcome = recordAction(core, stack, without, pending.without, action, before, after)
    if (outcome !== 'no change') return outcome
  }
  if (!record.diff(previous, present)) return 'no change'
  // An action from outside that changes only what a transaction made joins it.
  const joined = owner ?? pending.open.findLast(({ works }) => works.length > 0)
  stack.edits++
  joined?.works.push({
    joined: owner ? 0 : since,
    label: labelOf(core, stack, action),
    actions: [record.texts.shrink(action)],
    calls: [],
  })
  return 'transaction'
}

/** An action as a change to any tracked state, by calling the reducer again where that gives a true answer. */
function rerun(
  { lens, record }: Stack,
  { reducer, input, action }: Frame,
  previous: unknown,
  present: unknown,
): Change {
  let isPure: boolean | undefined
  return (tracked) => {
    if (tracked === previous) return present
    try {
      // One that makes up ids would make up others, which later actions would not find.
      isPure ??=
        !!reducer && (present === previous || !record.diff(lens.pick(reducer(input, action)), present))
      if (isPure) {
        const state = lens.put(input, tracked)
        const next = reducer!(state, action)
        return lens.differs(state, next) ? lens.pick(next) : tracked
      }
    } catch {
      // It needs something that only a transaction made.
    }
    return record.merge(previous, present, tracked)
  }
}

function recordAction(
  core: Core,
  stack: Stack,
  from: unknown,
  to: unknown,
  action: PlainAction,
  before: unknown,
  after: unknown,
): Outcome {
  const { record, settings, followLens, marks } = stack
  const delta = record.diffAction(from, to)
  if (!delta) {
    if (record.anchor === from) record.anchor = to
    return 'no change'
  }
  stack.edits++
  const time = settings.now()
  const key = mergeKeyOf(core, stack, action)
  const merged =
    key !== undefined &&
    key === record.burst?.key &&
    record.canMerge(time, settings.merge?.idle, settings.merge?.max)
  const label = merged ? record.tree.current.label : labelOf(core, stack, action)
  const follow =
    followLens &&
    stack.followed(merged ? record.tree.current.extras?.follow?.before : followLens.pick(before), after)
  const extras = follow && { follow }
  action = record.texts.shrink(action)
  const step = merged
    ? record.amend(from, to, action, time)
    : record.add(from, to, delta, { label, time, actions: action, extras }, key)
  if (step && merged) step.extras = extras

  if (marks.open.length > 0) marks.note(from, to, { label, actions: [action], calls: [] })
  core.announcer.touch(stack)
  core.announcer.postStep(stack, step, merged)
  return merged ? 'merged' : 'step'
}
