// A Redux store that came through the globals. If it has our middleware, that drives it; if not, we do.
import { isObject, VERSION, type PlainAction } from '../../middleware/base'
import type { Earlier } from '../../middleware/trace'
import { getDriver, type Driver } from '../../middleware/store'
import type { Reducer, StoreSlot } from '../hook'
import { publish } from './config'
import { drive, driverOf } from './drive'

/** By their `getState`. An app may use both globals on one store. */
const served = new WeakSet<object>()

export function serveStore(slot: StoreSlot): void {
  const log = slot.log.splice(0)
  slot.note = () => {}
  // Without its own store, the app's reducer has thrown.
  if (!slot.own || served.has(slot.inner.getState)) return
  served.add(slot.inner.getState).add(slot.own.getState)

  const found = driverOf(slot) ?? askForDriver(slot)
  if (found && found.version !== VERSION) {
    // Our code cannot read another version's record, and its jumps would go behind that record's back.
    return console.info(
      'Retrace: this store seems to use another version of redux-retrace than the extension. To see it in the ' +
        'panel, call connectDevtools(store), or load the extension from node_modules/redux-retrace/dist/extension.',
    )
  }
  const driver =
    (found as Driver | undefined) ??
    drive(slot, () => {
      end()
      served.delete(slot.inner.getState)
      serveStore(slot)
    })
  const end = publish(driver, slot.config, (host) => {
    const earlier = earlierIn(log, slot)
    for (const tapped of earlier.taps) driver.recall(tapped)
    // It learns the reducer from this.
    if (!found) driver.show(driver.state)
    // The app's own call of `connectDevtools` may have seen all of it, and more exactly.
    if (earlier.taps.length > host.live.end) host.restart(earlier)
    slot.note = (name) => name === 'replaceReducer' && queueMicrotask(host.changed)
  })
}

/** Asking means dispatching, which an app's middleware would see. So only a store that uses `withHistory` is asked. */
function askForDriver({ reducer, outer }: StoreSlot): { version?: string } | undefined {
  if (!isWrapped(reducer)) return undefined
  if (!outer) return {}
  try {
    return getDriver(outer)
  } catch {
    return undefined
  }
}

function isWrapped(reducer: Reducer): boolean {
  let wasRead = false
  const retrace = Object.defineProperty({}, 'exact', { get: () => (wasRead = true) })
  try {
    reducer(undefined, { type: '@@retrace/probe', meta: { retrace } } as never)
  } catch {
    // It needs a state.
  }
  return wasRead
}

/** Each note has the state before, which is the state after the note before it. */
function earlierIn(log: StoreSlot['log'], { inner, hasGap }: StoreSlot): Earlier {
  const present = inner.getState()
  const taps = log.flatMap(([time, name, action, before], at) => {
    const [, nextName, nextAction, after = present, error] = log[at + 1] ?? []
    const isAction = isObject(action) && action.type !== undefined
    // Without its action, the change that follows a note shows as not traced.
    if (name !== 'dispatch' || !isAction || (hasGap && at === log.length - 2)) return []
    const thrown = nextName === 'threw' && nextAction === action && { error }
    return { action: action as PlainAction, before, after, time, ...thrown }
  })
  return { start: log.length > 0 ? log[0][3] : present, taps }
}
