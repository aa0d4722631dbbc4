import { applyMiddleware, combineReducers, createStore } from 'redux'
import { createHistoryMiddleware, withHistory } from 'redux-retrace'

const text = (name) => (state, action) => (action.type === name ? state + action.letter : state || '')
export const reducer = combineReducers({ main: text('main'), side: text('side') })
export const typed = (letter, type = 'main') => ({ type, letter })

const history = createHistoryMiddleware({ track: ['main'], stacks: { side: { track: ['side'] } } })
export const makeStore = () => createStore(withHistory(reducer), applyMiddleware(history))
