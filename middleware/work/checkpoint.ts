import { refuse } from '../base'
import type { Stack } from '../history'
import { commit, openScope, rollBack, squash } from './scopes'
import type { Checkpoint } from './types'

export function checkpoint(stack: Stack): Checkpoint {
  const scope = openScope(stack, 'checkpoint')
  const expectOpen = (verb: string): void => {
    stack.driver.settle()
    if (scope.closed) refuse('already closed', 'checkpoint', verb)
  }
  const cancel = (): void => void rollBack(stack, scope)
  return {
    commit() {
      expectOpen('commit')
      commit(stack, scope)
    },
    squash(label) {
      expectOpen('squash')
      squash(stack, scope, label)
    },
    cancel,
    [Symbol.dispose ?? Symbol.for('Symbol.dispose')]: cancel,
  } as Checkpoint
}
