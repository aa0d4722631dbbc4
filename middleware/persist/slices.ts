// A reducer drops a slice that has not been injected. What a file had for it is kept, exported again, and put back
// when the slice arrives.
import { PREFIX } from '../base'
import { patch } from '../delta'
import { chainOf, INIT, runAction } from '../files'
import { isOurs, type Core, type Stack } from '../history'
import type { Tapped } from '../store'
import { dormitoryOf } from './dormant'
import { withArrivedKeys } from './initial'
import { pathsOf } from './paths'
import { has, slicesOf, withSlices, type Slices } from './shape'

const IMPORT_SLICE = { type: `${PREFIX}importSlice` }

/** Keeps the slices of a stack's new state that the reducer has just dropped. */
export function keepLateSlices(core: Core, stack: Stack, tracked: unknown): void {
  const dormitory = dormitoryOf(core)
  const dropped = slicesOf(tracked, (key) => !has(core.driver.state, key))
  if (Object.keys(dropped).length === 0) return void dormitory.slices.delete(stack)
  dormitory.slices.set(stack, dropped)
  core.driver.taps.add((dormitory.tap ??= (tapped) => follow(core, tapped)))
}

/** The actions from a slice's arrival until it is put back have met its initial state, so they run again. */
function follow(core: Core, { action, before, after, outcomes, error }: Tapped): void {
  for (const [stack, waiting] of dormitoryOf(core).slices) {
    const hasArrived = (key: string): boolean => has(waiting, key) && has(after, key)
    if (!Object.keys(waiting).some(hasArrived)) continue
    Object.assign(
      waiting,
      withArrivedKeys(core, { ...pathsOf(core, stack), state: slicesOf(waiting, hasArrived) }),
    )
    if (action && !error && !isOurs(action)) {
      const from = filled(stack, runAction(core.driver.reducer!, before, INIT), slicesOf(waiting, hasArrived))
      const to = withSlices(after, slicesOf(runAction(core.driver.reducer!, from, action), hasArrived))
      Object.assign(waiting, slicesOf(stack.lens.pick(to), hasArrived))
      if (outcomes.get(stack.name) === 'step') recordAgain(stack, from, to)
    }
    // A tap must not dispatch. A watcher may, once the operation is over.
    const putBack = (): void => {
      core.watchers.delete(putBack)
      const slices = slicesOf(waiting, hasArrived)
      for (const key of Object.keys(slices)) delete waiting[key]
      const state = filled(stack, core.driver.state, slices)
      if (state !== core.driver.state) core.driver.write(IMPORT_SLICE, state)
    }
    core.watchers.add(putBack)
    stack.audience.touch()
  }
}

const filled = ({ lens }: Stack, state: unknown, slices: Slices): unknown =>
  lens.put(state, withSlices(lens.pick(state), slices))

/** Makes the step that has just been added lead from one whole state to another instead. */
function recordAgain({ record, lens, journal }: Stack, before: unknown, after: unknown): void {
  const [from, to] = [lens.pick(before), lens.pick(after)]
  const delta = record.diff(from, to)
  if (!delta || !record.tree.current.parent || journal.transactions.length > 0) return
  const step = record.tree.edit(record.tree.current)
  step.drift = record.diff(patch(record.anchor, [chainOf(step.drift, step.delta)!], true), from)
  step.delta = delta
  record.anchor = to
  record.endStep()
}
