// An app that has never heard of Retrace, for tests to drive through `window.app`.
// In the query: `zustand` adds such a store; `undo` adds our middleware after all, and `connect` offers the store.
import { configureStore, createSlice } from '@reduxjs/toolkit'
import { createHistoryMiddleware, undo, withHistory } from 'redux-retrace'
import { connectDevtools } from 'redux-retrace/devtools'
import { devtools } from 'zustand/middleware'
import { createStore } from 'zustand/vanilla'

const query = new URLSearchParams(location.search)
const errors: string[] = []
addEventListener('error', ({ message }) => errors.push(message))
addEventListener('unhandledrejection', ({ reason }) => errors.push(String(reason)))
// Redux Toolkit times its own checks, and that warning says only that the machine is busy.
console.error = console.warn = (error) => /Middleware took \d+ms/.test(error) || errors.push(String(error))

const { reducer, actions } = createSlice({
  name: 'text',
  initialState: { text: '', password: 'hunter22' },
  reducers: { typed: (state, { payload }) => void (state.text += payload) },
})
const store = query.has('undo')
  ? configureStore({
      reducer: withHistory(reducer),
      middleware: (getDefault) => getDefault().concat(createHistoryMiddleware()),
    })
  : configureStore({ reducer })
configureStore({ reducer, devTools: false })
store.subscribe(() => (document.querySelector('output')!.textContent = store.getState().text))
store.dispatch(actions.typed('a'))
if (query.has('connect')) connectDevtools(store, { name: 'Editor', redact: ['password'] })

const tags =
  query.has('zustand') && createStore(devtools(() => ({ tags: new Set() }), { name: 'Tags', enabled: true }))
const app = {
  errors,
  store,
  /** Resolves once a panel has had a reply. */
  linked: new Promise<void>((resolve) =>
    addEventListener('message', ({ data }) => data.text?.startsWith('{"type":"reply"') && resolve()),
  ),
  type: (text: string) => void store.dispatch(actions.typed(text)),
  undo: () => void store.dispatch(undo()),
  tag: (tag: string) =>
    tags.setState((state) => ({ tags: new Set(state.tags).add(tag) }), false, `tag ${tag}`),
  tags: () => [...tags.getState().tags].join(),
}
Object.assign(window, { app })
