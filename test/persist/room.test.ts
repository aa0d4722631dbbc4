// A storage that is full.
import { getHistory, redo, undo } from 'redux-retrace'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { ignored, set, undoAll } from '../files/app'
import { memory, promising } from './storage'
import { openTab } from './tab'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

const page = (n) => ({ text: `${n}.`.repeat(600).slice(0, 600) })
const numberIn = (tab, key = 'text') => parseInt(tab.getState()[key])

it.each([
  ['at once', (storage) => storage],
  ['later', promising],
])('keeps the document and the newest steps that fit, if the storage answers %s', async (_, wrap) => {
  const storage = memory(undefined, 20_000)
  const tab = openTab(wrap(storage), page(0))
  for (let n = 1; n <= 100; n++) await tab.save(page(n))
  expect([tab.errors, tab.history.status().length]).toEqual([[], 100])
  const next = openTab(storage, page(0))
  const seen = [numberIn(next), ...undoAll(next, () => numberIn(next))]
  expect(seen).toEqual(seen.map((_, at) => 100 - at))
  // One more step would not fit.
  expect(storage.getItem('k').length).toBeGreaterThan(18_000)

  storage.room = Infinity
  await tab.save(page(101))
  expect(openTab(storage, page(0)).history.status().length).toBe(101)
})

it('takes two tries for a save, once it knows how much fits', async () => {
  const storage = memory(undefined, 20_000)
  const tab = openTab(storage, page(0))
  for (let n = 10; n < 50; n++) await tab.save(page(n))
  storage.setItem.mockClear()
  for (let n = 50; n < 60; n++) await tab.save(page(n))
  expect(storage.setItem).toHaveBeenCalledTimes(20)
})

it('gives up the past before redo, and the oldest of all stacks first', async () => {
  const storage = memory(undefined, 12_000)
  const options = { history: { track: ['text'], stacks: { notes: { track: ['note'] } } } }
  const tab = openTab(storage, { text: '0', note: '0' }, options)
  for (const n of [1, 2, 3]) tab.edit({ note: page(n).text })
  tab.edit(page(9))
  tab.dispatch(undo())
  for (const n of [1, 2, 3, 4, 5, 6, 7]) tab.edit(page(n))
  tab.dispatch(undo({ steps: 2 }))
  await tab.flush()
  const next = openTab(storage, { text: '0', note: '0' }, options)
  expect([numberIn(next), numberIn(next, 'note'), getHistory(next, 'notes').status().length]).toEqual([
    5, 3, 0,
  ])
  next.dispatch(redo({ steps: 2 }))
  expect([numberIn(next), undoAll(next, () => numberIn(next))]).toEqual([7, [6, 5, 4, 3, 2]])
})

it('saves a document that leaves room for nothing else, and reports one that is too large', async () => {
  const storage = memory(undefined, 3000)
  const tab = openTab(storage, { text: '' })
  tab.dispatch(ignored(set({ text: 'a'.repeat(2500) })))
  await tab.flush()
  expect(storage.getItem('k')).toContain('aaa')
  await tab.save({ text: 'b'.repeat(2500) })
  for (const letter of 'cd') await tab.save({ text: letter.repeat(3000) })
  expect([openTab(storage, {}).getState().text[0], tab.errors]).toEqual([
    'b',
    [expect.stringMatching(/cannot save .*No room/)],
  ])
  await tab.save({ text: 'e' })
  expect(openTab(storage, {}).getState().text).toBe('e')
})

it('tries fewer steps when a storage fails twice in words of its own', async () => {
  const storage = memory()
  const setItem = (key, text) =>
    text.length > 5000 ? Promise.reject(new Error('413')) : storage.setItem(key, text)
  const tab = openTab({ ...storage, setItem }, page(0))
  for (let n = 1; n <= 20; n++) await tab.save(page(n))
  expect([numberIn(openTab(storage, page(0))), tab.errors[0]]).toEqual([20, expect.stringContaining('413')])
})

it('saves the document although a step holds a value that no file can', async () => {
  const storage = memory()
  const tab = openTab(storage, { a: 0 })
  await tab.save({ a: 1 }, { a() {} }, { a: 2 }, { a: 3 })
  await tab.save({ a: 4 })
  const next = openTab(storage, { a: 0 })
  expect([next.getState().a, undoAll(next, () => next.getState().a)]).toEqual([4, [3, 2]])
  expect(tab.errors[0]).toContain('cannot write a in step')
})
