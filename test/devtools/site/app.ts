// An app without React, for tests to drive through `window.app`.
// In the query: `name` names the store, `frame` adds an iframe, `alone` connects nothing, `redact` hides a key.
import { applyMiddleware, createStore } from 'redux'
import { createHistoryMiddleware, getHistory, undo, withHistory } from 'redux-retrace'
import { connectDevtools } from 'redux-retrace/devtools'
import { bindShortcuts } from 'redux-retrace/dom'
import { mountPanel } from 'redux-retrace/overlay'
import { reducer } from '../reducer'

const query = new URLSearchParams(location.search)
const errors: string[] = []
addEventListener('error', ({ message }) => errors.push(message))
addEventListener('unhandledrejection', ({ reason }) => errors.push(String(reason)))
console.error = (error) => errors.push(String(error))

const label = (action) => (action.type === 'type' ? action.payload : undefined)
const store = createStore(
  withHistory(reducer),
  applyMiddleware(createHistoryMiddleware({ track: ['text', 'doc'], label, limit: Infinity })),
)
store.subscribe(() => (document.querySelector('output')!.textContent = store.getState().text))
bindShortcuts(store)

const connect = (name = query.get('name') ?? 'Small app') =>
  connectDevtools(store, { name, redact: query.getAll('redact') })
const app = {
  errors,
  /** Resolves once a panel has had a reply. */
  linked: new Promise<void>((resolve) =>
    addEventListener('message', ({ data }) => data.text?.startsWith('{"type":"reply"') && resolve()),
  ),
  store,
  connect,
  history: getHistory(store),
  disconnect: query.has('alone') ? undefined : connect(),
  type: (...words: string[]) => words.forEach((payload) => store.dispatch({ type: 'type', payload })),
  put: (payload) => void store.dispatch({ type: 'put', payload }),
  undo: () => void store.dispatch(undo()),
  mount: () => mountPanel(store),
  mountAnother: () =>
    mountPanel(createStore(withHistory(reducer), applyMiddleware(createHistoryMiddleware())), {
      name: 'Other',
    }),
}
Object.assign(window, { app })

if (query.has('frame')) {
  document.body.append(
    Object.assign(document.createElement('iframe'), { src: '?name=Inner', title: 'Inner' }),
  )
}
