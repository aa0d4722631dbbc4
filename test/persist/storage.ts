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
