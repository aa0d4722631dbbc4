// Compiled, never run: these lines must type-check, and those marked must not.
import {
  combineSlices,
  configureStore,
  createAsyncThunk,
  createListenerMiddleware,
  createSlice,
  type PayloadAction,
} from '@reduxjs/toolkit'
import { applyMiddleware, legacy_createStore as createStore, type UnknownAction } from 'redux'
import { persistReducer, type Storage } from 'redux-persist'
import {
  becameDirty,
  createHistoryMiddleware,
  getHistory,
  goTo,
  statusReducer,
  undo,
  withHistory,
  type History,
} from 'redux-retrace'
import { expectTypeOf } from 'vitest'

const doc = createSlice({
  name: 'doc',
  initialState: { text: '' },
  reducers: { typed: (state, action: PayloadAction<string>) => void (state.text += action.payload) },
  extraReducers: (builder) =>
    builder.addCase(
      undo,
      (_, action) => void expectTypeOf(action.payload.steps).toEqualTypeOf<number | undefined>(),
    ),
})
const load = createAsyncThunk('load', async (id: number, api) => id + getHistory(api).status().length)

const reducers = { doc: doc.reducer, history: statusReducer }
export const bare = configureStore({ reducer: reducers })
type RootState = ReturnType<typeof bare.getState>
interface Shape {
  key: string
}
export const fromMap = configureStore({
  reducer: withHistory(reducers),
  preloadedState: { doc: { text: 'a' } },
  middleware: (getDefault) =>
    getDefault().concat(
      createHistoryMiddleware({
        track: ['doc', ['a', 'b.c', 0]],
        ignore: [
          'zoom',
          doc.actions.typed,
          load.pending,
          (action) => action.type.startsWith('ui/'),
          (action: UnknownAction) => !!action.remote,
        ],
        merge: { by: (action) => (doc.actions.typed.match(action) ? action.payload.length : undefined) },
        label: (action) => action.type,
        itemKey: (item) => item.uid,
        text: ['doc.text'],
        conflicts: 'leave',
        repair: (state: RootState) => state.doc.text.length < 100 && state,
        stacks: { shapes: { track: ['shapes'], itemKey: (item: Shape) => item.key } },
      }),
    ),
})
const fromSlices = configureStore({
  reducer: withHistory(combineSlices(doc, { history: statusReducer })),
  middleware: (getDefault) => getDefault().concat(createHistoryMiddleware()),
})
expectTypeOf(fromMap.getState()).toEqualTypeOf<RootState>()
expectTypeOf(fromSlices.getState()).toEqualTypeOf<RootState>()
expectTypeOf(fromMap.dispatch).toExtend<typeof bare.dispatch>()
expectTypeOf(fromMap.dispatch(load(1)).unwrap()).toEqualTypeOf<Promise<number>>()
expectTypeOf(fromMap.dispatch(undo()).type).toEqualTypeOf<'retrace/undo'>()

declare const storage: Storage
const persisted = configureStore({ reducer: persistReducer({ key: 'app', storage }, withHistory(reducers)) })
expectTypeOf(persisted.getState().doc.text).toBeString()

const history = getHistory(fromMap)
expectTypeOf(history.stateAt(0)).toEqualTypeOf<RootState>()
expectTypeOf(history.save(async (state) => state.doc.text)).toEqualTypeOf<Promise<string>>()
expectTypeOf(history.transaction('t', ({ dispatch }) => dispatch(load(1)).unwrap())).toEqualTypeOf<
  Promise<number>
>()
history.queue().push(doc.actions.typed('a'), undo(), load(1), (dispatch) => dispatch(undo()))
history.on('conflict', ({ paths, stack }) => [paths.length, stack.length])
export const anyHandle: History = history
{
  using checkpoint = history.checkpoint()
  checkpoint.commit()
}
createListenerMiddleware().startListening({
  matcher: becameDirty,
  effect: (action, api) => void getHistory(api, action.payload.stack),
})

// A reducer with a closed union of actions takes ours as well, and still no others.
const count = (state = 0, action: { type: 'add' } | { type: 'reset' }): number =>
  action.type === 'add' ? state + 1 : state
for (const store of [
  createStore(withHistory(count), applyMiddleware(createHistoryMiddleware())),
  createStore(withHistory({ count })),
]) {
  store.dispatch({ type: 'add' })
  store.dispatch(undo({ steps: 2 }))
  // @ts-expect-error not one of its actions
  store.dispatch({ type: 'subtract' })
}
expectTypeOf(createStore(withHistory(count)).getState()).toEqualTypeOf<number>()
expectTypeOf(createStore(withHistory({ count })).getState()).toEqualTypeOf<{ count: number }>()

// @ts-expect-error misspelt
createHistoryMiddleware({ limt: 3 })
// @ts-expect-error it needs a destination
goTo({ stack: 'main' })
// @ts-expect-error no such event
history.on('moved', () => {})
// @ts-expect-error not a reducer
withHistory({ doc: 1 })
