// Reverses one earlier step, as a new step on top.
import { refuse, takeBack, type PlainAction } from '../base'
import { changedPaths, mergeStep, patch } from '../delta'
import { isCancelled, nearestOpen, reversed, type Call } from '../journal'
import { actionsOf, isAtOrBeyond, routeBetween, type Step } from '../record'
import type { Context } from '../store'
import { Repairer } from './repair'
import { rewrite, type Plan } from './rewrite'
import { invoke, reverseAll, runRoutine, type Routine } from './routines'
import type { Stack } from './stack'
import type { Ticket } from './traffic'

/** It waits its turn as a move does. */
export function requestTakeBack(stack: Stack, action: PlainAction, context: Context): void {
  const { record, traffic } = stack
  const scope = stack.scopeOf(context)
  if (scope?.gathers) refuse('move in a transaction', action.type)
  const { id } = action.payload as { id: number }
  traffic.request({
    action,
    ticket: traffic.ticket(scope),
    lastId: record.lastId,
    ends() {
      // Background work has to end first only if this is its step.
      const step = stepInForce(stack, id)
      const isOpen = step && stack.journal.transactions.some((scope) => stack.journal.stepOf(scope) === step)
      return [record.tree.current, isOpen ? step.parent! : record.tree.current]
    },
    start: () => void runRoutine(stack, reverse(stack, action, id)),
  })
}

/** The step, if it is behind the current position and no step in force there has taken it back. */
function stepInForce({ record: { tree } }: Stack, id: number): Step | undefined {
  const step = tree.find(id)
  if (!step?.parent || !isAtOrBeyond(tree.current, step)) return undefined
  const takenBack = new Set<number>()
  for (const later of routeBetween(tree.current, step).undone) {
    if (takenBack.has(later.id)) continue
    for (const action of actionsOf(later)) if (takeBack.match(action)) takenBack.add(action.payload.id)
  }
  return takenBack.has(id) ? undefined : step
}

function* reverse(stack: Stack, action: PlainAction, id: number): Routine {
  const { record, traffic } = stack
  const step = stepInForce(stack, id)
  if (!step) return
  const ticket = traffic.ticket(stack.journal.scopeAmong([]))
  const releases = [traffic.occupy(false), record.keepAll()]
  const made: Call[] = []
  try {
    for (const call of reversed(
      step.extras?.commands?.map((command) => ({ command, undone: false })) ?? [],
    )) {
      yield invoke(call)
      made.push(call)
    }
    const still = !ticket.isStale() && !isCancelled(ticket.scope) && stepInForce(stack, id)
    if (still) land(stack, action, still, ticket, made)
  } finally {
    // If no step came of it, the world outside goes back too.
    if (made.length > 0) yield* reverseAll(stack, made)
    for (const release of releases) release()
  }
}

/** Takes the calls out of `made` if they become part of a step. */
function land(stack: Stack, action: PlainAction, step: Step, ticket: Ticket, made: Call[]): void {
  const { record, journal, settings } = stack
  const { present } = journal
  const since = routeBetween(record.tree.current, step).undone.flatMap(({ delta, drift }) =>
    [delta ?? [], drift ?? []].flat(),
  )
  const after = patch(record.anchor, since, true)
  const { state: merged, conflicts } = mergeStep(
    after,
    present,
    patch(after, step.delta ? [step.delta] : [], true),
    settings,
    step.extras?.holds,
  )

  const repairer = new Repairer(stack)
  const wanted = record.diff(present, merged)
  const repaired = settings.repair && wanted ? repairer.check(merged, undefined) : { tracked: merged }
  if (!repaired) for (const path of changedPaths(wanted)) conflicts.push(path)
  const tracked = repaired ? repaired.tracked : present
  const delta = record.diff(present, tracked)
  if (!delta && made.length === 0) return stack.postConflicts(conflicts)

  const plan = (): Plan => {
    const follow = stack.followedSince(stack.followed(), repairer.state)
    record.endStep()
    journal.change(
      {
        kind: 'change',
        scope: nearestOpen(ticket.scope),
        delta,
        action,
        calls: [...made],
        time: stack.now(),
        follow,
      },
      tracked,
    )
    record.endStep()
    return {
      around: repairer.state,
      conflicts,
      route: () => ({ undone: [{ id: step.id, actions }], redone: [] }),
    }
  }
  const actions = actionsOf(step) as PlainAction[]
  rewrite(stack, action, plan, () => {
    made.length = 0
    stack.postStep(record.tree.current)
  })
}
