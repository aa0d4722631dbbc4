// How a checkpoint or a transaction opens, and the three ways in which it closes.
import { rollback } from '../base'
import { repairRollback, reverseInTurn, rewrite, type Plan, type Stack } from '../history'
import { gathererOf, type Ending, type Scope } from '../journal'

/** While the past is shown, it begins only once the store is back. */
export function openScope(stack: Stack, kind: Scope['kind'], label?: string, background = false): Scope {
  const scope: Scope = {
    kind,
    stack: stack.name,
    label,
    background,
    parent: undefined,
    gathers: false,
    follow: undefined,
  }
  stack.act(() => {
    const parent = (scope.parent = stack.scopeOf())
    scope.gathers = kind === 'transaction' || !!parent?.gathers
    if (parent?.gathers) scope.background = parent.background
    scope.follow = stack.followed()
    stack.journal.begin(scope)
  })
  return scope
}

export function commit(stack: Stack, scope: Scope): void {
  stack.act(() => {
    if (scope.closed) return
    if (scope.cancelled) return void rollBack(stack, scope)
    if (gathererOf(scope) === scope && stack.audience.hears('conflict'))
      stack.postConflicts(stack.journal.overwritten(scope))
    stack.postStep(stack.journal.commit(scope, endingOf(stack, scope)))
  })
}

/** Inside a transaction there are no steps to squash. */
export function squash(stack: Stack, scope: Scope, label?: string): void {
  stack.act(() => {
    if (scope.closed || scope.gathers) return commit(stack, scope)
    scope.label = label
    stack.postStep(stack.journal.squash(scope, endingOf(stack, scope)))
  })
}

/** Resolves when its commands have been taken back. */
export function rollBack(stack: Stack, scope: Scope): Promise<unknown> {
  const { journal, traffic } = stack
  let resolve: (done: unknown) => void
  const done = new Promise((resolver) => (resolve = resolver))
  const takeBack = (): void => {
    const hasChanged = journal.hasChanged(scope)
    if (hasChanged && gathererOf(scope) === scope) traffic.countRollback(scope)
    const { actions, calls } = journal.workOf(scope)
    resolve(reverseInTurn(stack, calls))
    // Having done nothing, a request has no business with a selection that the user has made since.
    const followed = scope.async && !hasChanged ? undefined : scope.follow
    const plan = (): Plan => {
      const { present } = journal
      const needsRepair = stack.settings.repair && hasChanged && journal.hasMetOthers(scope)
      const conflicts = journal.rollBack(scope)
      const planned: Plan = {
        followed,
        conflicts: scope.gathers ? [] : conflicts,
        route: () => ({ undone: [{ actions }], redone: [] }),
      }
      return needsRepair ? repairRollback(stack, present, planned) : planned
    }
    try {
      if (!scope.closed) rewrite(stack, rollback({ stack: stack.name }), plan, () => journal.abandon(scope))
    } finally {
      // The reducer has refused the rollback, so its changes stand.
      if (!scope.closed) journal.commit(scope, endingOf(stack, scope))
    }
  }
  stack.act(() => {
    if (scope.closed) resolve(undefined)
    // A transaction's caller is about to get the error that caused the rollback.
    else if (scope.gathers) stack.audience.guard(takeBack)
    else takeBack()
  })
  return done
}

const endingOf = (stack: Stack, scope: Scope): Ending => ({
  time: stack.now(),
  follow: stack.followedSince(scope.follow),
})
