// An app with RTK Query, whose server is a function.
import { configureStore, createSlice } from '@reduxjs/toolkit'
import { createApi } from '@reduxjs/toolkit/query'
import { createHistoryMiddleware, withHistory } from 'redux-retrace'

/** With the extension's `compose` it has no history middleware. */
export function blog(compose?) {
  const served: unknown[] = []
  const api = createApi({
    async baseQuery(id) {
      served.push(id)
      return id === 404 ? { error: { status: 404 } } : { data: { id, title: `Post ${id}` } }
    },
    tagTypes: ['Post'],
    endpoints: (build) => ({
      getPost: build.query({
        query: (id) => id,
        providesTags: (_, __, id) => ['Post', { type: 'Post', id }],
      }),
      logIn: build.mutation({ query: (user) => user }),
    }),
  })
  const editor = createSlice({
    name: 'editor',
    initialState: { zoom: 1, notes: {} },
    reducers: {
      zoomedWithTheMouseWheel: (state, { payload }) => void (state.zoom = payload),
      notesLoaded: (state, { payload }) => ({ ...state, notes: payload }),
      broke() {
        throw new TypeError('no such note')
      },
    },
  })
  const reducers = { editor: editor.reducer, api: api.reducer }
  const store = configureStore({
    reducer: compose ? reducers : withHistory(reducers),
    devTools: false,
    middleware: (getDefault) =>
      getDefault({ immutableCheck: false, serializableCheck: false }).concat(
        api.middleware,
        ...(compose ? [] : [createHistoryMiddleware({ track: ['editor.notes'] })]),
      ),
    enhancers: (getDefault) => (compose ? [compose(...getDefault())] : getDefault()),
  })
  return {
    store,
    api,
    served,
    get: (id, options?) => store.dispatch(api.endpoints.getPost.initiate(id, options)),
    zoom: (...levels) => levels.forEach((to) => store.dispatch(editor.actions.zoomedWithTheMouseWheel(to))),
    load: (notes) => void store.dispatch(editor.actions.notesLoaded(notes)),
    fail: () => store.dispatch(editor.actions.broke()),
  }
}
