// A transaction's `dispatch`, which its thunks get too.
//
// RTK Query knows a store by the identity of `dispatch`, so its `initiate` needs the store's own. Nothing marks
// that thunk, but it does nothing before it dispatches the thunk of the request, whose first action gives both
// away before anything is sent. There they are stopped, and `initiate` starts again with the store's `dispatch`.
import { isObject, type PlainAction } from '../base'
import type { Scope } from '../journal'
import type { Driver } from '../store'
import type { DefaultDispatch } from './types'

type Thunk = (dispatch: unknown, ...rest: unknown[]) => unknown

const STOP = new Error('This request starts again, with the dispatch of the store.')

const requestIdOf = ({ type, meta }: PlainAction): unknown =>
  /\/execute(Query|Mutation)\/(pending|fulfilled|rejected)$/.test(type) && isObject(meta)
    ? meta.requestId
    : undefined

export function dispatchFor(driver: Driver, scope: Scope): DefaultDispatch {
  let depth = 0
  let isStopping = false

  function dispatch(action: unknown): unknown {
    if (typeof action === 'function') {
      const result = driver.api.dispatch((own: unknown, ...rest: unknown[]) =>
        call(action as Thunk, own, rest),
      )
      if (isStopping) throw STOP
      return result
    }
    const { type } = (action ?? {}) as PlainAction
    if (depth > 1 && isObject(action) && requestIdOf(action as PlainAction) !== undefined) {
      isStopping = true
      // The request's thunk catches this, and answers with one more action.
      if (type.endsWith('/pending')) throw STOP
      return action
    }
    const release = driver.claim(scope, (other) => other.type === type && (release(), true))
    try {
      return driver.api.dispatch(action)
    } finally {
      release()
    }
  }

  function call(thunk: Thunk, own: unknown, rest: unknown[]): unknown {
    depth++
    try {
      return thunk(dispatch, ...rest)
    } catch (error) {
      if (error !== STOP) throw error
      isStopping = false
    } finally {
      depth--
    }
    let id: unknown
    const release = driver.claim(
      scope,
      (action) => !!requestIdOf(action) && requestIdOf(action) === (id ??= requestIdOf(action)),
    )
    let request: unknown
    try {
      return (request = thunk(own, ...rest))
    } finally {
      Promise.resolve(request).then(release, release)
    }
  }

  return dispatch as DefaultDispatch
}
