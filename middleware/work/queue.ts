// A queue holds actions, and in the end dispatches them inside a checkpoint.
import { isObject, refuse } from '../base'
import type { Rename } from '../delta'
import type { Stack } from '../history'
import { commit, openScope, rollBack, squash } from './scopes'
import type { Queue } from './types'

export function queue(stack: Stack): Queue {
  const actions: unknown[] = []
  // The actions are not kept on the stack, so that an abandoned queue holds on to none.
  const counted = { length: 0, renames: [] as Rename[] }
  const expectOpen = (verb: string): void => {
    if (!stack.queues.has(counted)) refuse('already closed', 'queue', verb)
  }
  const recount = (): void =>
    stack.driver.batch(() => {
      counted.length = actions.length
      stack.audience.touch()
    })
  const cancel = (): void => {
    stack.queues.delete(counted)
    actions.length = 0
    recount()
  }
  const dispatchAll = (verb: 'commit' | 'squash', label?: string): void => {
    expectOpen(verb)
    const held = counted.renames.reduce((all, rename) => rename(all), [...actions])
    cancel()
    stack.act(() => {
      // Nobody is told of steps that did not last.
      const retract = stack.audience.retractable()
      let scope = openScope(stack, 'checkpoint')
      try {
        for (const action of held) {
          stack.driver.api.dispatch(action)
          // An action that resets the record commits what came before it.
          if (scope.closed) scope = openScope(stack, 'checkpoint')
        }
      } catch (error) {
        retract()
        stack.audience.guard(() => rollBack(stack, scope))
        throw error
      }
      if (verb === 'commit') return commit(stack, scope)
      retract()
      squash(stack, scope, label)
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
