import { checkOptions, expectFunction, flag, isPromise, refuse } from '../base'
import type { Stack } from '../history'
import { ownedBy } from '../store'
import { register, run } from './commands'
import { dispatchFor } from './dispatch'
import { commit, openScope, rollBack } from './scopes'
import type { TransactionOptions, TransactionTools } from './types'

export function transaction<Result>(
  stack: Stack,
  label: string,
  fn: (tools: TransactionTools) => Result,
  options: TransactionOptions = {},
): Result {
  if (typeof label !== 'string') refuse('no label', label)
  expectFunction(fn, 'transaction')
  checkOptions(options, { background: flag }, '`transaction`')
  const { driver } = stack
  return driver.batch(() => {
    const scope = openScope(stack, 'transaction', label, options.background)
    const inside = <Value>(operation: () => Value): Value =>
      driver.within(ownedBy(driver.context, scope), operation)
    const tools: TransactionTools = {
      dispatch: dispatchFor(driver, scope),
      getState: () => driver.api.getState(),
      run: (command) => inside(() => run(stack, command)),
      register: (command) => inside(() => register(stack, command)),
      transaction: (label, fn, options) => inside(() => transaction(stack, label, fn, options)),
    }
    let result: Result
    try {
      result = inside(() => fn(tools))
    } catch (error) {
      void rollBack(stack, scope)
      throw error
    }
    if (!isPromise(result)) {
      commit(stack, scope)
      return result
    }
    scope.async = true
    return Promise.resolve(result).then(
      (value) => {
        commit(stack, scope)
        return value
      },
      async (error: unknown) => {
        await rollBack(stack, scope)
        throw error
      },
    ) as Result
  })
}
