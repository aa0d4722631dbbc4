// A store with `persistHistory`, as one tab of an app has it.
import { persistHistory } from 'redux-retrace/persist'
import { set, setting, storeOf } from '../files/app'

/** `initial` is a state or a reducer. `history` has the options of the middleware. */
export function openTab(storage, initial, { history, preloaded, ...options } = {}) {
  const store = storeOf(typeof initial === 'function' ? initial : setting(initial), history, preloaded)
  const [errors, conflicts] = [[], []]
  const persistence = persistHistory(store, { storage, key: 'k', ...options })
  store.history.on('error', ({ error }) => errors.push(error.message))
  store.history.on('conflict', ({ paths }) => conflicts.push(...paths.map((path) => path.join('.'))))
  const edit = (change) =>
    store.dispatch(set(typeof change === 'function' ? change(store.getState()) : change))
  const save = (...changes) => (changes.forEach(edit), persistence.flush())
  return { ...store, ...persistence, errors, conflicts, edit, save }
}

export const add = (item) => (state) => ({ list: [...state.list, item] })
