// A history file in an app that has changed since: other paths, stacks or slices.
import { combineSlices } from '@reduxjs/toolkit'
import { combineReducers } from 'redux'
import { getHistory, undo, withHistory } from 'redux-retrace'
import { exportHistory } from 'redux-retrace/persist'
import { replay, startTrace } from 'redux-retrace/trace'
import { describe, expect, it, vi } from 'vitest'
import { counting, editor, increment, reopened, set, setting, storeOf, undoAll } from './app'

describe('a store that has changed since the file', () => {
  it('takes only what it still tracks, and drops steps that would do nothing', () => {
    const first = editor({ track: ['text', 'ui'] })
    for (const type of ['text', 'ui', 'text']) first.type('a', type)
    const second = reopened(first, editor())
    expect(second.getState()).toEqual({ text: 'aa', title: '', ui: '' })
    expect(undoAll(second)).toEqual(['a', ''])
  })

  it('keeps its own state where it now tracks more', () => {
    const first = editor()
    first.type('ab')
    const second = editor({ track: undefined })
    second.type('u', 'ui')
    reopened(first, second)
    expect(undoAll(second, second.getState)).toEqual([
      { text: 'a', title: '', ui: 'u' },
      { text: '', title: '', ui: 'u' },
    ])
  })

  it('leaves alone a stack that the file lacks, but gives it a path that has passed to it', () => {
    const first = editor({ track: ['text', 'title'] })
    first.type('t', 'title')
    const second = editor({ stacks: { titles: { track: ['title'] }, ui: { track: ['ui'] } } })
    second.type('u', 'ui')
    reopened(first, second)
    expect(second.getState()).toEqual({ text: '', title: 't', ui: 'u' })
    expect(getHistory(second, 'ui').status().canUndo).toBe(true)
  })

  it.each([[[]], [undefined]])(
    'keeps a stack that it lacks until that is added (main tracks %j)',
    (track) => {
      const first = editor({ track })
      first.history.addStack('titles', { track: ['title'] })
      first.type('tu', 'title')
      const third = reopened(reopened(first, editor({ track })), editor({ track }))
      expect(third.history.stackNames()).toEqual(['main'])
      expect(third.getState().title).toBe('tu')
      expect(third.history.addStack('titles', { track: ['title'] }).status().position).toBe(2)
      third.dispatch(undo({ stack: 'titles' }))
      expect(third.getState().title).toBe('t')
      third.history.removeStack('titles')
      expect(exportHistory(third)).not.toContain('titles')
    },
  )

  it('keeps what such a stack is given in the operation that adds it', () => {
    const first = editor({ stacks: { titles: { track: ['title'] } } })
    first.type('t', 'title')
    const second = reopened(first, editor())
    second.history.transaction('Open', () => {
      second.history.addStack('titles', { track: ['title'] })
      second.type('u', 'title')
    })
    expect([second.getState().title, getHistory(second, 'titles').status().length]).toEqual(['tu', 2])
  })

  it('keeps the state of such a stack too, while its slice has not been injected', () => {
    const first = storeOf(combineReducers({ a: counting(0), tab: counting() }), {
      track: ['a'],
      stacks: { tab: { track: ['tab'] } },
    })
    first.dispatch(increment)
    first.dispatch(increment)
    vi.spyOn(console, 'error').mockImplementationOnce(() => {})
    const root = combineSlices({ a: counting(0) })
    const open = () => storeOf(root, { track: ['a'] })
    const third = reopened(reopened(first, open()), open())
    root.inject({ reducerPath: 'tab', reducer: counting() })
    third.dispatch({ type: 'opened' })
    third.history.addStack('tab', { track: ['tab'] })
    expect(third.getState().tab).toEqual({ count: 2 })
    third.dispatch(undo({ stack: 'tab' }))
    expect(third.getState().tab).toEqual({ count: 1 })
  })
})

describe.each([
  ['everything', {}],
  ['the slice', { track: ['a', 'tab'] }],
  ['a part of the slice', { track: ['a', 'tab.count'] }],
])('a slice that is injected after the import, in a stack that tracks %s', (_, options) => {
  const tab = (state = { count: 0, open: true }, action) => counting()(state, action)
  /** Reopened twice without the slice, with an edit in between. */
  function lazy() {
    for (const method of ['error', 'warn']) vi.spyOn(console, method).mockImplementation(() => {})
    const first = storeOf({ a: setting({}), tab }, options)
    for (const action of [increment, increment]) first.dispatch(action)
    const root = combineSlices({ a: setting({}) })
    const second = reopened(first, storeOf(root, options))
    second.dispatch(set({ n: 1 }))
    const store = reopened(second, storeOf(root, options))
    vi.restoreAllMocks()
    return { ...store, inject: () => root.inject({ reducerPath: 'tab', reducer: tab }), root }
  }

  it('gets its state and its steps back', () => {
    const store = lazy()
    const tracing = startTrace(store)
    store.inject()
    store.dispatch({ type: 'opened' })
    expect(store.getState()).toEqual({ a: { n: 1 }, tab: { count: 2, open: true } })
    expect(store.history.status().length).toBe(3)
    store.dispatch(undo({ steps: 2 }))
    expect(store.getState()).toEqual({ a: {}, tab: { count: 1, open: true } })
    expect(reopened(store, storeOf(store.root, options)).getState()).toEqual(store.getState())
    expect(replay(tracing.export(), store.root)).toEqual({ ok: true, state: store.getState() })
  })

  it('keeps an edit by the action that brings it', () => {
    const store = lazy()
    store.inject()
    store.dispatch(increment)
    expect(store.getState().tab.count).toBe(3)
    store.dispatch(undo())
    expect(store.getState().tab.count).toBe(2)
  })

  it('keeps the edits of a queue or transaction that brings it', () => {
    const queued = lazy()
    queued.inject()
    const queue = queued.history.queue()
    queue.push(increment, increment)
    queue.commit()
    expect(undoAll(queued, () => queued.getState().tab.count)).toEqual([3, 2, 2, 1, 0])
    const store = lazy()
    store.inject()
    store.history.transaction('Twice', () => [increment, increment].forEach(store.dispatch))
    expect(store.getState().tab.count).toBe(4)
  })

  it('gets its state back after replaceReducer', () => {
    const store = lazy()
    store.replaceReducer(withHistory({ a: setting({}), tab }))
    store.dispatch({ type: 'opened' })
    expect(store.getState().tab).toEqual({ count: 2, open: true })
  })
})
