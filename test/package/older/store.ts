import { configureStore, createSlice, type PayloadAction } from '@reduxjs/toolkit'
import { applyMiddleware, legacy_createStore } from 'redux'
import { createHistoryMiddleware, getHistory, statusReducer, undo, withHistory } from 'redux-retrace'

const slice = createSlice({
  name: 'doc',
  initialState: { text: '' },
  reducers: {
    typed(state, action: PayloadAction<string>) {
      state.text += action.payload
    },
  },
  extraReducers: (builder) => builder.addCase(undo, (state) => state),
})
export const { typed } = slice.actions

export const plainStore = legacy_createStore(
  withHistory({ doc: slice.reducer, status: statusReducer }),
  applyMiddleware(createHistoryMiddleware()),
)

export const store = configureStore({
  reducer: withHistory({ doc: slice.reducer, status: statusReducer }),
  middleware: (getDefault) => getDefault().concat(createHistoryMiddleware({ track: ['doc'] })),
})

store.getState().doc.text satisfies string
plainStore.getState().status.main.dirty satisfies boolean
// @ts-expect-error The state is typed, not `any`.
store.getState().doc.text satisfies number
store.dispatch((dispatch) => getHistory({ dispatch }).status().position) satisfies number
