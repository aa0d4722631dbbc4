import { expectFunction, isPromise, refuse } from '../base'
import { rollback } from './actions'
import { callToRollBack } from './calls'
import { register, run } from './commands'
import type { Core } from './core'
import type { Context } from './frame'
import type { Transaction } from './pending'
import { recordWork } from './recordWork'
import { write } from './rewrite'
import type { Stack } from './stack'
import type { DefaultDispatch, TransactionTools } from './types'
import { netCalls, reversed } from './work'

export function transaction<Result>(
  core: Core,
  stack: Stack,
  label: string,
  fn: (tools: TransactionTools) => Result,
): Result {
  if (typeof label !== 'string') refuse('no label', label)
  expectFunction(fn, 'transaction')
  return core.batch(() => {
    const opened = openTransaction(core, stack, label)
    let result: Result
    try {
      result = core.within(inside(core.context, opened), () => fn(toolsOf(core, stack, opened)))
    } catch (error) {
      void cancelTransaction(core, stack, opened)
      throw error
    }
    if (!isPromise(result)) {
      commitTransaction(core, stack, opened)
      return result
    }
    opened.async = true
    return Promise.resolve(result).then(
      (value) => {
        commitTransaction(core, stack, opened)
        return value
      },
      async (error: unknown) => {
        await cancelTransaction(core, stack, opened)
        throw error
      },
    ) as Result
  })
}

export function openTransaction(
  core: Core,
  stack: Stack,
  label: string | undefined,
  adopts = false,
): Transaction {
  const opened: Transaction = {
    label,
    stack: stack.name,
    adopts,
    since: 0,
    lastId: 0,
    works: [],
  }
  core.act(stack, () => {
    opened.parent = stack.ownerIn(core.context)
    opened.since = opened.parent?.since ?? stack.tick()
    opened.lastId = stack.record.lastId
    opened.follow = stack.followLens?.pick(core.state)
    stack.record.endStep()
    stack.pending.add(opened, stack.present)
  })
  return opened
}

export function commitTransaction(core: Core, stack: Stack, closing: Transaction): void {
  core.act(stack, () => {
    if (closing.closed) return
    if (closing.cancelled) return void cancelTransaction(core, stack, closing)
    const { pending, record } = stack
    for (const child of childrenOf(stack, closing)) if (child.adopts) commitTransaction(core, stack, child)
    const before = pending.without
    const replay = pending.replayer()
    pending.keep(closing, stack.present)
    if (closing.parent) return void (closing.parent.works = closing.parent.works.concat(closing.works))
    const endsWithout = (since: number): [unknown, unknown] => [
      replay!((entry) => entry.since < since && !entry.owner),
      replay!((entry) => entry.since < since && (!entry.owner || entry.owner === closing)),
    ]
    forgetFollowed(stack, closing)
    recordWork(core, stack, before, closing, replay && endsWithout)
    if (!stack.hasPendingChanges())
      record.saves.retarget(record.tree.current, ({ step, edits }) => !step && edits === stack.edits)
  })
}

/** Resolves when its commands have been taken back. */
export function cancelTransaction(core: Core, stack: Stack, closing: Transaction): Promise<unknown> {
  return new Promise((resolve) =>
    core.act(stack, () => {
      if (closing.closed) return resolve(undefined)
      for (const child of childrenOf(stack, closing)) void cancelTransaction(core, stack, child)
      resolve(callToRollBack(core, stack, reversed(netCalls(closing.works))))
      const tracked = stack.pending.discard(closing)
      // Having done nothing, it has no business with a selection that the user has made since.
      const follow = closing.async && closing.works.length === 0 ? undefined : closing.follow
      stack.record.endStep()
      forgetFollowed(stack, closing)
      // The caller is about to get the error that caused the rollback.
      core.announcer.guard(stack, () =>
        write(core, stack, rollback({ stack: stack.name }), { tracked, follow }),
      )
    }),
  )
}

/** Steps made while it was open come before it, so they must not bring back a selection that it made. */
function forgetFollowed({ record }: Stack, { lastId, follow, followAfter }: Transaction): void {
  if (follow === undefined || followAfter === undefined) return
  const without = (followed: unknown): unknown => record.merge(followAfter, followed, follow)
  for (let step = record.tree.current; step.parent && step.id > lastId; step = step.parent) {
    const ends = step.extras?.follow
    if (ends)
      record.tree.edit(step).extras = {
        ...step.extras,
        follow: { before: without(ends.before), after: without(ends.after) },
      }
  }
}

function toolsOf(core: Core, stack: Stack, opened: Transaction): TransactionTools {
  const within = <Result>(operation: () => Result): Result =>
    core.within(inside(core.context, opened), operation)
  const dispatch = (action: unknown): unknown => {
    if (typeof action === 'function')
      return core.api.dispatch((_: unknown, ...rest: unknown[]) => action(dispatch, ...rest))
    const outer = core.claim
    core.claim = { type: (action as { type?: unknown } | undefined)?.type, transaction: opened }
    try {
      return core.api.dispatch(action)
    } finally {
      core.claim = outer
    }
  }
  return {
    dispatch: dispatch as DefaultDispatch,
    getState: () => core.api.getState(),
    run: (command) => within(() => run(core, stack, command)),
    register: (command) => within(() => register(core, stack, command)),
    transaction: (label, fn) => within(() => transaction(core, stack, label, fn)),
  }
}

export function inside(context: Context, opened: Transaction): Context {
  return { ...context, transactions: [...context.transactions, opened] }
}

const childrenOf = (stack: Stack, parent: Transaction): Transaction[] =>
  stack.pending.open.filter((other) => other.parent === parent).reverse()
