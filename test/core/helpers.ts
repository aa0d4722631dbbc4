import { applyMiddleware, legacy_createStore as createStore } from 'redux'
import { thunk } from 'redux-thunk'
import { createHistoryMiddleware, getHistory, statusChanged, withHistory } from 'redux-retrace'

/** A store whose actions carry their own change, with a clock that stands still until it is told to `wait`. */
export function app(initial, options = {}) {
  let time = 0
  const signals = []
  const reduced = []
  const reducer = (state = initial, action) => {
    if (statusChanged.match(action)) signals.push(action.payload)
    else reduced.push(action)
    return action.change ? action.change(state) : state
  }
  const middleware = createHistoryMiddleware({ now: () => time, ...options })
  const store = createStore(withHistory(reducer), applyMiddleware(thunk, middleware))
  const history = getHistory(store)
  const { dispatch, getState: state } = store
  const edit = (change, rest?) => dispatch(changing(change, rest))
  const heard = (type, handle = history) => {
    const events = []
    handle.on(type, (event) => events.push(event))
    return events
  }
  return {
    store,
    history,
    dispatch,
    state,
    signals,
    reduced,
    edit,
    heard,
    set: (fields, rest?) => dispatch(setting(fields, rest)),
    /** An unrecorded change, given as fields or as a function. */
    push: (change) =>
      history.unrecorded(() => dispatch(typeof change === 'function' ? changing(change) : setting(change))),
    wait: (ms) => void (time += ms),
    labels: () => history.steps().map((step) => step.label),
  }
}

export const changing = (change, rest?) => ({ type: 'edit', change, ...rest })
export const setting = (fields, rest?) => changing((state) => ({ ...state, ...fields }), rest)
export const typing = (letter) =>
  changing((state) => ({ ...state, text: state.text + letter }), { type: letter })

/** Each letter typed is an action of that type, so the state tells its own story. */
export function editor(options = {}) {
  const tools = app({ text: '' }, options)
  const type = (letters) => [...letters].forEach((letter) => tools.dispatch(typing(letter)))
  return { ...tools, type, text: () => tools.state().text }
}

export function deferred() {
  let resolve, reject
  const promise = new Promise((...settlers) => ([resolve, reject] = settlers))
  return { promise, resolve, reject }
}

/** Text that differs whenever two values do, in order and holes too. */
export function exact(value) {
  if (value instanceof Map) return `Map${exact([...value])}`
  if (value instanceof Set) return `Set${exact([...value])}`
  if (Array.isArray(value))
    return `[${Array.from(value, (item, at) => (at in value ? exact(item) : 'hole'))}]`
  if (value && typeof value === 'object')
    return `{${Reflect.ownKeys(value).map((key) => `${String(key)}:${exact(value[key])}`)}}`
  return Object.is(value, -0) ? '-0' : typeof value === 'string' ? JSON.stringify(value) : String(value)
}

export function deepFreeze(value) {
  if (!value || typeof value !== 'object' || Object.isFrozen(value)) return value
  for (const inner of value instanceof Map || value instanceof Set ? value.values() : Object.values(value))
    deepFreeze(inner)
  return Object.freeze(value)
}
