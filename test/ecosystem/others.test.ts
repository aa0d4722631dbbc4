import { ActionCreators, instrument } from '@redux-devtools/instrument'
import { applyMiddleware, combineReducers, compose, legacy_createStore as createStore } from 'redux'
import { persistReducer, persistStore } from 'redux-persist'
import {
  becameClean,
  becameDirty,
  createHistoryMiddleware,
  getHistory,
  goTo,
  redo,
  undo,
  withHistory,
} from 'redux-retrace'
import createSagaMiddleware from 'redux-saga'
import { put, takeEvery } from 'redux-saga/effects'
import { expect, it, vi } from 'vitest'

const list = (state = [], action) => (action.type === 'add' ? [...state, action.payload] : state)
const zoom = (state = 1, action) => (action.type === 'zoom' ? state + 1 : state)
const add = (payload) => ({ type: 'add', payload })

it.each(['the root', 'a slice'])(
  'takes rehydrating %s for no step, and has redux-persist store an undo',
  async (what) => {
    const warn = vi.spyOn(console, 'error')
    const stored = new Map([['persist:app', JSON.stringify({ list: '["kept"]' })]])
    const storage = {
      getItem: async (key) => stored.get(key),
      setItem: async (key, value) => void stored.set(key, value),
    }
    const persisted = (reducer) => persistReducer({ key: 'app', storage, timeout: 0 }, reducer)
    // Inside withHistory, redux-persist stores a move only if its own reducer returns a new object for it.
    const doc = (state, action) =>
      combineReducers({ list })(action.type.startsWith('retrace/') ? { ...state } : state, action)
    const reducer =
      what === 'the root' ? persisted(withHistory({ list })) : withHistory({ doc: persisted(doc) })
    const store = createStore(reducer, applyMiddleware(createHistoryMiddleware()))
    const persistor = await new Promise((resolve) => {
      const persistor = persistStore(store, null, () => resolve(persistor))
    })
    const inStorage = async () => (
      await persistor.flush(),
      JSON.parse(JSON.parse(stored.get('persist:app')).list)
    )
    expect(getHistory(store).status()).toMatchObject({ length: 0, dirty: false })
    store.dispatch(add('new'))
    expect(await inStorage()).toEqual(['kept', 'new'])
    store.dispatch(undo({ steps: 5 }))
    expect(await inStorage()).toEqual(['kept'])
    expect(store.getState().doc ?? store.getState()).toEqual({
      list: ['kept'],
      _persist: { version: -1, rehydrated: true },
    })
    await expect(
      getHistory(store).transaction('t', async ({ dispatch }) => {
        dispatch(add('lost'))
        await undefined
        store.dispatch(add('mine'))
        throw new Error('refused')
      }),
    ).rejects.toThrow('refused')
    expect(await inStorage()).toEqual(['kept', 'mine'])
    expect(warn).not.toHaveBeenCalled()
    warn.mockRestore()
  },
)

it('lets a saga take the signals, and put moves', () => {
  const sagas = createSagaMiddleware()
  const store = createStore(withHistory({ list }), applyMiddleware(sagas, createHistoryMiddleware()))
  const seen = []
  sagas.run(function* () {
    yield takeEvery(becameDirty, () => seen.push('dirty'))
    yield takeEvery(becameClean, () => seen.push('clean'))
    yield takeEvery('regret', function* () {
      yield put(undo({ steps: 2 }))
    })
  })
  for (const action of [add(1), add(2), { type: 'regret' }]) store.dispatch(action)
  expect([seen, store.getState()]).toEqual([['dirty', 'clean'], { list: [] }])
})

it("gives the same states when Redux DevTools' instrument replays, also from an export", () => {
  const reducer = withHistory({ list, zoom })
  const store = createStore(
    reducer,
    compose(applyMiddleware(createHistoryMiddleware({ ignore: 'zoom' })), instrument()),
  )
  for (const action of [
    add(1),
    add(2),
    { type: 'zoom' },
    undo(),
    add(3),
    goTo({ id: 2 }),
    undo({ steps: 2 }),
    redo(),
  ])
    store.dispatch(action)
  const checkpoint = getHistory(store).checkpoint()
  store.dispatch(add(4))
  checkpoint.cancel()
  const { liftedStore } = store
  const states = () => liftedStore.getState().computedStates.map(({ state }) => state)
  const live = states()
  expect(live.at(-1)).toEqual({ list: [1], zoom: 2 })

  store.replaceReducer(withHistory({ list, zoom }))
  expect(states()).toEqual(live)
  expect(states()[1]).not.toBe(live[1])
  liftedStore.dispatch(
    ActionCreators.importState(JSON.parse(JSON.stringify({ ...liftedStore.getState(), computedStates: [] }))),
  )
  expect(states()).toEqual(live)
  store.dispatch(redo())
  expect(store.getState()).toEqual({ list: [1, 2], zoom: 2 })
})
