import { combineSlices } from '@reduxjs/toolkit'
import { markSaved, redo, undo } from 'redux-retrace'
import { exportHistory, importHistory, persistHistory } from 'redux-retrace/persist'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { counting, editor, ignored, increment, set, setting, storeOf } from '../files/app'
import { memory, slow } from './storage'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

function open(storage, store = editor()) {
  const persistence = persistHistory(store, { storage, key: 'k' })
  const errors = []
  store.history.on('error', ({ error }) => errors.push(error))
  return { ...store, ...persistence, errors }
}

function fileOf(text, options?) {
  const store = editor(options)
  store.type(text)
  return exportHistory(store)
}

function textIn(storage) {
  const store = editor()
  importHistory(store, storage.getItem('k'))
  return store.text()
}

describe('saving', () => {
  it('happens once for many edits, never during dispatch, and not without a change', async () => {
    const storage = memory()
    const app = open(storage)
    app.type('abc')
    expect(storage.setItem).not.toHaveBeenCalled()
    await vi.advanceTimersByTimeAsync(500)
    app.type('u', 'ui')
    await vi.runAllTimersAsync()
    await app.flush()
    expect(storage.setItem).toHaveBeenCalledTimes(1)
    const next = open(storage)
    next.dispatch(undo())
    expect(next.text()).toBe('ab')
  })

  it('takes in unrecorded changes and the saved mark', async () => {
    const storage = memory()
    const app = open(storage)
    app.dispatch(ignored({ type: 'text', payload: 'x' }))
    await vi.runAllTimersAsync()
    expect(textIn(storage)).toBe('x')
    app.type('a')
    await vi.runAllTimersAsync()
    app.dispatch(markSaved())
    await vi.runAllTimersAsync()
    expect(open(storage).history.status()).toMatchObject({ dirty: false, position: 1 })
  })

  it('writes one file at a time, and the newest last', async () => {
    const storage = memory()
    const gate = slow(storage)
    const app = open({ ...gate, getItem: storage.getItem })
    const flushes = [...'abc'].map((letter) => (app.type(letter), app.flush()))
    await vi.runAllTimersAsync()
    expect(gate.calls).toHaveLength(1)
    gate.calls.shift()()
    await vi.runAllTimersAsync()
    gate.calls.shift()()
    await Promise.all(flushes)
    expect([textIn(storage), gate.calls.length]).toEqual(['abc', 0])
  })

  it('ends with what was waiting when it is stopped', async () => {
    const storage = memory()
    const gate = slow(storage)
    const app = open({ ...gate, getItem: storage.getItem })
    app.type('a')
    app.flush()
    app.type('b')
    app.stop()
    app.type('c')
    const flushed = app.flush()
    while (gate.calls.length > 0) await (gate.calls.shift()(), vi.runAllTimersAsync())
    await flushed
    expect(textIn(storage)).toBe('ab')
  })

  it.each([
    [
      'throws',
      (error) => {
        throw error
      },
    ],
    ['rejects', (error) => Promise.reject(error)],
  ])('reports a storage that %s once, goes on, and catches up', async (_, failWith) => {
    const storage = memory()
    const full = new Error('quota exceeded')
    let isFull = true
    const app = open({
      ...storage,
      setItem: (...given) => (isFull ? failWith(full) : storage.setItem(...given)),
    })
    for (const letter of 'ab') await (app.type(letter), app.flush())
    expect(app.errors).toMatchObject([
      { message: expect.stringMatching(/cannot save .* "k": quota exceeded/), cause: full },
    ])
    isFull = false
    await app.flush()
    expect(textIn(storage)).toBe('ab')
  })

  it('reports a value that no file can hold, and keeps the last good file', async () => {
    const storage = memory()
    const app = open(storage, storeOf(setting({})))
    for (const a of [1, () => {}]) await (app.dispatch(set({ a })), app.flush())
    expect(app.errors[0].message).toContain('cannot write a in the state')
    expect(open(storage, storeOf(setting({}))).getState()).toEqual({ a: 1 })
  })

  it('lets the later of two tabs that changed one value stand, and one that only looks never write', async () => {
    const storage = memory(fileOf('a'))
    const [one, two] = [open(storage), open(storage)]
    const idle = open(storage, editor({ track: undefined, exclude: ['ui', 'title'] }))
    await (one.type('b'), one.flush())
    await (two.type('cd'), two.flush())
    await one.flush()
    await (idle.type('u', 'ui'), idle.flush())
    await vi.runAllTimersAsync()
    expect(textIn(storage)).toBe('acd')
  })
})

describe('restoring', () => {
  it.each(['{"format":"retrace-history","version":2}', fileOf('abc').slice(0, 200), ''])(
    'leaves what it cannot read as it is, until that is removed',
    async (text) => {
      const storage = memory(text)
      const app = open(storage)
      await app.ready
      app.type('x')
      await vi.runAllTimersAsync()
      app.stop()
      expect([storage.getItem('k'), app.text(), app.errors.length]).toEqual([text, 'x', 1])
      const next = open(storage)
      await next.ready
      next.type('y')
      storage.removeItem('k')
      await next.flush()
      expect(textIn(storage)).toBe('y')
    },
  )

  it('writes nothing over a storage that failed to answer, and joins both once it does', async () => {
    const storage = memory(fileOf('ab'))
    let isDown = true
    const app = open({
      ...storage,
      getItem: async (key) => (isDown ? Promise.reject(new Error('down')) : storage.getItem(key)),
    })
    await app.ready
    await (app.type('x'), app.flush())
    expect([textIn(storage), app.errors.length]).toEqual(['ab', 1])
    isDown = false
    await app.flush()
    expect(textIn(storage)).toBe('abx')
  })

  it('makes edits from before it was ready again, on top of the stored ones', async () => {
    const storage = memory(fileOf('ab'))
    const gate = slow(storage)
    const store = editor()
    store.type('w')
    const app = open({ ...storage, getItem: gate.getItem }, store)
    app.type('xy')
    app.type('u', 'ui')
    await vi.runAllTimersAsync()
    expect(storage.setItem).not.toHaveBeenCalled()
    gate.calls.shift()()
    await app.ready
    expect(app.getState()).toMatchObject({ text: 'abwxy', ui: 'u' })
    await vi.runAllTimersAsync()
    expect(textIn(storage)).toBe('abwxy')
    app.dispatch(undo({ steps: 4 }))
    expect(app.text()).toBe('a')
  })

  it('can redo an early edit that was undone', async () => {
    const gate = slow(memory(fileOf('ab')))
    const app = open(gate)
    app.type('xyz')
    app.dispatch(undo({ steps: 2 }))
    gate.calls.shift()()
    await app.ready
    expect([app.text(), app.history.status().length]).toEqual(['abx', 5])
    app.dispatch(redo({ steps: 2 }))
    expect(app.text()).toBe('abxyz')
  })

  it.each(['before', 'after'])('keeps a stored slice that is injected %s it is ready', async (when) => {
    for (const method of ['error', 'warn']) vi.spyOn(console, method).mockImplementation(() => {})
    const first = storeOf({ a: setting({}), tab: counting() })
    first.dispatch(increment)
    const gate = slow(memory(exportHistory(first)))
    const root = combineSlices({ a: setting({}) })
    const app = open(gate, storeOf(root))
    const inject = () => {
      root.inject({ reducerPath: 'tab', reducer: counting() })
      app.dispatch({ type: 'opened' })
    }
    app.dispatch(set({ n: 1 }))
    if (when === 'before') inject()
    gate.calls.shift()()
    await app.ready
    if (when === 'after') inject()
    vi.restoreAllMocks()
    expect(app.getState()).toEqual({ a: { n: 1 }, tab: { count: 1 } })
    app.dispatch(undo({ steps: 2 }))
    expect(app.getState()).toEqual({ a: {}, tab: { count: 0 } })
  })

  it('keeps early changes that are unrecorded, or that no action explains', async () => {
    const reducer = (state = { a: 0, b: 0, c: 0 }, action) =>
      action.type === 'roll' ? { ...state, c: Math.random() + 1 } : setting()(state, action)
    const earlier = storeOf(reducer)
    earlier.dispatch(set({ a: 1 }))
    const app = open({ getItem: async () => exportHistory(earlier), setItem() {} }, storeOf(reducer))
    app.dispatch({ type: 'roll' })
    app.dispatch(ignored(set({ b: 2 })))
    const { c } = app.getState()
    await app.ready
    expect(app.getState()).toEqual({ a: 1, b: 2, c })
    app.dispatch(undo({ steps: 2 }))
    expect(app.getState()).toEqual({ a: 0, b: 2, c: 0 })
  })

  it('waits for an open checkpoint', async () => {
    const app = open({ getItem: async () => fileOf('ab'), setItem() {} })
    const checkpoint = app.history.checkpoint()
    app.type('xy')
    await vi.runAllTimersAsync()
    expect(app.text()).toBe('xy')
    checkpoint.squash()
    await app.ready
    expect([app.text(), app.history.status().length]).toEqual(['abxy', 3])
  })

  it('does not mix the stored document into one that was loaded meanwhile', async () => {
    const storage = memory(fileOf('ab'))
    const app = open(
      { ...storage, getItem: async (key) => storage.getItem(key) },
      editor({ resetOn: 'text' }),
    )
    app.type('x')
    await app.ready
    await app.flush()
    expect([app.text(), textIn(storage)]).toEqual(['x', 'x'])
  })

  it.each(['at once', 'later'])(
    'takes over when started again, with a storage that answers %s',
    async (when) => {
      const storage = memory(fileOf('a'))
      const later =
        (name) =>
        async (...given) => (await null, storage[name](...given))
      const used = when === 'later' ? { getItem: later('getItem'), setItem: later('setItem') } : storage
      const store = editor()
      open(used, store).stop()
      const second = open(used, store)
      await second.ready
      store.type('b')
      second.stop()
      store.type('c')
      await open(used, store).flush()
      expect([store.text(), textIn(storage), store.history.status().length]).toEqual(['abc', 'abc', 3])
    },
  )

  it("does not carry one document's steps into the next", async () => {
    const store = editor()
    const first = open(memory(fileOf('a')), store)
    store.type('b')
    first.stop()
    await open(memory(fileOf('xy')), store).ready
    expect([store.text(), store.history.status().length]).toEqual(['xy', 2])
  })

  it('does nothing once stopped', async () => {
    const app = open({ getItem: async () => fileOf('ab'), setItem() {} })
    app.stop()
    await app.ready
    expect(app.text()).toBe('')
  })

  it('refuses wrong options by name', () => {
    expect(() => persistHistory(editor(), { storage: memory() })).toThrow('needs a storage and a key')
    expect(() => persistHistory(editor(), { storage: {}, key: 'k' })).toThrow('"storage" of persistHistory')
  })
})
