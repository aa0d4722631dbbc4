// Decides what a change of the state means for each stack.
import { get, kindOf, NONE } from '../delta'
import { PREFIX } from './actions'
import type { Core } from './core'
import { isObject } from './errors'
import type { Frame } from './frame'
import { isBookkeeping } from './layout'
import { matches } from './options'
import type { Change } from './pending'
import type { Stack } from './stack'
import type { HistoryMeta, Matcher, PlainAction } from './types'

/** What became of an action in a stack whose part it may have changed. */
export type Outcome = 'step' | 'merged' | 'no change' | 'ignored' | 'transaction' | 'reset'

const PROBE = { type: '@@retrace/probe' }
const PERSIST = /^persist\/(PERSIST|REHYDRATE|REGISTER|FLUSH|PAUSE|PURGE)$/
const NO_META: HistoryMeta = {}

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
    if (
      frame &&
      stack.settings.resetOn !== undefined &&
      safelyMatches(core, stack, stack.settings.resetOn, frame.action)
    ) {
      if (stack.ownerIn(frame.context)) stack.pending.restart(stack.present)
      stack.reset()
      core.announcer.touch(stack)
      outcome = 'reset'
    }
    if (outcome && (changed || outcome !== 'no change')) outcomes?.set(stack.name, outcome)
  }
}

/** Takes in, unrecorded, the slices that the reducer would have added for any action. Returns the state with them. */
function admitNewSlices(core: Core, before: unknown, after: unknown, frame: Frame | undefined): unknown {
  if (!isObject(before) || !isObject(after) || Array.isArray(after)) return before
  const added: string[] = []
  for (const key in after) if (!Object.hasOwn(before, key)) added.push(key)
  if (added.length === 0 || kindOf(before) !== 'object') return before
  let grown = before
  try {
    const probed = frame?.reducer?.(frame.input, PROBE) as object | undefined
    if (probed && added.some((key) => get(probed, key) !== NONE)) grown = { ...probed, ...before }
  } catch {
    // A reducer that refuses unknown actions injects nothing.
  }
  const books = added.some((key) => isBookkeeping(after, key))
  if (books) core.layOut(undefined, grown, after)
  for (const stack of core.stacks.values())
    if (stack.lens.differs(before, grown)) stack.drift(stack.lens.pick(grown))
  return grown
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
  // Redux 4 allows any type, such as a member of a numeric enum.
  const type = String(action.type)
  const isOurs = type.startsWith(PREFIX)
  const ignored =
    isOurs ||
    context.unrecorded ||
    !!metaOf(action).ignore ||
    (type.startsWith('persist/') && PERSIST.test(type)) ||
    safelyMatches(core, stack, stack.settings.ignore, action)

  if (pending.open.length === 0) {
    stack.present = present
    return ignored ? 'ignored' : recordAction(core, stack, previous, present, action, before, after)
  }

  core.announcer.touch(stack)
  const owner = stack.ownerIn(context)
  if (isOurs || (owner && ignored)) {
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
  const delta = record.diff(from, to)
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

function metaOf({ meta }: PlainAction): HistoryMeta {
  return isObject(meta) && isObject(meta.history) ? meta.history : NO_META
}

// The state has changed by now, so a throwing option must not cost the step.

function safelyMatches(core: Core, stack: Stack, matcher: Matcher | undefined, action: PlainAction): boolean {
  return matcher !== undefined && !!core.announcer.guard(stack, () => matches(matcher, action))
}

function labelOf(core: Core, stack: Stack, action: PlainAction): string {
  const { label } = stack.settings
  return String(
    metaOf(action).label ?? (label && core.announcer.guard(stack, () => label(action))) ?? action.type,
  )
}

function mergeKeyOf(core: Core, stack: Stack, action: PlainAction): unknown {
  const { merge } = stack.settings
  const { mergeKey } = metaOf(action)
  if (mergeKey !== undefined || !merge) return mergeKey
  // The options object serves as the one key that all actions share.
  return merge.by ? core.announcer.guard(stack, () => merge.by!(action)) : merge
}
