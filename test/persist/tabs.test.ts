// Several tabs on one key.
import { combineSlices } from '@reduxjs/toolkit'
import { getHistory, undo } from 'redux-retrace'
import { exportHistory, persistHistory } from 'redux-retrace/persist'
import { replay, startTrace } from 'redux-retrace/trace'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { codecs, Money, richValues, set, setting, storeOf } from '../files/app'
import { memory, promising, slow } from './storage'
import { add, openTab } from './tab'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void (vi.useRealTimers(), vi.unstubAllGlobals(), vi.restoreAllMocks()))

const EMPTY = { list: [], title: '' }
const listOf = (tab) => [...tab.getState().list].sort().join('')
const listIn = (storage) => listOf(openTab(storage, EMPTY))

async function open(count, storage, initial = EMPTY, options?) {
  const tabs = Array.from({ length: count }, () => openTab(storage, initial, options))
  for (const tab of tabs) await tab.ready
  return tabs
}

describe.each([
  ['synchronous', (storage) => storage],
  ['asynchronous', promising],
])('with a storage that is %s', (_, wrap) => {
  it.each([
    ['flush', (tab) => tab.flush()],
    ['the timer', () => vi.runAllTimersAsync()],
  ])('keeps what both add, saved by %s, and lets each undo only its own', async (_, save) => {
    const storage = memory()
    const [one, two] = await open(2, wrap(storage))
    await (one.edit(add('A')), save(one))
    await (two.edit(add('B')), save(two))
    expect([listIn(storage), two.getState().list]).toEqual(['AB', ['A', 'B']])
    await (one.dispatch(undo({ steps: 9 })), save(one))
    expect([listIn(storage), listOf(one), one.conflicts, two.conflicts]).toEqual(['B', 'B', [], []])
  })

  it("lets this tab's value stand where both changed one, with a conflict", async () => {
    const storage = memory()
    const [one, two] = await open(2, wrap(storage))
    await one.save({ title: 'one' }, add('A'))
    await two.save({ title: 'two' })
    await one.flush()
    expect([one.getState(), two.getState(), one.conflicts, two.conflicts]).toEqual([
      { list: ['A'], title: 'two' },
      one.getState(),
      [],
      ['title'],
    ])
  })

  it('keeps an object that this tab edited and the other removed, with its id, but not one that it moved', async () => {
    const cards = (...ids) => ids.map((id) => ({ id, text: '' }))
    const [a, b, c, d, e] = cards(...'abcde')
    const storage = memory()
    const [one, two] = await open(2, wrap(storage), {
      ids: ['a', 'b'],
      entities: { a, b },
      todo: [c, d, e],
      done: [],
      open: { n: 0 },
    })
    await one.save({ ids: [], entities: {}, todo: [], done: [e], open: null })
    const [A, C, E] = [a, c, e].map((card) => ({ ...card, text: 'typed' }))
    await two.save({ entities: { a: A, b }, todo: [C, d, E], open: { n: 1 } })
    expect(two.getState()).toEqual({ ids: ['a'], entities: { a: A }, todo: [C], done: [E], open: { n: 1 } })
    expect(two.conflicts).toEqual(['entities.a', 'todo.0', 'open'])
  })

  it('writes nothing for what it has only taken in', async () => {
    const storage = memory()
    const [one, two] = await open(2, wrap(storage))
    await one.save(add('A'))
    for (const tab of [two, one, two]) await (tab.flush(), vi.runAllTimersAsync())
    expect([listOf(two), storage.setItem.mock.calls.length, two.history.status().dirty]).toEqual([
      'A',
      1,
      false,
    ])
  })

  it('keeps the identity of what the other tab did not change', async () => {
    const initial = () => ({
      rich: richValues(),
      total: new Money(1),
      days: [new Date(1), new Date(2)],
      n: 0,
    })
    const storage = memory()
    await openTab(storage, initial(), { codecs }).save({ n: 1 })
    const [one, two] = await open(2, wrap(storage), initial(), { codecs })
    const { rich, days } = two.getState()
    await one.save(({ days }) => ({ days: [new Date(0), ...days] }))
    await two.save({ total: new Money(2) })
    const state = two.getState()
    expect([state.rich === rich, state.days[2] === days[1], state.days.map(Number), two.conflicts]).toEqual([
      true,
      true,
      [0, 1, 2],
      [],
    ])
  })

  it('leaves alone what a newer release or damage has put there, and goes on once it is gone', async () => {
    for (const text of [exportHistory(storeOf(setting(EMPTY)), { version: 1 }), '{"format":']) {
      const storage = memory()
      const [tab] = await open(1, wrap(storage))
      storage.setItem('k', text)
      await Promise.all([...'AB'].map((item) => tab.save(add(item))))
      await tab.save({ title: 'again' })
      await vi.runAllTimersAsync()
      expect([storage.getItem('k'), tab.errors]).toEqual([
        text,
        [expect.stringMatching(/cannot read .*(version 1|cut short)/)],
      ])
      storage.removeItem('k')
      await tab.flush()
      expect(listIn(storage)).toBe('AB')
    }
  })
})

describe('saves that cross', () => {
  it('are merged from their common base by the tab that finds its own overwritten', async () => {
    const storage = memory()
    await openTab(storage, EMPTY).save(add('X'), add('Y'))
    const start = storage.getItem('k')
    const [one, two] = await open(2, storage)
    await one.save(({ list }) => ({ list: list.slice(1) }), add('A'))
    storage.setItem('k', start)
    for (const item of 'BC') await two.save(add(item))
    expect(listIn(storage)).toBe('BCXY')
    await one.flush()
    await two.flush()
    expect([listIn(storage), listOf(one), listOf(two), one.conflicts]).toEqual(['ABCY', 'ABCY', 'ABCY', []])
  })

  it.each([2, 3])('lose nothing when %i tabs save at the same moment, again and again', async (count) => {
    const storage = memory()
    const tabs = await open(count, promising(storage))
    const words = ['abcdefghijkl', 'ABCDEFGHIJKL', '012345678'].slice(0, count)
    await Promise.all(
      tabs.map(async (tab, at) => {
        for (const letter of words[at]) await tab.save(add(letter))
      }),
    )
    for (const tab of [...tabs, ...tabs]) await tab.flush()
    const all = [...words.join('')].sort().join('')
    expect(tabs.map(listOf)).toEqual(tabs.map(() => all))
    // A third tab may lack a base, and then says so.
    if (count === 2) expect(tabs.flatMap((tab) => tab.conflicts)).toEqual([])
  })

  it('lose nothing when a tab writes at once over the saves of one that has closed', async () => {
    const storage = memory()
    const gate = slow(storage)
    const stale = openTab(gate, EMPTY)
    await (gate.calls.shift()(), stale.ready)
    await openTab(storage, EMPTY).save(add('A'))
    const saved = stale.save(add('B'))
    // Both the read and the write have been asked for.
    expect(gate.calls).toHaveLength(2)
    while (gate.calls.length > 0) await (gate.calls.shift()(), vi.advanceTimersByTimeAsync(0))
    await saved
    expect(listIn(storage)).toBe('AB')
  })

  it('lose nothing when a tab that is leaving writes over those of one that has reloaded', async () => {
    const storage = memory()
    await openTab(storage, EMPTY).save(add('X'))
    const [leaving, busy] = await open(2, promising(storage))
    for (let n = 0; n < 30; n++) await busy.save({ title: `${n}` })
    const reloaded = openTab(storage, EMPTY)
    leaving.edit({ list: ['B'] })
    leaving.stop()
    await vi.runAllTimersAsync()
    await reloaded.flush()
    expect([openTab(storage, EMPTY).getState(), reloaded.conflicts]).toEqual([
      { list: ['B'], title: '29' },
      [],
    ])
  })

  it('keep the edits of a tab whose save is replaced by a file that names no base', async () => {
    const file = (...list) => exportHistory(storeOf(setting({ ...EMPTY, list })))
    const storage = memory(file('X'))
    const [tab] = await open(1, storage)
    await tab.save(add('A'))
    for (const list of ['XB', 'BC']) await (storage.setItem('k', file(...list)), tab.flush())
    expect([listIn(storage), tab.conflicts]).toEqual(['ABC', []])
  })

  it('are told apart after any number of page loads, in a file that does not grow with them', async () => {
    const storage = memory()
    const options = { history: { limit: 0 } }
    const [old] = await open(1, storage, EMPTY, options)
    await old.save(add('A'))
    for (let n = 0; n < 100; n++) await openTab(storage, EMPTY, options).save({ title: `${n}`, list: [] })
    await old.save(add('B'))
    expect([old.getState(), old.conflicts]).toEqual([{ list: ['B'], title: '99' }, []])
    expect(storage.getItem('k').length).toBeLessThan(2200)
  })
})

describe('taking in', () => {
  it('happens when the page becomes visible, and again a moment later', async () => {
    const document = Object.assign(new EventTarget(), { visibilityState: 'visible' })
    const storage = memory()
    const [other] = await open(1, storage)
    vi.stubGlobal('document', document)
    const [tab] = await open(1, storage, EMPTY, { delay: 1e6 })
    await other.save(add('A'))
    document.dispatchEvent(new Event('visibilitychange'))
    expect(listOf(tab)).toBe('A')
    await other.save(add('B'))
    await vi.advanceTimersByTimeAsync(500)
    expect(listOf(tab)).toBe('AB')
    // Looking does not cut the delay of a save short.
    await tab.save(add('C'))
    tab.edit(add('D'))
    await vi.advanceTimersByTimeAsync(5000)
    expect(listIn(storage)).toBe('ABC')
  })

  it('is done under a Web Lock by a timed save, for which flush does not wait', async () => {
    const waiting = []
    vi.stubGlobal('navigator', {
      locks: {
        request: (name, _, run) => new Promise((resolve) => waiting.push([name, () => resolve(run())])),
      },
    })
    const storage = memory()
    const [tab] = await open(1, storage)
    await (tab.edit(add('A')), vi.runAllTimersAsync())
    expect([waiting[0][0], storage.getItem('k')]).toEqual(['redux-retrace:k', null])
    void tab.flush()
    expect(listIn(storage)).toBe('A')
    tab.edit(add('B'))
    waiting[0][1]()
    expect(listIn(storage)).toBe('AB')

    navigator.locks.request = () => Promise.reject(new Error('sandboxed'))
    await (tab.edit(add('C')), vi.runAllTimersAsync())
    expect([listIn(storage), tab.errors]).toEqual(['ABC', []])
  })

  it('outlasts the rollback of a transaction that was open, and can be replayed', async () => {
    const storage = memory()
    const [one, two] = await open(2, storage)
    const tracing = startTrace(two)
    await one.save(add('A'))
    const failing = two.history.transaction('t', async ({ dispatch }) => {
      dispatch(set({ title: 'pending' }))
      await two.flush()
      throw new Error('refused')
    })
    await expect(failing).rejects.toThrow('refused')
    expect(two.getState()).toEqual({ list: ['A'], title: '' })
    expect(replay(tracing.export(), setting(EMPTY))).toEqual({ ok: true, state: two.getState() })
  })

  it('saves what a subscriber does in answer', async () => {
    const storage = memory()
    const [one, two] = await open(2, storage)
    two.subscribe(() => listOf(two) === 'A' && two.edit(add('B')))
    await one.save(add('A'))
    await two.flush()
    expect(listIn(storage)).toBe('AB')
  })

  it('carries on after persistHistory is started again', async () => {
    const storage = memory()
    const [one, two] = await open(2, storage)
    await one.save(add('A'))
    one.stop()
    one.edit(add('C'))
    await two.save(add('B'))
    await persistHistory(one, { storage, key: 'k' }).flush()
    one.dispatch(undo({ steps: 9 }))
    expect([listIn(storage), listOf(one)]).toEqual(['ABC', 'B'])
  })

  it('brings a stack that the other tab has added, and merges one that both have', async () => {
    const storage = memory()
    const [one, two] = await open(2, storage, {}, { history: { track: [] } })
    const addNote = (tab, id, text) => (
      tab.edit({ [id]: { text, tag: '' } }),
      tab.history.addStack(id, { track: [id] })
    )
    for (const tab of [one, two]) addNote(tab, 'both', 'loaded')
    addNote(one, 'mine', 'new')
    await one.save({ both: { text: 'edited', tag: '' } })
    await two.save({ both: { text: 'loaded', tag: 'x' } })
    expect(two.getState()).toEqual({ both: { text: 'edited', tag: 'x' }, mine: { text: 'new', tag: '' } })
    await one.save({ mine: { text: 'newer', tag: '' } })
    await two.flush()
    two.history.addStack('mine', { track: ['mine'] })
    expect([two.getState().mine.text, getHistory(two, 'mine').status().canUndo]).toEqual(['newer', false])

    two.history.removeStack('mine')
    one.history.removeStack('mine')
    for (const tab of [one, two, one]) await tab.flush()
    expect(storage.getItem('k')).not.toContain('"mine"')
  })

  it('keeps a slice that only one tab has injected', async () => {
    for (const method of ['error', 'warn']) vi.spyOn(console, method).mockImplementation(() => {})
    const storage = memory()
    const slice =
      (name) =>
      (state = { n: 0 }, { type }) =>
        type === name ? { n: state.n + 1 } : state
    const roots = [1, 2].map(() => combineSlices({ a: slice('a') }))
    const [one, two] = roots.map((root) => openTab(storage, root))
    const bump = (tab, type) => (tab.dispatch({ type }), tab.flush())
    roots[0].inject({ reducerPath: 'b', reducer: slice('b') })
    await bump(one, 'b')
    await bump(two, 'a')
    await bump(one, 'b')
    await two.flush()
    roots[1].inject({ reducerPath: 'b', reducer: slice('b') })
    await bump(two, 'b')
    await one.flush()
    expect([one.getState(), one.conflicts, two.conflicts]).toEqual([{ a: { n: 1 }, b: { n: 3 } }, [], []])
  })

  it('migrates the save of an older tab, and keeps the keys that it knows nothing of', async () => {
    const storage = memory()
    const old = openTab(storage, { doc: { n: 0 } })
    await old.save({ doc: { n: 1 } })
    const start = storage.getItem('k')
    const migrate = ({ doc }) => ({ doc: { n: doc.n * 10 } })
    const tab = openTab(storage, { doc: { n: 0, tags: [] } }, { version: 1, migrate })
    await tab.save({ doc: { n: 10, tags: ['x'] } })
    storage.setItem('k', start)
    await old.save({ doc: { n: 2 } })
    await tab.flush()
    expect([tab.getState(), tab.conflicts]).toEqual([{ doc: { n: 20, tags: ['x'] } }, []])
  })
})
