import { createStore, del, get, promisifyRequest, set } from 'idb-keyval'
import { undo } from 'redux-retrace'
import { persistHistory } from 'redux-retrace/persist'
import { replay, startTrace } from 'redux-retrace/trace'
import { editor, editorReducer } from '../../files/app'

// A transaction that is committed at once also lands while the page goes away.
const database = createStore('committing', 'files')
const committing = {
  getItem: (key) => get(key, database),
  setItem: (key, value) =>
    database('readwrite', (files) => {
      files.put(value, key)
      files.transaction.commit()
      return promisifyRequest(files.transaction)
    }),
}

const query = new URLSearchParams(location.search)
const storages = { localStorage, IndexedDB: { getItem: get, setItem: set, removeItem: del }, committing }
const storage = storages[query.get('storage')]
const key = query.get('key')
const store = editor()
const errors = []
store.history.on('error', ({ error }) => errors.push(error.cause.name))
const tracing = startTrace(store)
const persistence = persistHistory(store, { storage, key, delay: Number(query.get('delay')) })
store.type(query.get('early') ?? '')

window.app = {
  ...store,
  ...persistence,
  errors,
  undo,
  stored: async () => JSON.parse((await storage.getItem(key)) ?? 'null')?.stacks[0].state.text,
  replayed: () => replay(new TextEncoder().encode(tracing.export()), editorReducer).state.text,
}
