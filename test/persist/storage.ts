// Storages for these tests.
import { vi } from 'vitest'

/** Holds at most `room` characters, under the key "k". */
export function memory(text?, room = Infinity) {
  const items = new Map(text === undefined ? [] : [['k', text]])
  const storage = {
    room,
    getItem: (key) => items.get(key) ?? null,
    setItem: vi.fn((key, value) => {
      if (value.length > storage.room) throw new DOMException('No room.', 'QuotaExceededError')
      items.set(key, value)
    }),
    removeItem: (key) => void items.delete(key),
  }
  return storage
}

/** A storage whose calls wait in `calls` until the test lets them through. */
export function slow(storage) {
  const calls = []
  const later =
    (name) =>
    (...given) =>
      new Promise((resolve) => calls.push(() => resolve(storage[name](...given))))
  return { calls, getItem: later('getItem'), setItem: later('setItem'), removeItem: later('removeItem') }
}

/** Answers with promises, in the order in which it was asked, as IndexedDB does. */
export const promising = (storage) => ({
  getItem: async (key) => (await null, storage.getItem(key)),
  setItem: async (key, text) => (await null, storage.setItem(key, text)),
})
