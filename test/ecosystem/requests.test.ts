// RTK Query's requests inside a transaction. The development checks are on.
import { configureStore, createSlice } from '@reduxjs/toolkit'
import { createApi, fakeBaseQuery } from '@reduxjs/toolkit/query'
import { createHistoryMiddleware, getHistory, undo, withHistory } from 'redux-retrace'
import { describe, expect, it } from 'vitest'

function shop() {
  const sent = []
  const queryFn = async (title) => (
    sent.push(title),
    title === 'bad' ? { error: 'refused' } : { data: title.length }
  )
  const api = createApi({
    baseQuery: fakeBaseQuery(),
    endpoints: (build) => ({ put: build.mutation({ queryFn }), get: build.query({ queryFn }) }),
  })
  const doc = createSlice({
    name: 'doc',
    initialState: { title: 'old', size: 0 },
    reducers: { rename: (state, { payload }) => void (state.title = payload) },
    extraReducers: (builder) =>
      builder.addMatcher(
        api.endpoints.put.matchFulfilled,
        (state, { payload }) => void (state.size = payload),
      ),
  })
  const store = configureStore({
    reducer: withHistory({ doc: doc.reducer, api: api.reducer }),
    middleware: (getDefault) => getDefault().concat(api.middleware, createHistoryMiddleware()),
  })
  return { api, sent, store, history: getHistory(store), ...doc.actions }
}

describe.each(['directly', 'from a thunk'])('a mutation dispatched %s', (how) => {
  const save = ({ api, history, rename }, title) => {
    const work = async (dispatch) => {
      dispatch(rename(title))
      await undefined
      const request = dispatch(api.endpoints.put.initiate(title))
      expect(dispatch(api.util.getRunningMutationsThunk())).toBeInstanceOf(Array)
      return request.unwrap()
    }
    return history.transaction('Rename', ({ dispatch }) =>
      how === 'directly' ? work(dispatch) : dispatch(work),
    )
  }

  it('is sent once, and its answer is part of the step', async () => {
    const tools = shop()
    const { store, history, sent } = tools
    expect(await save(tools, 'newer')).toBe(5)
    expect([sent, store.getState().doc]).toEqual([['newer'], { title: 'newer', size: 5 }])
    expect(Object.values(store.getState().api.mutations)).toMatchObject([{ status: 'fulfilled' }])
    expect(history.steps().map(({ label }) => label)).toEqual(['Rename'])
    store.dispatch(undo())
    expect(store.getState().doc).toEqual({ title: 'old', size: 0 })
  })

  it('rolls the edit back when it is refused', async () => {
    const tools = shop()
    await expect(save(tools, 'bad')).rejects.toBe('refused')
    expect([tools.sent, tools.store.getState().doc.title]).toEqual([['bad'], 'old'])
  })
})

it('shares a query with the rest of the app, running or cached', async () => {
  const { api, store, history, sent } = shop()
  const get = () => api.endpoints.get.initiate('four')
  const outside = store.dispatch(get())
  const sizes = await history.transaction('Look', async ({ dispatch }) => [
    await dispatch(get()).unwrap(),
    await dispatch(get()).unwrap(),
    await dispatch(api.endpoints.get.initiate('two')).unwrap(),
  ])
  expect([sizes, await outside.unwrap(), sent]).toEqual([[4, 4, 3], 4, ['four', 'two']])
})
