// Adding and removing stacks.
import { MAIN, stackRemoved } from './actions'
import type { Core } from './core'
import { refuse } from './mistakes'
import { checkNoSharedPath, warnOfMissingPaths } from './layout'
import { Lens } from './lens'
import type { Settings } from './options'
import { Stack } from './stack'
import { AT_REST } from './statusReducer'

export function addStacks(core: Core, added: [name: string, settings: Settings][]): void {
  for (const [name] of added) {
    if (core.stacks.has(name)) refuse('stack exists', name)
  }
  checkNoSharedPath([
    ...Array.from(core.stacks, ([name, stack]): [string, Settings] => [name, stack.settings]),
    ...added,
  ])
  for (const [name, settings] of added) core.stacks.set(name, new Stack(name, { ...settings }))
  core.layOut(added.length === 1 ? core.stack(added[0][0]).settings : undefined)
  for (const [name, settings] of added) {
    const stack = core.stack(name)
    stack.record.anchor = stack.present
    warnOfMissingPaths(name, settings, core.state)
  }
}

/** Its handle goes on answering, as that of an empty stack. */
export function removeStack(core: Core, name: string): void {
  const stack = core.stack(name)
  if (name === MAIN) refuse('main removed')
  core.batch(() => {
    core.stacks.delete(name)
    core.layOut(stack.settings)
    for (const transaction of stack.pending.open) stack.pending.discard(transaction)
    stack.removed = true
    stack.lens = new Lens()
    stack.present = stack.pending.without = undefined
    stack.reset()
    core.announcer.touch(stack)
    if (stack.told.flags !== AT_REST) core.api.dispatch(stackRemoved({ stack: name }))
  })
}
