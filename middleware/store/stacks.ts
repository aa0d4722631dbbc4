// Adding and removing stacks.
import { refuse } from '../base'
import { MAIN, stackRemoved } from './actions'
import type { Core } from './core'
import { checkNoSharedPath, warnOfMissingPaths } from './layout'
import { Lens } from './lens'
import type { Settings } from './options'
import { Stack } from './stack'
import { AT_REST } from './statusReducer'

export function addStacks(core: Core, added: Settings[]): void {
  for (const { name } of added) if (core.stacks.has(name)) refuse('stack exists', name)
  checkNoSharedPath([...core.settings, ...added])
  for (const settings of added) core.stacks.set(settings.name, new Stack({ ...settings }))
  core.layOut(added.length === 1 ? core.stack(added[0].name).settings : undefined)
  for (const { name } of added) {
    const stack = core.stack(name)
    stack.record.anchor = stack.present
    try {
      if (process.env.NODE_ENV !== 'production') warnOfMissingPaths(stack.settings, core.state)
    } catch {
      // No bundler has filled in NODE_ENV, and this is not Node.
    }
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
    stack.present = undefined
    stack.reset()
    core.announcer.touch(stack)
    if (stack.told.flags !== AT_REST) core.api.dispatch(stackRemoved({ stack: name }))
  })
}
