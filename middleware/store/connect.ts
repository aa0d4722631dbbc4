// Finds a store's driver from nothing but its `dispatch`.
import { refuse, shared } from '../base'
import { CONNECT, REPLY, type Driver } from './driver'

/** A store, a thunk's or listener's API, or anything else with the store's `dispatch`. */
export interface HasDispatch {
  dispatch(action: never): unknown
}

/** `undefined` while the question is on its way, since a middleware that it passes may ask again. */
const drivers = shared('drivers', new WeakMap<object, Driver | undefined>())

/** Lets other middleware find a driver without dispatching. Of two in one store, the first stays. */
export function registerDriver(driver: Driver): void {
  for (const key of [driver.api.dispatch, driver.api.getState])
    if (!drivers.get(key)) drivers.set(key, driver)
}

/** For an enhancer, which middleware gets its `getState` from. */
export const driverWith = (getState: object): Driver | undefined => drivers.get(getState)

export function getDriver(store: HasDispatch): Driver {
  const dispatch = store?.dispatch
  if (typeof dispatch !== 'function') refuse('not a store', store)
  if (!drivers.has(dispatch)) {
    drivers.set(dispatch, undefined)
    try {
      store.dispatch({ type: CONNECT, [REPLY]: (driver: Driver) => drivers.set(dispatch, driver) } as never)
    } finally {
      if (!drivers.get(dispatch)) drivers.delete(dispatch)
    }
  }
  return drivers.get(dispatch) ?? refuse('no middleware')
}
