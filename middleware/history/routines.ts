// Calls commands one after another: at once while they are synchronous, and waiting for each that is not.
import { isPromise } from '../base'
import { reversed, type Call } from '../journal'
import type { Stack } from './stack'

/** Yields each result that may be a promise; a rejection is thrown back into it. */
export type Routine = Generator<unknown, void>

export const invoke = ({ command, undone }: Call): unknown => (undone ? command.undo() : command.redo())

/**
 * Runs a routine, with all that it dispatches unrecorded. If it has to wait, the stack is busy until the
 * promise returned here resolves, and what it throws from then on goes to `error`.
 */
export function runRoutine(stack: Stack, routine: Routine): Promise<void> | undefined {
  const { driver, traffic } = stack
  const advance = (resume: () => IteratorResult<unknown>): PromiseLike<unknown> | undefined =>
    driver.unrecorded(() => {
      for (let step = resume(); !step.done; step = routine.next())
        if (isPromise(step.value)) return step.value
    })
  const first = advance(() => routine.next())
  if (!first) return undefined
  const release = traffic.occupy(true)
  const done = new Promise<void>((resolve) => {
    const carryOn = (resume: () => IteratorResult<unknown>): void =>
      stack.act(() => {
        const next = stack.audience.guard(() => advance(resume))
        if (next) return waitFor(next)
        release()
        if (traffic.lastCalls === done) traffic.lastCalls = undefined
        resolve()
      })
    const waitFor = (promise: PromiseLike<unknown>): void =>
      void Promise.resolve(promise).then(
        () => carryOn(() => routine.next()),
        (error: unknown) => carryOn(() => routine.throw(error)),
      )
    waitFor(first)
  })
  return (traffic.lastCalls = done)
}

/** Takes calls back, last first, each whatever becomes of the others. */
export function* reverseAll(stack: Stack, calls: Call[]): Routine {
  for (const call of reversed(calls)) {
    try {
      yield invoke(call)
    } catch (error) {
      stack.audience.report(error)
    }
  }
}

/** The same for a rollback, after the calls of a move or rollback that is still under way. */
export function reverseInTurn(stack: Stack, calls: Call[]): Promise<void> | undefined {
  function* routine(): Routine {
    yield stack.traffic.lastCalls
    yield* reverseAll(stack, calls)
  }
  return calls.length > 0 ? runRoutine(stack, routine()) : undefined
}
