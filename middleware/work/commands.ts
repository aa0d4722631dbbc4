// Commands, which are recorded as part of a transaction or as a step of their own.
import { expectFunction, isPromise } from '../base'
import { reverseInTurn, type Stack } from '../history'
import { isCancelled, nearestOpen, type Scope } from '../journal'
import type { Command } from '../record'

export function run<Result>(stack: Stack, command: Command<Result>): Result {
  checkCommand(command)
  // What it dispatches is unrecorded, as it will be whenever a move calls it.
  const result = stack.driver.unrecorded(() => command.redo())
  if (!isPromise(result)) {
    if (result !== false) register(stack, command)
    return result
  }
  let finish: (value: unknown) => void
  stack.act(() => {
    const record = recorderOf(stack, command)
    const release = stack.traffic.occupy(true, stack.scopeOf())
    finish = (value) => {
      release()
      if (value !== false) record()
    }
  })
  return Promise.resolve(result).then(
    (value) => {
      stack.act(() => finish(value))
      return value
    },
    (error: unknown) => {
      stack.act(() => finish(false))
      throw error
    },
  ) as Result
}

export function register(stack: Stack, command: Command): void {
  checkCommand(command)
  stack.act(() => recorderOf(stack, command)())
}

/** The way to record a command, now or later, in the work that is open now. */
function recorderOf(stack: Stack, command: Command): () => void {
  const { unrecorded, owners } = stack.driver.context
  const ticket = stack.traffic.ticket(stack.scopeOf())
  const isOrphan = !ticket.scope?.gathers && owners.some((owner) => isCancelledIn(stack, owner))
  return () => {
    if (unrecorded || stack.removed || ticket.isStale()) return
    const calls = [{ command, undone: false }]
    // What it belongs to was rolled back before it ended.
    if (isOrphan || isCancelled(ticket.scope)) return void reverseInTurn(stack, calls)
    const follow = stack.followedSince(stack.followed())
    const effect = stack.journal.change({
      kind: 'change',
      scope: nearestOpen(ticket.scope),
      calls,
      label: command.label,
      mergeKey: command.mergeKey,
      time: stack.now(),
      follow,
    })
    if (effect === 'step' || effect === 'merged')
      stack.postStep(stack.record.tree.current, effect === 'merged')
  }
}

const isCancelledIn = (stack: Stack, owner: object): boolean =>
  (owner as Scope).stack === stack.name && isCancelled(owner as Scope)

function checkCommand(command: Command): void {
  expectFunction(command?.redo, 'redo')
  expectFunction(command.undo, 'undo')
}
