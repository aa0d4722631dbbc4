// Calls commands one after another: at once while they are synchronous, and waiting for each that is not.
import { isPromise } from '../base'
import type { Core } from './core'
import type { Stack } from './stack'
import type { Call } from './work'

/** Yields each result that may be a promise; a rejection is thrown back into it. */
export type Routine = Generator<unknown, void>

export const invoke = ({ command, undone }: Call): unknown => (undone ? command.undo() : command.redo())

/**
 * Runs a routine, with all that it dispatches unrecorded. If it has to wait, the stack is busy until the
 * promise returned here resolves, and what it throws from then on goes to `error`.
 */
export function drive(core: Core, stack: Stack, routine: Routine): Promise<void> | undefined {
  const advance = (resume: () => IteratorResult<unknown>): PromiseLike<unknown> | undefined =>
    core.unrecorded(() => {
      for (let step = resume(); !step.done; step = routine.next())
        if (isPromise(step.value)) return step.value
    })
  const first = advance(() => routine.next())
  if (!first) return undefined
  stack.running++
  const flight = new Promise<void>((resolve) => {
    const carryOn = (resume: () => IteratorResult<unknown>): void =>
      core.act(stack, () => {
        const next = core.announcer.guard(stack, () => advance(resume))
        if (next) return waitFor(next)
        stack.running--
        if (stack.flight === flight) stack.flight = undefined
        resolve()
      })
    const waitFor = (promise: PromiseLike<unknown>): void =>
      void Promise.resolve(promise).then(
        () => carryOn(() => routine.next()),
        (error: unknown) => carryOn(() => routine.throw(error)),
      )
    waitFor(first)
  })
  return (stack.flight = flight)
}

/** Makes every call, whatever becomes of the others. */
export function* callAll(core: Core, stack: Stack, calls: Call[]): Routine {
  for (const call of calls) {
    try {
      yield invoke(call)
    } catch (error) {
      core.announcer.report(stack, error)
    }
  }
}

/** Makes the calls of a rollback, after those of a move or rollback that is still under way. */
export function callToRollBack(core: Core, stack: Stack, calls: Call[]): Promise<void> | undefined {
  function* routine(): Routine {
    yield stack.flight
    yield* callAll(core, stack, calls)
  }
  return calls.length > 0 ? drive(core, stack, routine()) : undefined
}
