import type { Action } from 'redux'

export const reducer = (state = { count: 0 }, action: Action) =>
  action.type === 'add' ? { count: state.count + 1 } : state

export const changed = (state = { count: 0 }, action: Action) =>
  action.type === 'add' ? { count: state.count + 2 } : state
