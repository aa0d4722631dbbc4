import { configureStore } from '@reduxjs/toolkit'
import fc from 'fast-check'
import { applyMiddleware, combineReducers, createStore } from 'redux'
import { createHistoryMiddleware, getHistory, markSaved, redo, undo, withHistory } from 'redux-retrace'
import { connectDevtools } from 'redux-retrace/devtools'
import { describe, expect, it, vi } from 'vitest'
import { app, openPanel, pretendWindow, setUp, trace } from './page'
import { initial, reducer } from './reducer'

const appRows = (panel) =>
  panel.list(trace).rows.filter(({ id, label }) => id > 0 && label !== 'retrace/statusChanged')
const idOf = (panel, nth: number) => appRows(panel)[nth].id
const zoom = (payload) => ({ type: 'zoom', payload })

describe('the Trace view', () => {
  it('lists every action, with its time, its duration and why it made no step', () => {
    const { panel, type, put, dispatch } = setUp({
      now: () => 42,
      merge: { by: ({ type }) => type },
      ignore: 'put',
    })
    type('ab')
    put(1)
    dispatch(zoom(2))
    dispatch({ type: 'nothing' })
    dispatch(undo())
    expect(appRows(panel).map(({ label, note }) => [label, note])).toEqual([
      ['type', undefined],
      ['type', 'merged'],
      ['put', 'ignored'],
      ['zoom', 'untracked'],
      ['nothing', 'no change'],
      ['retrace/undo', 'move'],
    ])
    expect(appRows(panel)[0].time).toBe(42)
  })

  it('times the reducer alone', () => {
    let now = 0
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now)
    const { panel, type, store } = setUp({ reducer: (state, action) => ((now += 3), reducer(state, action)) })
    store.subscribe(() => (now += 100))
    type('a')
    clock.mockRestore()
    expect(appRows(panel)[0].duration).toBe(3)
  })

  it('pauses, and shows what happened meanwhile as one row', () => {
    const { panel, type } = setUp()
    type('a')
    panel.call('configure', { paused: true })
    type('bc')
    expect(appRows(panel)).toHaveLength(1)
    panel.call('configure', { paused: false })
    expect(appRows(panel)[1].note).toBe('not traced')
    expect(panel.lines(trace)).toEqual(['text: "a" → "abc"'])
  })

  it('notes who dispatched an action only when asked to', () => {
    const { panel, dispatch } = setUp()
    function onWheel(to) {
      dispatch(zoom(to))
    }
    onWheel(2)
    expect(panel.lines({ ...trace, tab: 'caller' })).toEqual([])
    panel.call('configure', { callers: true })
    onWheel(3)
    expect(
      panel
        .lines({ ...trace, tab: 'caller' })
        .slice(0, 3)
        .join(),
    ).toMatch(/onWheel.*trace\.test/)
  })

  it('dispatches an action typed as JSON, and says what is wrong with others', () => {
    const { panel, text } = setUp()
    panel.call('dispatch', { json: '{ "type": "type", "payload": "x" }' })
    expect(() => panel.call('dispatch', { json: '{ type: 1 }' })).toThrow('not JSON')
    expect(() => panel.call('dispatch', { json: '[]' })).toThrow('needs a type')
    expect(() => panel.call('dispatch', { json: '{ "type": "fail" }' })).toThrow('the reducer failed')
    expect(text()).toBe('x')
  })
})

describe('looking at the past', () => {
  const counting = (state = { ...initial, seen: 0 }, action) => ({
    ...reducer(state, action),
    seen: state.seen + 1,
  })

  it('shows the app exactly as it was, and leaves the record alone', () => {
    const { panel, type, dispatch, store, history } = setUp({ reducer: counting })
    type('a')
    dispatch(zoom(2))
    const then = store.getState()
    dispatch(zoom(3))
    type('b')
    const [present, status] = [store.getState(), history.status()]
    panel.call('show', { to: { id: idOf(panel, 1) } })
    expect(store.getState()).toEqual(then)
    expect(history.status()).toBe(status)
    expect(panel.summary().trace).toMatchObject({ held: 0, current: idOf(panel, 1) })
    panel.call('resume')
    expect(store.getState()).toBe(present)
    expect(panel.summary().trace.held).toBeUndefined()
  })

  it.each([
    ['Resume', ({ panel }) => panel.call('resume')],
    ['closing the panel', ({ panel }) => panel.close()],
    ['leaving the page', ({ window }) => window.dispatchEvent(new Event('beforeunload'))],
    ['disconnecting', ({ disconnect }) => disconnect()],
    ['a command on the record', ({ panel }) => panel.call('markSaved', { stack: 'main' })],
  ])('holds and counts new actions until %s', (_, end) => {
    const made = setUp()
    const { panel, type, text, dispatch } = made
    type('ab')
    panel.call('show', { to: { position: 0 } })
    type('cd')
    dispatch(undo())
    type('e')
    expect([text(), panel.summary().trace.held]).toEqual(['', 4])
    end(made)
    expect(text()).toBe('abce')
  })

  it('goes on past a held action that throws', () => {
    const { panel, type, text, dispatch, history } = setUp()
    const onError = vi.fn()
    history.on('error', onError)
    panel.call('show', { to: { position: 0 } })
    dispatch({ type: 'fail' })
    type('a')
    panel.call('resume')
    expect([text(), onError.mock.calls[0][0].error.message]).toEqual(['a', 'the reducer failed'])
  })

  it('loses nothing that ends meanwhile, and keeps Redux Toolkit’s checks silent', async () => {
    const logged = vi.spyOn(console, 'error')
    const window = pretendWindow()
    const store = configureStore({
      reducer: withHistory(reducer),
      middleware: (getDefault) => getDefault().concat(createHistoryMiddleware()),
    })
    connectDevtools(store)
    const [panel, history] = [openPanel(window), getHistory(store)]
    const type = (payload) => ({ type: 'type', payload })
    store.dispatch(type('a'))
    const pending = [
      history.transaction('Late', async ({ dispatch }) => {
        dispatch(zoom(2))
        await null
        dispatch(zoom(3))
      }),
      history.run({ label: 'Command', redo: async () => {}, undo() {} }),
      store.dispatch(async (dispatch) => dispatch(type(await 'b'))),
    ]
    panel.call('show', { to: { position: 0 } })
    await Promise.all(pending)
    expect(store.getState()).toEqual(initial)
    panel.call('resume')
    expect(store.getState()).toMatchObject({ text: 'ab', ui: { zoom: 3 } })
    expect(
      history
        .steps()
        .map(({ label }) => label)
        .sort(),
    ).toEqual(['Command', 'Late', 'type', 'type'])
    expect([history.status().busy, logged.mock.calls]).toEqual([false, []])
  })

  it.each(['before', 'while'])('never takes away a slice that was injected %s it looks', (when) => {
    const count = (state = 0, { type }) => (type === 'add' ? state + 1 : state)
    const { panel, store, dispatch, history } = setUp({
      reducer: combineReducers({ count }),
      track: undefined,
    })
    const show = (position) => panel.call('show', { to: { position } })
    dispatch({ type: 'add' })
    if (when === 'while') show(1)
    store.replaceReducer(withHistory({ count, lazy: (state = 'new') => state }))
    const seen = new Set()
    store.subscribe(() => seen.add(store.getState().lazy))
    show(0)
    expect(store.getState()).toEqual({ count: 0, lazy: 'new' })
    panel.call('resume')
    expect(store.getState()).toEqual({ count: 1, lazy: 'new' })
    expect([[...seen], history.steps().length]).toEqual([['new'], 1])
  })

  it('takes away a root key that an action added', () => {
    const reducer = (state = {}, { type }) => (type === 'add' ? { added: true } : state)
    const { panel, store, dispatch } = setUp({ reducer, track: undefined })
    dispatch({ type: 'add' })
    panel.call('show', { to: { position: 0 } })
    expect(store.getState()).toEqual({})
  })

  it('stays in the past when another panel closes', () => {
    const { panel, window, type, text } = setUp()
    type('a')
    panel.call('show', { to: { position: 0 } })
    openPanel(window, 'b').close()
    expect(text()).toBe('')
  })

  it('ends as if nobody had looked', () => {
    const acts = {
      type: ({ type }) => type('x'),
      zoom: ({ dispatch }, n) => dispatch(zoom(n)),
      undo: ({ dispatch }) => dispatch(undo()),
      redo: ({ dispatch }) => dispatch(redo()),
      save: ({ dispatch }) => dispatch(markSaved()),
      cancelled: ({ history, type }) => {
        const checkpoint = history.checkpoint()
        type('y')
        checkpoint.cancel()
      },
      transaction: ({ history, type }) => history.transaction('Both', () => type('pq')),
      queue: ({ history }, n) => {
        const queue = history.queue()
        queue.push({ type: 'put', payload: n }, zoom(n))
        queue.squash('Queued')
      },
    }
    const script = fc.array(
      fc.tuple(fc.constantFrom(...Object.keys(acts), 'show', 'show', 'resume'), fc.nat(9)),
      { maxLength: 25 },
    )
    const property = fc.property(script, (script) => {
      const options = { reducer: counting, now: () => 0 }
      const [watched, alone] = [setUp(options), app(options)]
      for (const [act, n] of script) {
        if (act === 'show') watched.panel.call('show', { to: { position: n } })
        else if (act === 'resume') watched.panel.call('resume')
        else for (const made of [watched, alone]) acts[act](made, n)
      }
      watched.panel.close()
      const outcome = ({ store, history }) => [
        { ...store.getState(), seen: 0 },
        history.tree(),
        history.status(),
      ]
      expect(outcome(watched)).toEqual(outcome(alone))
    })
    fc.assert(property, { seed: 3, numRuns: 150 })
  })

  it('needs the wrapper, and holds nothing without it', () => {
    const window = pretendWindow()
    const store = createStore(reducer, applyMiddleware(createHistoryMiddleware()))
    connectDevtools(store)
    expect(() => openPanel(window).call('show', { to: { position: 0 } })).toThrow('withHistory(rootReducer)')
    store.dispatch({ type: 'type', payload: 'a' })
    expect(store.getState().text).toBe('a')
  })
})

describe('what if', () => {
  it('an action had been skipped', () => {
    const { panel, type, text, history, dispatch, put } = setUp()
    type('abc')
    put(1)
    dispatch(undo())
    const steps = history.tree()
    const [skip, last] = [idOf(panel, 1), idOf(panel, 4)]
    panel.call('whatIf', { change: { skip } })
    expect(panel.summary().trace.whatIf).toEqual({
      skipped: 1,
      differs: { id: skip, label: 'type', path: ['text'] },
    })
    expect(panel.lines({ ...trace, row: { id: last } })).toEqual(['text: "abc" → "ac"'])
    expect(text()).toBe('abc')
    panel.call('show', { to: { id: last } })
    expect(text()).toBe('ac')
    panel.call('whatIf', { change: { skip } })
    expect([text(), panel.summary().trace.whatIf]).toEqual(['abc', undefined])
    expect(history.tree()).toBe(steps)
  })

  it('the trace ran through a hot-reloaded reducer', () => {
    const { panel, type, text, store } = setUp()
    type('abc')
    panel.call('whatIf', { change: 'rerun' })
    expect(panel.summary().trace.whatIf).toEqual({ skipped: 0 })
    const reload = (b) =>
      store.replaceReducer(
        withHistory((state, action) => reducer(state, action.payload === 'b' ? b : action)),
      )
    reload({ type: 'type', payload: 'B' })
    panel.call('whatIf', { change: 'rerun' })
    expect(panel.summary().trace.whatIf.differs).toMatchObject({ id: idOf(panel, 1), path: ['text'] })
    expect(panel.lines({ ...trace, tab: 'state' })).toContain('  text: "aBc"')
    reload({ type: 'fail' })
    panel.call('whatIf', { change: 'rerun' })
    expect(panel.summary().trace.whatIf.differs.error).toBe('the reducer failed')
    expect(text()).toBe('abc')
  })

  it('ends when the trace has dropped the place where it began', () => {
    const { panel, type } = setUp({ devtools: { limit: 4 } })
    type('ab')
    panel.call('whatIf', { change: { skip: 1 } })
    type('cdefg')
    expect(panel.summary().trace).toMatchObject({ length: 4 })
    expect(panel.summary().trace.whatIf).toBeUndefined()
    expect(() => panel.call('whatIf', { change: { skip: 1 } })).toThrow('no longer has this action')
  })
})
