// The user's choices outlast a reload, where there is storage to keep them in.
import type { Store } from '@reduxjs/toolkit'
import { readPaths, readTypes } from '../../middleware/devtools/protocol'
import { actions, type State } from './state'

const SWITCHES = ['fold', 'payloads', 'sorted', 'keeps'] as const

export function remember(store: Store<State>, storage: () => Pick<Storage, 'getItem' | 'setItem'>): void {
  const kept = (key: string, value?: string): string | undefined => {
    try {
      if (value !== undefined) storage().setItem(`retrace:${key}`, value)
      return storage().getItem(`retrace:${key}`) ?? undefined
    } catch {
      return undefined
    }
  }
  const view = kept('view')
  store.dispatch(actions.storePicked(kept('store')))
  store.dispatch(actions.set(Object.fromEntries(SWITCHES.map((name) => [name, kept(name) === 'true']))))
  if (view === 'record' || view === 'trace') store.dispatch(actions.viewPicked(view))

  let last = store.getState()
  store.subscribe(() => {
    const [before, state] = [last, (last = store.getState())]
    const [pins, hidden] = [`pins:${state.chosen?.identity}`, `hidden:${state.chosen?.identity}`]
    if (state.preferred !== before.preferred) kept('store', state.preferred)
    if (state.preferredView !== before.preferredView) kept('view', state.preferredView)
    for (const name of SWITCHES) if (state[name] !== before[name]) kept(name, String(state[name]))
    if (state.chosen?.key !== before.chosen?.key) {
      store.dispatch(
        actions.set({ pins: readPaths(kept(pins)) ?? [], hidden: readTypes(kept(hidden)) ?? [] }),
      )
    } else if (state.chosen) {
      if (state.pins !== before.pins) kept(pins, JSON.stringify(state.pins))
      if (state.hidden !== before.hidden) kept(hidden, JSON.stringify(state.hidden))
    }
  })
}
