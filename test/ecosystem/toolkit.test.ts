import {
  combineSlices,
  configureStore,
  createAsyncThunk,
  createEntityAdapter,
  createListenerMiddleware,
  createSlice,
  prepareAutoBatched,
} from '@reduxjs/toolkit'
import { createApi, fakeBaseQuery } from '@reduxjs/toolkit/query'
import {
  becameDirty,
  createHistoryMiddleware,
  getHistory,
  markSaved,
  redo,
  statusReducer,
  undo,
  withHistory,
} from 'redux-retrace'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { deferred } from '../core/helpers'

const counter = (name) =>
  createSlice({
    name,
    initialState: { n: 0 },
    reducers: {
      add: (state) => void state.n++,
      addQuietly: { reducer: (state) => void state.n++, prepare: prepareAutoBatched() },
    },
  })
const [a, b] = [counter('a'), counter('b')]
const last =
  (...more) =>
  (getDefault) =>
    getDefault().concat(...more, createHistoryMiddleware())

// The development checks stay on in every test here, and must have nothing to say.
let complaints
beforeEach(() => {
  complaints = []
  const collect = (message) => /took \d+ms/.test(message) || complaints.push(message)
  for (const method of ['warn', 'error']) vi.spyOn(console, method).mockImplementation(collect)
})
afterEach(() => {
  vi.restoreAllMocks()
  expect(complaints).toEqual([])
})

it.each(['concat', 'prepend'])(
  'works with an entity adapter, an async thunk and addCase(undo) when added by %s',
  async (add) => {
    const adapter = createEntityAdapter({ sortComparer: (x, y) => x.title.localeCompare(y.title) })
    const create = createAsyncThunk('create', async (title, api) => ({
      id: title,
      title,
      after: getHistory(api).status().length,
    }))
    const todos = createSlice({
      name: 'todos',
      initialState: adapter.getInitialState({ undone: 0 }),
      reducers: {},
      extraReducers: (builder) =>
        builder.addCase(create.fulfilled, adapter.addOne).addCase(undo, (state) => void state.undone++),
    })
    const store = configureStore({
      reducer: withHistory({ todos: todos.reducer }),
      middleware: (getDefault) => getDefault()[add](createHistoryMiddleware()),
    })
    await store.dispatch(create('z'))
    await store.dispatch(create('y'))
    expect(
      getHistory(store)
        .steps()
        .map((step) => step.label),
    ).toEqual(['create/fulfilled', 'create/fulfilled'])
    store.dispatch(undo())
    expect(store.getState().todos).toEqual({
      ids: ['z'],
      entities: { z: { id: 'z', title: 'z', after: 0 } },
      undone: 1,
    })
    store.dispatch(redo())
    expect(store.getState().todos.ids).toEqual(['y', 'z'])
  },
)

it('lets a listener save when the stack becomes dirty', async () => {
  const listener = createListenerMiddleware()
  const saved = []
  listener.startListening({
    matcher: becameDirty,
    effect: (_, api) => getHistory(api).save((state) => saved.push(state.a.n)),
  })
  const store = configureStore({
    reducer: withHistory({ a: a.reducer }),
    middleware: (getDefault) => last()(getDefault).prepend(listener.middleware),
  })
  for (const times of [1, 2]) {
    store.dispatch(a.actions.add())
    await getHistory(store).until((status) => !status.dirty)
    expect(saved).toHaveLength(times)
  }
  expect(saved).toEqual([1, 2])
})

it('records each action under autoBatchEnhancer, though subscribers hear of them later', () => {
  const store = configureStore({
    reducer: withHistory({ a: a.reducer }),
    middleware: last(),
    enhancers: (getDefault) => getDefault({ autoBatch: { type: 'callback', queueNotification() {} } }),
  })
  store.dispatch(a.actions.add())
  const seen = []
  store.subscribe(() => seen.push(store.getState().a.n))
  store.dispatch(a.actions.addQuietly())
  store.dispatch(a.actions.addQuietly())
  expect(seen).toEqual([])
  store.dispatch(undo())
  expect(seen[0]).toBe(2)
})

it('mirrors each stack in statusReducer, which is never part of a step', () => {
  const store = configureStore({
    reducer: withHistory({ a: a.reducer, b: b.reducer, history: statusReducer }),
    middleware: last(),
  })
  const history = getHistory(store)
  expect(store.getState().history).toEqual({ main: { canUndo: false, canRedo: false, dirty: false } })
  history.addStack('b', { track: ['b'] })
  for (const action of [a.actions.add(), b.actions.add(), markSaved(), undo()]) store.dispatch(action)
  expect(store.getState().history).toEqual({
    main: { canUndo: false, canRedo: true, dirty: true },
    b: { canUndo: true, canRedo: false, dirty: true },
  })
  expect(history.stateAt(1).history).toBe(store.getState().history)
  history.removeStack('b')
  expect([Object.keys(store.getState().history), history.status().length]).toEqual([['main'], 1])
})

describe('a slice that arrives later', () => {
  it.each(['inject', 'replaceReducer'])('through %s is no step, and no undo removes it', (how) => {
    const root = combineSlices(a)
    const store = configureStore({ reducer: withHistory(root), middleware: last() })
    store.dispatch(a.actions.add())
    if (how === 'inject') root.inject(b)
    else store.replaceReducer(withHistory({ a: a.reducer, b: b.reducer }))
    store.dispatch(b.actions.add())
    expect(getHistory(store).status().length).toBe(2)
    store.dispatch(undo({ steps: 2 }))
    expect(store.getState()).toEqual({ a: { n: 0 }, b: { n: 0 } })
    store.dispatch(redo({ steps: 2 }))
    expect(store.getState()).toEqual({ a: { n: 1 }, b: { n: 1 } })
  })

  it('keeps redo when an unrelated action brings it', () => {
    const root = withHistory(combineSlices(a))
    const store = configureStore({ reducer: root, middleware: last() })
    store.dispatch(a.actions.add())
    store.dispatch(undo())
    root.inject(b)
    store.dispatch({ type: 'unrelated' })
    expect(getHistory(store).status()).toMatchObject({ canRedo: true, dirty: false })
  })
})

it.each(['from the start', 'injected'])("leaves RTK Query's request and cache alone (%s)", async (when) => {
  const response = deferred()
  const api = createApi({
    baseQuery: fakeBaseQuery(),
    keepUnusedDataFor: 0,
    endpoints: (build) => ({ user: build.query({ queryFn: () => response.promise }) }),
  })
  const root = when === 'injected' ? combineSlices(a) : combineSlices(a, api)
  const store = configureStore({ reducer: withHistory(root), middleware: last(api.middleware) })
  root.inject(api)
  store.dispatch(a.actions.add())
  const request = store.dispatch(api.endpoints.user.initiate())
  const user = () => api.endpoints.user.select()(store.getState())
  await expect.poll(() => user().status).toBe('pending')
  store.dispatch(undo())
  expect([store.getState().a.n, user().status]).toEqual([0, 'pending'])
  response.resolve({ data: 'Ada' })
  await request
  store.dispatch(redo())
  expect([store.getState().a.n, user().data, getHistory(store).status().length]).toEqual([1, 'Ada', 1])
  request.unsubscribe()
})
