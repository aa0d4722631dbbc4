// Commands, which are recorded as part of a transaction or as a step of their own.
import { expectFunction, isPromise } from '../base'
import type { Command } from '../record'
import { callToRollBack } from './calls'
import type { Core } from './core'
import { recordWork } from './recordWork'
import type { Errand, Stack } from './stack'
import { reversed, type Work } from './work'

export function run<Result>(core: Core, stack: Stack, command: Command<Result>): Result {
  checkCommand(command)
  const { context } = core
  // What it dispatches is unrecorded, as it will be whenever a move calls it.
  const result = core.unrecorded(() => command.redo())
  if (!isPromise(result)) {
    if (result !== false) register(core, stack, command)
    return result
  }
  let errand: Errand
  core.act(stack, () => {
    errand = stack.startErrand()
    stack.running++
  })
  const finish = (value: unknown): void =>
    core.act(stack, () => {
      stack.endErrand(errand)
      stack.running--
      if (value !== false) core.within(context, () => register(core, stack, command, errand))
    })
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

export function register(core: Core, stack: Stack, command: Command, errand?: Errand): void {
  checkCommand(command)
  core.act(stack, () => {
    const { context } = core
    if (context.unrecorded || stack.removed || errand?.voidedBy === 'reset') return
    const work: Work = { label: command.label, actions: [], calls: [{ command, undone: false }] }
    const owner = stack.ownerIn(context)
    stack.edits++
    if (owner) return void owner.works.push(work)
    // What it belongs to was rolled back while it ran.
    if (
      errand?.voidedBy ||
      context.transactions.some((other) => other.stack === stack.name && other.cancelled)
    ) {
      return void callToRollBack(core, stack, reversed(work.calls))
    }
    const follow = stack.followLens?.pick(core.state)
    recordWork(core, stack, stack.settled, {
      label: undefined,
      works: [work],
      since: errand?.since ?? stack.tick(),
      follow,
    })
  })
}

function checkCommand(command: Command): void {
  expectFunction(command?.redo, 'redo')
  expectFunction(command.undo, 'undo')
}
