// Transactions, and commands, which are recorded as part of one or as a step of their own.
import type { Command, Content } from '../record'
import { rollback } from './actions'
import { callToRollBack } from './calls'
import type { Core } from './core'
import { expectFunction, isPromise } from './errors'
import { refuse } from './mistakes'
import type { Context } from './frame'
import type { Transaction } from './pending'
import { write } from './rewrite'
import type { Stack } from './stack'
import type { DefaultDispatch, TransactionTools } from './types'
import { contentOf, netCalls, reversed, type Work } from './work'

export function transaction<Result>(
  core: Core,
  stack: Stack,
  label: string,
  fn: (tools: TransactionTools) => Result,
): Result {
  if (typeof label !== 'string') refuse('no label', label)
  expectFunction(fn, 'the second argument of `transaction`')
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
    parent: undefined,
    adopts,
    since: 0,
    works: [],
    follow: undefined,
    async: false,
    closed: false,
    cancelled: false,
  }
  core.act(stack, () => {
    opened.parent = stack.ownerIn(core.context)
    opened.since = stack.tick()
    opened.follow = stack.followLens?.pick(core.state)
    stack.record.endStep()
    stack.pending.add(opened, stack.present)
  })
  return opened
}

export function commitTransaction(core: Core, stack: Stack, closing: Transaction): void {
  core.act(stack, () => {
    if (closing.closed) return
    const { pending, record } = stack
    for (const child of childrenOf(stack, closing)) if (child.adopts) commitTransaction(core, stack, child)
    const before = pending.without
    pending.keep(closing, stack.present)
    if (closing.parent) return void (closing.parent.works = closing.parent.works.concat(closing.works))
    recordWork(core, stack, before, closing)
    if (!stack.hasPendingChanges())
      record.saves.retarget(record.tree.current, ({ step, content }) => !step && content === stack.present)
    if (pending.open.length === 0) pending.without = undefined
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
      // The caller is about to get the error that caused the rollback.
      core.announcer.guard(stack, () =>
        write(core, stack, rollback({ stack: stack.name }), { tracked, follow }),
      )
      if (stack.pending.open.length === 0) stack.pending.without = undefined
    }),
  )
}

export function run<Result>(core: Core, stack: Stack, command: Command<Result>): Result {
  checkCommand(command)
  const { context } = core
  const since = stack.tick()
  const recordUnlessRefused = (result: unknown): void => {
    if (result !== false) core.within(context, () => register(core, stack, command, since))
  }
  // What it dispatches is unrecorded, as it will be whenever a move calls it.
  const result = core.unrecorded(() => command.redo())
  if (!isPromise(result)) {
    recordUnlessRefused(result)
    return result
  }
  const finish = (value: unknown): void =>
    core.act(stack, () => {
      stack.running--
      recordUnlessRefused(value)
    })
  core.act(stack, () => stack.running++)
  return Promise.resolve(result).then(
    (value) => {
      finish(value)
      return value
    },
    (error: unknown) => {
      finish(false)
      throw error
    },
  ) as Result
}

export function register(core: Core, stack: Stack, command: Command, since = stack.tick()): void {
  checkCommand(command)
  core.act(stack, () => {
    if (core.context.unrecorded || stack.removed) return
    const work: Work = { label: command.label, actions: [], calls: [{ command, undone: false }] }
    const owner = stack.ownerIn(core.context)
    if (owner) owner.works.push(work)
    // Its transaction was rolled back while it ran.
    else if (core.context.transactions.some((other) => other.stack === stack.name && other.cancelled))
      void callToRollBack(core, stack, reversed(work.calls))
    else
      recordWork(core, stack, stack.settled, {
        label: undefined,
        works: [work],
        since,
        follow: stack.followLens?.pick(core.state),
      })
  })
}

/** Makes one step of work that led from `before` to the stack's settled state. */
function recordWork(
  core: Core,
  stack: Stack,
  before: unknown,
  done: Pick<Transaction, 'label' | 'works' | 'since' | 'follow'>,
): void {
  const { record, settled: after } = stack
  const content: Content = contentOf(
    done.works,
    done.label,
    stack.settings.now(),
    stack.followed(done.follow, core.state),
  )
  const step = record.addIfAny(before, after, content)
  record.endStep()
  if (!step) return
  const { id } = step
  const again = (tracked: unknown): unknown => {
    const next = record.merge(before, after, tracked)
    record.addIfAny(tracked, next, content, id)
    return next
  }
  const actions = done.works.flatMap((work) => work.actions)
  stack.marks.note(before, after, {
    label: content.label,
    actions,
    calls: netCalls(done.works),
    late: { since: done.since, again },
  })
  if (step.parent) core.announcer.post(stack, 'step', () => ({ step: stack.infoOf(step), merged: false }))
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

function checkCommand(command: Command): void {
  expectFunction(command?.redo, "a command's `redo`")
  expectFunction(command.undo, "a command's `undo`")
}
