import { clearHistory, getHistory, redo, undo } from 'redux-retrace'
import { describe, expect, it, vi } from 'vitest'
import { app, changing, exact } from './helpers'

const doc = (name, value) => changing((state) => ({ ...state, docs: { ...state.docs, [name]: value } }))
const close = (name) =>
  changing((state) => ({
    ...state,
    docs: Object.fromEntries(Object.entries(state.docs).filter(([key]) => key !== name)),
  }))

describe('track and exclude', () => {
  it('record and restore only their part, whose neighbours keep their identity', () => {
    const { set, dispatch, state, history } = app(
      { doc: { text: '', hover: 0 }, ui: {}, 'a.b': 0 },
      { track: ['doc', ['a.b']], exclude: ['doc.hover'] },
    )
    set({ ui: { open: true } })
    set({ doc: { text: '', hover: 1 } })
    expect(history.status().length).toBe(0)
    set({ doc: { text: 'a', hover: 2 }, ui: { open: false } })
    set({ 'a.b': 1 })
    const before = state()
    dispatch(undo())
    expect(state().doc).toBe(before.doc)
    dispatch(undo())
    expect(state()).toEqual({ doc: { text: '', hover: 2 }, ui: { open: false }, 'a.b': 0 })
    expect(state().ui).toBe(before.ui)
  })

  it.each([[{ track: ['docs.b'] }], [{ exclude: ['docs.a'] }], [{ exclude: ['docs.c'] }]])(
    'put a key back in its place with %j',
    (options) => {
      const start = { docs: { a: 1, b: 2, c: 3 } }
      const { dispatch, state } = app(start, options)
      dispatch(close('b'))
      dispatch(undo())
      expect(exact(state())).toBe(exact(start))
    },
  )

  it('take a path that does not exist yet', () => {
    const { dispatch, state } = app({ docs: {} }, { track: ['docs.a'] })
    dispatch(doc('a', 1))
    dispatch(undo())
    expect(exact(state())).toBe('{docs:{}}')
  })

  it('let an excluded value come and go with the object around it', () => {
    const { set, dispatch, state } = app({ doc: null }, { exclude: ['doc.hover'] })
    set({ doc: { hover: 1, text: 'a' } })
    dispatch(undo())
    expect(state()).toEqual({ doc: null })
    dispatch(redo())
    expect(exact(state())).toBe('{doc:{hover:1,text:"a"}}')
  })

  it('lead through arrays and Maps', () => {
    const state = (a, b) => ({
      list: [a, b],
      map: new Map([
        [7, a],
        [8, b],
      ]),
    })
    const tools = app(state(0, 0), { track: ['list.0', ['map', 7]] })
    tools.edit(() => state(1, 1))
    tools.dispatch(undo())
    expect(exact(tools.state())).toBe(exact(state(0, 1)))
  })

  it('warn once of a first key that the state lacks', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    const { set } = app({ doc: {} }, { track: ['dco.a', 'dco.b', 'doc.later'] })
    set({ doc: { a: 1 } })
    expect(warn.mock.calls).toEqual([
      [expect.stringContaining('tracks "dco", but the state has no such key')],
    ])
    warn.mockRestore()
  })
})

describe('stacks', () => {
  it('each own the paths that they track most specifically, and each get a step from one action', () => {
    const { set, dispatch, state, store, history, signals } = app(
      { title: '', docs: { a: 0, b: 0 } },
      { stacks: { a: { track: ['docs.a'] } } },
    )
    set({ title: 't', docs: { a: 1, b: 1 } })
    expect(signals.map((signal) => signal.stack)).toEqual(['main', 'a'])
    dispatch(undo())
    expect(state()).toEqual({ title: '', docs: { a: 1, b: 0 } })
    dispatch(undo({ stack: 'a' }))
    expect(state().docs.a).toBe(0)
    dispatch(clearHistory({ all: true }))
    expect([history, getHistory(store, 'a')].map((handle) => handle.status().length)).toEqual([0, 0])
  })

  it('added at run time start empty, are left alone by older steps, and hand their paths back', () => {
    const { dispatch, state, store, history, heard } = app({ docs: {} })
    const conflicts = heard('conflict')
    dispatch(doc('a', 1))
    const added = history.addStack('a', { track: ['docs.a'] })
    expect(added).toBe(getHistory(store, 'a'))
    expect(added.status()).toMatchObject({ length: 0, dirty: false })
    dispatch(doc('a', 2))
    dispatch(undo())
    expect([state(), conflicts, history.stackNames()]).toEqual([{ docs: { a: 2 } }, [], ['main', 'a']])

    history.removeStack('a')
    expect(added.status()).toMatchObject({ length: 0, dirty: false })
    expect(() => added.checkpoint()).toThrow('has been removed')
    dispatch(doc('a', 3))
    dispatch(undo())
    expect([state(), history.stackNames()]).toEqual([{ docs: { a: 2 } }, ['main']])
  })

  it("keep their paths when another stack's undo removes the object around them", () => {
    const { set, dispatch, state, history } = app({})
    set({ docs: { a: 1, b: 1 } })
    history.addStack('a', { track: ['docs.a'] })
    dispatch(undo())
    expect(state()).toEqual({ docs: { a: 1 } })
  })

  it('lose nothing of an object that another stack kept alive through an undo', () => {
    const { dispatch, state } = app({ docs: {} }, { stacks: { body: { track: ['docs.a.body'] } } })
    dispatch(doc('a', { title: 'T', body: 'x' }))
    dispatch(undo())
    dispatch(redo())
    expect(state()).toEqual({ docs: { a: { title: 'T', body: 'x' } } })
    dispatch(close('a'))
    dispatch(undo({ stack: 'body' }))
    dispatch(undo())
    expect(state()).toEqual({ docs: { a: { title: 'T', body: 'x' } } })
  })

  it('track no path that any of them follows, and inherit the clock', () => {
    const { set, wait, store, history } = app(
      { n: 0, selected: 0 },
      { stacks: { n: { track: ['n'], follow: ['selected'] } } },
    )
    wait(5)
    set({ n: 1, selected: 1 })
    expect(history.status().length).toBe(0)
    expect(getHistory(store, 'n').steps()[0].time).toBe(5)
  })
})
