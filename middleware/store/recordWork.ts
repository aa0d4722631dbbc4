import type { Core } from './core'
import type { Transaction } from './pending'
import type { Stack } from './stack'
import { contentOf, netCalls } from './work'

/**
 * Makes one step of work that led from `before` to the stack's settled state. `endsWithout` gives the same two
 * states as they would be without the checkpoints opened after some tick.
 */
export function recordWork(
  core: Core,
  stack: Stack,
  before: unknown,
  done: Pick<Transaction, 'label' | 'works' | 'since' | 'follow'>,
  endsWithout?: (since: number) => [before: unknown, after: unknown],
): void {
  const { record, settled: after } = stack
  const content = contentOf(
    done.works,
    done.label,
    stack.settings.now(),
    stack.followed(done.follow, core.state),
  )
  const step = record.addIfAny(before, after, content)
  const id = step?.id
  record.endStep()
  const again = (tracked: unknown, since: number): unknown => {
    const [from, to] = endsWithout?.(since) ?? [before, after]
    const next = record.merge(from, to, tracked)
    record.addIfAny(tracked, next, content, id)
    return next
  }
  if (done.works.length > 0) {
    const actions = done.works.flatMap((work) => work.actions)
    stack.marks.note(before, after, {
      label: content.label,
      actions,
      calls: netCalls(done.works),
      late: { since: done.since, again },
    })
  }
  core.announcer.postStep(stack, step, false)
}
