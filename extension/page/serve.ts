// Takes over the hook's slots: those that wait, and all that come.
import { SLOTS, type Slot, type StoreSlot } from '../hook'
import { serveConnection } from './connection'
import { guarded } from './guarded'
import { serveStore } from './store'

export function serveSlots(): void {
  const slots = Reflect.get(window, SLOTS) as Slot[] | undefined
  if (!slots || Object.hasOwn(slots, 'push')) return
  const serve = guarded((slot: Slot) =>
    'reducer' in slot ? serveStore(slot as StoreSlot) : serveConnection(slot),
  )
  // A slot is pushed before its store is made. The list stays empty, and so keeps no store alive.
  slots.push = (slot) => (queueMicrotask(() => serve(slot)), 0)
  slots.splice(0).forEach(serve)
}
