import { configureStore } from '@reduxjs/toolkit'
import { createApi, fetchBaseQuery } from '@reduxjs/toolkit/query'
import { createHistoryMiddleware, withHistory } from 'redux-retrace'
import { doc } from './reducer'

export const api = createApi({
  baseQuery: fetchBaseQuery(),
  endpoints: (build) => ({
    putTitle: build.mutation<void, string>({ query: (body) => ({ url: 'title', method: 'PUT', body }) }),
  }),
})

export const store = configureStore({
  reducer: withHistory({ doc, [api.reducerPath]: api.reducer }),
  middleware: (getDefault) => getDefault().concat(api.middleware, createHistoryMiddleware()),
})
