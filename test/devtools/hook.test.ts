import { createDynamicMiddleware } from '@reduxjs/toolkit'
import fc from 'fast-check'
import { applyMiddleware, combineReducers, compose as reduxCompose, legacy_createStore } from 'redux'
import { persistReducer, persistStore } from 'redux-persist'
import { createHistoryMiddleware, getHistory, undo, withHistory } from 'redux-retrace'
import { connectDevtools } from 'redux-retrace/devtools'
import { parseTrace, replay } from 'redux-retrace/trace'
import { thunk } from 'redux-thunk'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { isLocal } from '../../extension/hook'
import { hooked, letters, typed } from './hooked'

function silenced(method: 'info' | 'warn') {
  const spy = vi.spyOn(console, method).mockImplementation(() => {})
  onTestFinished(() => spy.mockRestore())
  return spy
}

describe('a store that comes through the globals', () => {
  it('has every row, whenever the page script arrives, and the same states as without the extension', async () => {
    const op = fc.constantFrom('a', 'b', 'nothing', 'echo', 'replace', 'jump', 'resume', 'rest')
    await fc.assert(
      fc.asyncProperty(fc.array(op, { maxLength: 15 }), fc.nat(15), async (ops, arrival) => {
        const page = hooked()
        const [store, bare] = [page.create(letters), legacy_createStore(letters)]
        const sent: string[] = []
        let panel
        for (const [at, name] of ops.entries()) {
          if (at === arrival) panel = (await page.arrive(), page.open())
          if (name === 'jump') panel?.jump(0)
          else if (name === 'resume') panel?.resume()
          else if (name === 'rest') page.rest(2)
          else if (name === 'replace') store.replaceReducer((state, action) => letters(state, action))
          else if (name === 'nothing') sent.push(store.dispatch({ type: 'nothing' }).type)
          else if (name === 'echo') {
            // A subscriber dispatches in the middle of a dispatch.
            panel?.resume()
            const stop = store.subscribe(() => (stop(), typed(store, 'y')))
            typed(store, 'x')
            typed(bare, 'xy')
            sent.push('type', 'type')
          } else sent.push((typed(store, name), typed(bare, name), 'type'))
        }
        panel ??= (await page.arrive(), page.open())
        panel.resume()
        expect(store.getState()).toEqual(bare.getState())
        expect(panel.types()).toEqual(sent)
        expect(replay(parseTrace(panel.export('trace')), letters)).toMatchObject({ ok: true })
      }),
      { numRuns: 40, seed: 1 },
    )
  })

  it('shows the past to the app alone, holds its actions, and sends the panel’s through its middleware', async () => {
    const page = hooked()
    const [reducer, seen, listener] = [vi.fn(letters), [], vi.fn()]
    const spy = () => (next) => (action) => (seen.push(action.type), next(action))
    const store = page.create(reducer, {}, applyMiddleware(thunk, spy))
    store.subscribe(listener)
    store.dispatch(() => typed(store, 'ab'))
    await page.arrive()
    const panel = page.open()
    expect(page.names()).toEqual(['The page'])
    expect([panel.summary().stacks, panel.shown('diff', 2)]).toEqual([[], ['text: "a" → "ab"']])
    reducer.mockClear()
    panel.jump(1)
    typed(store, 'c')
    expect([store.getState().text, listener.mock.calls.length, reducer.mock.calls]).toEqual(['a', 3, []])
    panel.resume()
    panel.call('dispatch', { json: '{"type":"type","payload":"d"}' })
    expect([store.getState().text, seen]).toEqual(['abcd', ['type', 'type', 'type', 'type']])
    panel.call('whatIf', { change: { skip: 2 } })
    expect(panel.shown('state')).toContain('  text: "acd"')
    expect(() => panel.export('history')).toThrow('no history')
    expect(() => getHistory(store)).toThrow('createHistoryMiddleware')
  })

  it('is served by each form of the globals, once, and never without them', async () => {
    const { compose, extension, names, arrive } = hooked()
    legacy_createStore(letters)
    legacy_createStore(letters, extension({ name: 'Enhancer' }))
    legacy_createStore(letters, compose())
    legacy_createStore(letters, compose(applyMiddleware(thunk)))
    legacy_createStore(letters, compose({ name: 'Both' })(extension({ name: 'Twice' })))
    expect(() => legacy_createStore(() => JSON.parse('{'), extension())).toThrow(SyntaxError)
    await arrive()
    for (const name of ['Old', 'New']) legacy_createStore(letters, extension({ name, instanceId: 'one' }))
    await arrive()
    expect(names()).toEqual(['Enhancer', 'The page', 'The page', 'Both', 'New'])
  })

  it('gives a slice that is injected during a visit to the past its state', async () => {
    const page = hooked()
    const store = page.create(combineReducers({ letters }))
    typed(store, 'a')
    await page.arrive()
    const panel = page.open()
    panel.jump(0)
    store.replaceReducer(combineReducers({ letters, late: () => 1 }))
    expect(store.getState()).toEqual({ letters: { text: '' }, late: 1 })
    panel.resume()
    expect(store.getState()).toEqual({ letters: { text: 'a' }, late: 1 })
  })

  it('keeps jumps and what-if from a storage that was read before the page script came', async () => {
    const page = hooked()
    const stored = new Map()
    const storage = {
      getItem: async (key) => stored.get(key),
      setItem: async (key, value) => void stored.set(key, value),
      removeItem: async () => {},
    }
    const store = page.create(
      combineReducers({ doc: persistReducer({ key: 'doc', storage, timeout: 0 }, letters) }),
    )
    let persistor
    await new Promise((resolve) => (persistor = persistStore(store, null, resolve)))
    typed(store, 'ab')
    await page.arrive()
    const panel = page.open()
    panel.call('whatIf', { change: { skip: 3 } })
    panel.jump(4)
    expect(store.getState().doc.text).toBe('b')
    panel.resume()
    await persistor.flush()
    expect(JSON.parse(stored.get('persist:doc')).text).toBe('"ab"')
  })

  it('keeps only so much for a page script that is late, and marks what it missed', async () => {
    const page = hooked()
    const now = vi.spyOn(Date, 'now').mockReturnValue(0)
    onTestFinished(() => now.mockRestore())
    const store = page.create(letters)
    typed(store, 'a')
    now.mockReturnValue(5000)
    typed(store, 'b'.repeat(999))
    await page.arrive()
    const panel = page.open()
    const { total, rows } = panel.list({ view: 'trace', from: 'end', count: 3 })
    expect([total, rows.map(({ note }) => note)]).toEqual([502, [undefined, 'not traced', undefined]])
    expect(replay(parseTrace(panel.export('trace')), letters)).toMatchObject({ ok: true })
  })

  it('reads states when the browser is idle or a panel asks, and lets at most 50 light actions wait', async () => {
    const page = hooked()
    const read = new Set()
    const watched = (n) => Object.defineProperty({}, 'n', { enumerable: true, get: () => (read.add(n), n) })
    const store = page.create((state = {}, { payload }) => (payload ? watched(payload) : state))
    await page.arrive()
    for (let payload = 1; payload <= 60; payload++) store.dispatch({ type: 'next', payload })
    expect(read.size).toBe(10)
    page.rest(5)
    expect(read.size).toBe(15)
    page.rest(5)
    expect(read.size).toBe(20)
    expect(page.open().shown('diff')).toEqual(['n: 59 → 60'])
    store.dispatch({ type: 'next', payload: 61, image: new ArrayBuffer(6e6) })
    expect(read.size).toBe(61)
  })

  it('lets the app’s errors through as they are, and none of ours', async () => {
    const page = hooked()
    const warned = silenced('warn')
    const broken = page.create(letters, {
      name: { toString: () => JSON.parse('{') },
    })
    const store = page.create(letters)
    expect(() => store.dispatch({ type: 'fail' })).toThrow('No such letter')
    expect(() => store.dispatch(undefined)).toThrow('plain objects')
    await page.arrive()
    expect(() => store.dispatch({ type: 'fail' })).toThrow('No such letter')
    for (const each of [broken, store]) typed(each, 'a')
    expect([broken.getState(), store.getState()]).toEqual([{ text: 'a' }, { text: 'a' }])
    expect([warned.mock.calls.length, page.window.posted]).toEqual([1, []])
  })

  it('gives back what the page itself assigns to a global', () => {
    const { window, compose } = hooked()
    Object.assign(document, { head: {} })
    window['__REDUX_DEVTOOLS_EXTENSION_COMPOSE__'] = (...enhancers) => compose(...enhancers)
    expect(legacy_createStore(letters, window['__REDUX_DEVTOOLS_EXTENSION_COMPOSE__']()).getState()).toEqual({
      text: '',
    })
    window['__REDUX_DEVTOOLS_EXTENSION__'] = undefined
    expect(window['__REDUX_DEVTOOLS_EXTENSION__']).toBeUndefined()
  })
})

describe('a store with our middleware', () => {
  const history = () => applyMiddleware(createHistoryMiddleware())
  const options = { name: 'Editor', redact: ['password'] }
  const ways = {
    compose: ({ create }) => create(withHistory(letters), {}, history()),
    enhancer: ({ extension }) =>
      legacy_createStore(withHistory(letters), reduxCompose(history(), extension())),
    'an enhancer of its own between': ({ create }) =>
      create(withHistory(letters), {}, history(), (next) => (reducer) => {
        const store = next(reducer)
        return { ...store, getState: () => store.getState() }
      }),
  }

  describe.each(Object.keys(ways))('through %s', (way) => {
    it.each(['never', 'before', 'after'])('appears once, with connectDevtools %s', async (when) => {
      const page = hooked()
      const store = ways[way](page)
      typed(store, 'a')
      if (when === 'before') connectDevtools(store, options)
      store.dispatch({ type: 'set', payload: { password: 'hunter22' } })
      await page.arrive()
      if (when === 'after') connectDevtools(store, options)
      typed(store, 'b')
      store.dispatch(undo())
      const panel = page.open()
      expect([store.getState().text, page.names()]).toEqual(['a', [when === 'never' ? 'The page' : 'Editor']])
      expect(panel.labels()).toEqual(['Start', 'type', 'set', 'type'])
      expect(panel.types()).toEqual(['type', 'set', 'type', 'retrace/undo'])
      const seen = [
        panel.shown('state'),
        panel.shown('action', 3),
        panel.export('trace'),
        panel.export('history'),
      ]
      expect(seen.map((text) => String(text).includes('hunter22'))).toEqual(seen.map(() => when === 'never'))
    })
  })

  it('takes a new name to a panel that is open, and stays when the app disconnects', async () => {
    const page = hooked()
    const store = ways.compose(page)
    await page.arrive()
    const panel = page.open()
    const disconnect = connectDevtools(store, options)
    expect(panel.heard().at(-1).type).toBe('gone')
    disconnect()
    expect(page.names()).toEqual(['Editor'])
  })

  it('can get it later, from a dynamic middleware', async () => {
    const page = hooked()
    const dynamic = createDynamicMiddleware()
    const store = page.create(withHistory(letters), {}, applyMiddleware(dynamic.middleware))
    await page.arrive()
    dynamic.addMiddleware(createHistoryMiddleware())
    typed(store, 'ab')
    store.dispatch(undo())
    expect([store.getState().text, page.names()]).toEqual(['a', ['The page']])
    expect(page.open().labels()).toEqual(['Start', 'type', 'type'])
  })

  it('is left alone if that is of another version', async () => {
    const page = hooked()
    const said = silenced('info')
    const older = () => (next) => (action) =>
      action.type === 'retrace/connect' ? action[Symbol.for('redux-retrace/reply')]({}) : next(action)
    page.create(withHistory(letters), {}, applyMiddleware(older))
    await page.arrive()
    expect([page.names(), said.mock.calls]).toEqual([[], [[expect.stringContaining('connectDevtools')]]])
  })
})

it('takes only localhost and loopback addresses for the developer’s own machine', () => {
  const local = ['localhost', 'localhost:5173', 'a.b.localhost:1', '127.0.0.1', '127.8.9.10:80', '[::1]:3000']
  const others = [
    'localhost.example',
    'notlocalhost',
    '127.0.0.1.example',
    '127.example',
    '10.0.0.1',
    '[::2]',
  ]
  expect([...local, ...others].filter((host) => isLocal(`http://${host}`))).toEqual(local)
  expect(['null', 'file://', 'https://localhost'].map(isLocal)).toEqual([false, false, true])
})
