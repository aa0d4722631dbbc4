// What an action's change means for one stack.
import type { Rerun } from '../journal'
import { isOfPersist, type Frame, type Outcome } from '../store'
import { isOurs } from './classify'
import type { Stack } from './stack'

/** `present` is the stack's part of `after`. */
export function recordAction(
  stack: Stack,
  present: unknown,
  before: unknown,
  after: unknown,
  frame: Frame,
): Outcome {
  const { journal, record, audience } = stack
  const { action, context } = frame
  const previous = journal.present
  const scope = stack.scopeOf(context)
  const isPending = journal.transactions.length > 0
  if (isPending) audience.touch()

  if (context.unrecorded || stack.classifier.ignores(action, after)) {
    // What a transaction dispatches unrecorded may rest on what it did, and ours are no reducer's work.
    const runsAgain = isPending && !scope?.gathers && !isOurs(action) && !isOfPersist(action)
    if (runsAgain) journal.drift(present, action, rerunOf(stack, before, frame))
    else if (present !== previous) journal.drift(present)
    return present === previous ? 'no change' : 'ignored'
  }

  const delta = journal.deltaTo(present, frame.diffs)
  if (!delta && !isPending) {
    if (record.anchor === previous) record.anchor = present
    journal.drift(present)
    return 'no change'
  }
  const { current } = record.tree
  const effect = journal.change(
    {
      kind: 'change',
      scope,
      delta,
      action: record.texts.shrink(action),
      rerun: isPending ? rerunOf(stack, before, frame) : undefined,
      time: stack.now(),
      follow: stack.followedSince(stack.followed(before), after),
      label: undefined,
      mergeKey: undefined,
      id: undefined,
    },
    present,
  )
  audience.touch()
  // A merged step whose changes cancel out is gone.
  if (effect === 'step') stack.postStep(record.tree.current)
  else if (effect === 'merged') stack.postStep(current, true)
  return effect
}

function rerunOf({ lens, journal, driver }: Stack, before: unknown, { rest }: Frame): Rerun | undefined {
  const { reducer } = driver
  // With an old tracked part, which all entries share, so that none holds on to a state of its own.
  const around = lens.put(before, journal.oldest)
  const others = rest?.map(({ action }) => action) ?? []
  return (
    reducer &&
    ((tracked, action) => {
      const state = lens.put(around, tracked)
      const next = [action, ...others].reduce((state, action) => reducer(state, action), state)
      return lens.differs(state, next) ? lens.pick(next) : tracked
    })
  )
}
