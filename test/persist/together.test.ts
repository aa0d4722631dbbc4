// Stored history with the other options, and with the panel.
import { undo } from 'redux-retrace'
import { connectDevtools } from 'redux-retrace/devtools'
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest'
import { openPanel, pretendWindow } from '../devtools/page'
import { set } from '../files/app'
import { memory, promising } from './storage'
import { add, openTab } from './tab'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

async function twoTabs(initial, options) {
  const storage = memory()
  const tabs = [1, 2].map(() => openTab(promising(storage), initial, options))
  for (const tab of tabs) await tab.ready
  return [...tabs, () => openTab(storage, initial, options)]
}

it('lets two tabs write in one text, each in the middle of a merged step', async () => {
  const history = { text: ['text'], merge: { by: () => 'typing' } }
  const [one, two, reload] = await twoTabs({ text: 'one two three' }, { history })
  await one.save({ text: 'O one two three' }, { text: 'Oh one two three' })
  await two.save({ text: 'one two three f' })
  await two.save({ text: 'Oh one two three four' })
  const next = reload()
  expect([next.getState().text, two.conflicts]).toEqual(['Oh one two three four', []])
  next.dispatch(undo())
  expect(next.getState().text).toBe('Oh one two three')
})

it("merges and migrates inside values of the store's codecs", async () => {
  class Box {
    constructor(readonly fields) {}
  }
  const codecs = {
    Box: {
      is: (value) => value instanceof Box,
      encode: (box) => box.fields,
      decode: (fields) => new Box(fields),
    },
  }
  const initial = { box: new Box({ a: 0, b: 0, day: new Date(0) }) }
  const change =
    (fields) =>
    ({ box }) => ({ box: new Box({ ...box.fields, ...fields }) })
  const storage = memory()
  const [one, two] = [1, 2].map(() => openTab(promising(storage), initial, { history: { codecs } }))
  await Promise.all([one.ready, two.ready])
  await one.save(change({ a: 1 }))
  await two.save(change({ b: 2, day: new Date(5) }))
  const next = openTab(storage, initial, { history: { codecs }, version: 1, migrate: change({ c: 3 }) })
  expect([next.getState().box.fields, one.errors, two.errors, two.conflicts]).toEqual([
    { a: 1, b: 2, c: 3, day: new Date(5) },
    [],
    [],
    [],
  ])
  next.dispatch(undo())
  expect(next.getState().box.fields).toEqual({ a: 1, b: 0, c: 3, day: new Date(0) })
})

it('saves the steps again once an id in them has its final name', async () => {
  const [tab, , reload] = await twoTabs({ list: [] }, {})
  await tab.save(add({ id: 'temp-1' }), { list: [] })
  tab.dispatch({ ...set({}), meta: { history: { rekey: ['temp-1', 7] } } })
  await tab.flush()
  const next = reload()
  next.dispatch(undo())
  expect([next.getState().list, next.history.steps()[0].actions[0].payload.list]).toEqual([
    [{ id: 7 }],
    [{ id: 7 }],
  ])
})

it("gives the panel's files the app's version, and takes nothing in while it shows the past", async () => {
  const migrate = vi.fn((state) => state)
  const [one, two, reload] = await twoTabs({ list: [] }, { version: 2, migrate })
  const window = pretendWindow()
  onTestFinished(connectDevtools(two))
  const panel = openPanel(window)
  await one.save(add('A'))
  two.edit(add('B'))
  panel.call('show', { to: { position: 0 } })
  await vi.advanceTimersByTimeAsync(1000)
  expect([two.getState().list, reload().getState().list]).toEqual([[], ['A']])
  panel.call('resume')
  await vi.advanceTimersByTimeAsync(1000)
  expect(reload().getState().list).toEqual(['A', 'B'])

  const file = panel.export('history')
  panel.import(file, true)
  expect([JSON.parse(file).stateVersion, migrate.mock.calls]).toEqual([2, []])
})
