import { createStore, del, get, promisifyRequest, set } from 'idb-keyval'
import { undo } from 'redux-retrace'
import { persistHistory } from 'redux-retrace/persist'
import { replay, startTrace } from 'redux-retrace/trace'
import { editorReducer, storeOf } from '../../files/app'

// A transaction that is committed at once also lands while the page goes away.
const database = createStore('committing', 'files')
async function commit({ transaction }, request) {
  transaction.commit()
  await promisifyRequest(transaction)
  return request.result
}
const committing = {
  getItem: (key) => database('readonly', (files) => commit(files, files.get(key))),
  setItem: (key, text) => database('readwrite', (files) => commit(files, files.put(text, key))),
}

function reducer({ list = [], page = '', ...rest } = {}, action) {
  const { type, payload } = action
  return {
    ...editorReducer(rest, action),
    list: type === 'add' ? [...list, payload] : list,
    page: type === 'page' ? payload : page,
  }
}

const query = new URLSearchParams(location.search)
const storages = { localStorage, IndexedDB: { getItem: get, setItem: set, removeItem: del }, committing }
const storage = storages[query.get('storage')]
const key = query.get('key')
const store = storeOf(reducer)
const [errors, conflicts] = [[], []]
store.history.on('error', ({ error }) => errors.push(error.cause.name))
store.history.on('conflict', ({ paths }) => conflicts.push(paths))
const tracing = query.has('early') && startTrace(store)
const persistence = persistHistory(store, { storage, key, delay: Number(query.get('delay')) })
const each = (type) => (letters) => [...letters].forEach((payload) => store.dispatch({ type, payload }))
each('text')(query.get('early') ?? '')

/** Starts with a number, and does not compress. */
function noise(number, length) {
  const chunk = () => crypto.getRandomValues(new Uint8Array(37_500)).toBase64()
  return `${number} ${Array.from({ length: length / 50_000 }, chunk).join('')}`
}
const stored = async () => JSON.parse((await storage.getItem(key)) ?? 'null')?.stacks[0].state

window.app = {
  ...store,
  ...persistence,
  errors,
  conflicts,
  undo,
  type: each('text'),
  add: each('add'),
  fill: (number, length) => void store.dispatch({ type: 'page', payload: noise(number, length) }),
  text: () => store.getState().text,
  list: () => store.getState().list.toSorted().join(''),
  page: () => parseInt(store.getState().page),
  stored: async () => (await stored())?.text,
  storedList: async () => (await stored())?.list.toSorted().join(''),
  replayed: () => replay(new TextEncoder().encode(tracing.export()), reducer).state.text,
}
