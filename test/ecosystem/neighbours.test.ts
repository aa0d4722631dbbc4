// Libraries that share the store, each set up as docs/ecosystem.md has it.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { instrument } from '@redux-devtools/instrument'
import { configureStore, createDynamicMiddleware } from '@reduxjs/toolkit'
import * as peasy from 'easy-peasy'
import { createMemoryHistory } from 'history'
import { enableMapSet, produce } from 'immer'
import { applyMiddleware, combineReducers, compose, legacy_createStore as createStore } from 'redux'
import { batchActions, enableBatching } from 'redux-batched-actions'
import { createReduxHistoryContext, push } from 'redux-first-history'
import { rememberEnhancer, rememberReducer } from 'redux-remember'
import { createHistoryMiddleware, getHistory, redo, undo, withHistory } from 'redux-retrace'
import { replay, startTrace } from 'redux-retrace/trace'
import createSagaMiddleware from 'redux-saga'
import { takeEvery } from 'redux-saga/effects'
import { describe, expect, it, vi } from 'vitest'
import { app, setting } from '../core/helpers'

const require = createRequire(import.meta.url)
const list = (state = [], action) => (action.type === 'add' ? [...state, action.payload] : state)
const add = (payload) => ({ type: 'add', payload })
const storeWith = (reducer, ...before) =>
  createStore(reducer, applyMiddleware(...before, createHistoryMiddleware()))

it('lets Redux DevTools replay a move on an initial state that has gained a key', () => {
  const from = (initial) => withHistory((state = initial, action) => action.change?.(state) ?? state)
  const store = createStore(from({ a: 1 }), compose(applyMiddleware(createHistoryMiddleware()), instrument()))
  for (const action of [setting({ b: 2 }), undo()]) store.dispatch(action)
  store.replaceReducer(from({ z: 0, a: 1 }))
  expect(store.getState()).toEqual({ z: 0, a: 1 })
})

describe('loading and routing are no steps', () => {
  const expectSpared = (store, state) => {
    store.dispatch(add('mine'))
    store.dispatch(undo({ steps: 9 }))
    expect([store.getState(), getHistory(store).status().length]).toMatchObject([state, 1])
  }

  it('redux-remember', async () => {
    const driver = { getItem: () => '["kept"]', setItem() {} }
    const store = configureStore({
      reducer: withHistory(rememberReducer({ list })),
      middleware: (getDefault) => getDefault().concat(createHistoryMiddleware()),
      enhancers: (getDefault) => getDefault().prepend(rememberEnhancer(driver, ['list'])),
    })
    await vi.waitUntil(() => store.getState().list.length)
    expectSpared(store, { list: ['kept'] })
  })

  it('next-redux-wrapper', () => {
    // It loads Next.js's router, which is not installed.
    const wrapper = {}
    const load = new Function(
      'exports',
      'require',
      readFileSync(require.resolve('next-redux-wrapper'), 'utf8'),
    )
    load(wrapper, (name) => (name === 'next/router' ? {} : require(name)))
    const { HYDRATE } = wrapper
    const root = combineReducers({ list })
    const store = storeWith(
      withHistory((state, action) => (action.type === HYDRATE ? action.payload : root(state, action))),
    )
    store.dispatch({ type: HYDRATE, payload: { list: ['server'] } })
    expectSpared(store, { list: ['server'] })
  })

  function routed(options?) {
    const router = createReduxHistoryContext({ history: createMemoryHistory() })
    const reducer = withHistory({ list, router: router.routerReducer })
    const store = createStore(
      reducer,
      applyMiddleware(router.routerMiddleware, createHistoryMiddleware(options)),
    )
    router.createReduxHistory(store)
    store.dispatch(push('/next'))
    return store
  }

  it('a router', () => expectSpared(routed(), { router: { location: { pathname: '/next' } } }))

  it('unless `track` names its slice', () => {
    const store = routed({ track: ['list', 'router'] })
    store.dispatch(undo())
    expect(store.getState().router.location.pathname).toBe('/')
  })
})

it('gives another middleware the handle, and a clear error in a store without ours', () => {
  const seen = []
  const watcher = (api) => (next) => (action) => (seen.push(getHistory(api).status().length), next(action))
  const store = storeWith(withHistory({ list }), watcher)
  for (const item of [1, 2]) store.dispatch(add(item))
  expect([seen.at(0), seen.at(-1), getHistory(store).status().length]).toEqual([0, 1, 2])
  expect(() => createStore(list, applyMiddleware(watcher)).dispatch(add(1))).toThrow('no history middleware')
})

it('keeps the record when a dynamic middleware gains another', () => {
  const dynamic = createDynamicMiddleware()
  const store = createStore(withHistory({ list }), applyMiddleware(dynamic.middleware))
  dynamic.addMiddleware(createHistoryMiddleware())
  store.dispatch(add(1))
  const later = []
  dynamic.addMiddleware(() => (next) => (action) => (later.push(action.type), next(action)))
  for (const action of [add(2), undo({ steps: 2 })]) store.dispatch(action)
  expect([store.getState().list, getHistory(store).status().length]).toEqual([[], 2])
  expect(later).toContain('retrace/undo')
})

it('works across two copies of the package, as with `require` beside `import`', async () => {
  vi.resetModules()
  const other = await import('redux-retrace')
  expect(other.withHistory).not.toBe(withHistory)
  const store = storeWith(other.withHistory({ list }))
  for (const action of [add(1), add(2), undo()]) store.dispatch(action)
  expect(other.getHistory(store)).toBe(getHistory(store))
  expect([store.getState().list, other.formatHistory(getHistory(store))]).toEqual([
    [1],
    expect.stringContaining('● 1 add'),
  ])
})

it("passes on a reducer's further arguments", () => {
  expect(withHistory((state, _, root) => root)(0, add(1), 'root')).toBe('root')
})

it('makes a batch one step, and a trace of it that replays', () => {
  const reducer = enableBatching(withHistory({ list }))
  const store = storeWith(reducer)
  const trace = startTrace(store)
  for (const action of [batchActions([add(1), add(2), add(3)]), undo(), redo()]) store.dispatch(action)
  expect([store.getState().list, getHistory(store).status().length]).toEqual([[1, 2, 3], 1])
  for (const root of [reducer, combineReducers({ list })])
    expect(replay(trace.export(), root)).toMatchObject({ ok: true })
})

it('freezes a Map and a Set again that Immer had frozen', () => {
  enableMapSet()
  const { edit, dispatch, state } = app({ map: new Map(), set: new Set() })
  const put = (key) => (old) => produce(old, (draft) => void [draft.map.set(key, 1), draft.set.add(key)])
  for (const key of 'ab') edit(put(key))
  dispatch(undo())
  expect(() => state().map.set('c', 1)).toThrow('frozen')
  expect(() => state().set.clear()).toThrow('frozen')
  edit(put('c'))
  expect([[...state().map.keys()], [...state().set]]).toEqual([[...'ac'], [...'ac']])
})

it('keeps tabs in step through redux-state-sync, each undoing only its own', async () => {
  const isOurs = (action) => action.type.startsWith('retrace/')
  const doc = (state, action) => (action.type === 'doc/replaced' ? action.payload : list(state, action))
  const shareMoves = (api) => (next) => (action) => {
    const before = api.getState().doc
    const result = next(action)
    const { doc } = api.getState()
    if (isOurs(action) && doc !== before) api.dispatch({ type: 'doc/replaced', payload: doc })
    return result
  }
  const [left, right] = [1, 2].map(() => {
    // It names the tab when it is loaded.
    const file = require.resolve('redux-state-sync')
    delete require.cache[file]
    const { createStateSyncMiddleware, initMessageListener } = require(file)
    const sync = createStateSyncMiddleware({
      channel: 'tabs',
      broadcastChannelOption: { type: 'simulate' },
      predicate: (action) => !isOurs(action),
    })
    const history = createHistoryMiddleware({ ignore: (action) => action.$isSync })
    const store = createStore(withHistory({ doc }), applyMiddleware(sync, history, shareMoves))
    initMessageListener(store)
    return store
  })
  const expectBoth = (doc) =>
    vi.waitFor(() => expect([left.getState(), right.getState()]).toEqual([{ doc }, { doc }]))
  left.dispatch(add('left'))
  await expectBoth(['left'])
  right.dispatch(add('right'))
  await expectBoth(['left', 'right'])
  left.dispatch(undo())
  await expectBoth(['right'])
  expect([left, right].map((store) => getHistory(store).status().position)).toEqual([0, 1])
})

it("keeps easy-peasy's computed properties fresh", () => {
  const model = {
    todos: {
      items: [],
      count: peasy.computed((state) => state.items.length),
      add: peasy.action((state, item) => void state.items.push(item)),
    },
    summary: { text: peasy.computed([(_, root) => root.todos.items], (items) => items.join()) },
  }
  const store = peasy.createStore(model, {
    reducerEnhancer: (reducer) =>
      withHistory((state, action) =>
        reducer(
          state,
          action.type.startsWith('retrace/') ? { type: '@action.ePRS', payload: { ...state } } : action,
        ),
      ),
    middleware: [createHistoryMiddleware()],
  })
  const computed = () => [store.getState().todos.count, store.getState().summary.text]
  for (const item of 'ab') store.getActions().todos.add(item)
  expect([undo, undo, redo].map((move) => (store.dispatch(move()), computed()))).toEqual([
    [1, 'a'],
    [0, ''],
    [1, 'a'],
  ])
  store.getActions().todos.add('c')
  expect(computed()).toEqual([2, 'a,c'])
})

it('shows a saga a signal before its cause', () => {
  const sagas = createSagaMiddleware()
  const store = storeWith(withHistory({ list }), sagas)
  const seen = []
  sagas.run(function* () {
    yield takeEvery('*', ({ type }) => void seen.push(type))
  })
  store.dispatch(add(1))
  expect(seen).toEqual(['retrace/statusChanged', 'add'])
})
