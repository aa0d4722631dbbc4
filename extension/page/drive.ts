// Puts a driver between an app and a store that lacks our middleware. The past is only shown to the app: the store
// stays in the present, so no jump reaches the reducer, a storage or the log of Redux DevTools.
import { isObject, type PlainAction } from '../../middleware/base'
import { kindOf } from '../../middleware/delta'
import { CONNECT, Driver, driverWith, restoreIn, withHistory } from '../../middleware/store'
import type { Reducer, StoreSlot } from '../hook'
import { guarded } from './guarded'

/** That of our middleware, if the store has it. */
export const driverOf = ({ own, inner }: StoreSlot): Driver | undefined =>
  driverWith(own.getState) ?? driverWith(inner.getState)

/** `handOver` is called if our middleware turns up after all, as a dynamic one can. */
export function drive(slot: StoreSlot, handOver: () => void): Driver {
  const { inner } = slot
  const wrapped = withHistory((state: unknown, action: never) => slot.reducer(state, action)) as Reducer
  let past: { state: unknown; reducer: Reducer } | undefined

  function getState(): unknown {
    if (past && !driver.isHolding) past = undefined
    if (!past) return inner.getState()
    // The selectors of a slice that has been injected meanwhile must find it.
    if (past.reducer !== slot.reducer && kindOf(past.state) === 'object')
      past = { state: { ...inner.getState(), ...(past.state as object) }, reducer: slot.reducer }
    return past.state
  }

  function next(action: unknown): unknown {
    if (!isObject(action) || !restoreIn(action as PlainAction)?.exact) return inner.dispatch(action as never)
    const before = getState()
    past = { state: wrapped(before, action as never), reducer: slot.reducer }
    if (past.state !== before) for (const listener of [...slot.listeners]) listener()
  }

  const driver: Driver = new Driver({
    getState,
    dispatch: (action) => (slot.outer ?? slot.own).dispatch(action as never),
  })
  const linked = driver.link(next)
  Object.assign(slot, { wrapped, getState })
  slot.dispatch = (action) => {
    if (driverOf(slot)) {
      Object.assign(slot, { wrapped: undefined, getState: inner.getState, dispatch: inner.dispatch })
      guarded(handOver)()
      return inner.dispatch(action as never)
    }
    // The app's own calls must not find a driver that is there only while the extension is.
    return isObject(action) && action.type === CONNECT ? inner.dispatch(action as never) : linked(action)
  }
  return driver
}
