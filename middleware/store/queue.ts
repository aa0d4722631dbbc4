// A queue holds actions, and in the end dispatches them inside a checkpoint.
import { isObject, refuse } from '../base'
import { openCheckpoint } from './checkpoint'
import type { Core } from './core'
import type { Stack } from './stack'
import type { Queue } from './types'

export function queue(core: Core, stack: Stack): Queue {
  const actions: unknown[] = []
  // Only the count is kept on the stack, so that an abandoned queue holds on to nothing.
  const counted = { length: 0 }
  const expectOpen = (verb: string): void => {
    if (!stack.queues.has(counted)) refuse('already closed', 'queue', verb)
  }
  const recount = (): void =>
    core.batch(() => {
      counted.length = actions.length
      core.announcer.touch(stack)
    })
  const cancel = (): void => {
    stack.queues.delete(counted)
    actions.length = 0
    recount()
  }
  const dispatchAll = (verb: 'commit' | 'squash', label?: string): void => {
    expectOpen(verb)
    const held = [...actions]
    cancel()
    core.act(stack, () => {
      const { announcer } = core
      const posted = announcer.events.length
      // Nobody is told of steps that did not last.
      const retract = (): void => {
        announcer.events = announcer.events.filter((event, index) => index < posted || event.stack !== stack)
      }
      let around = openCheckpoint(core, stack)
      try {
        for (const action of held) {
          core.api.dispatch(action)
          // An action that resets the record commits what came before it.
          if (!around.isOpen()) around = openCheckpoint(core, stack)
        }
      } catch (error) {
        retract()
        announcer.guard(stack, around.cancel)
        throw error
      }
      if (verb === 'squash') retract()
      around[verb](label)
    })
  }
  stack.queues.add(counted)
  recount()
  return {
    push(...more) {
      expectOpen('push to')
      for (const action of more) {
        if (typeof action !== 'function' && !isObject(action)) refuse('not an action', action)
        actions.push(action)
      }
      recount()
    },
    get length() {
      return actions.length
    },
    commit: () => dispatchAll('commit'),
    squash: (label) => dispatchAll('squash', label),
    cancel,
  }
}
