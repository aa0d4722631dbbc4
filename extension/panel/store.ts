// The panel's own Redux store, kept in step with the chosen store of the page.
import { configureStore, type ThunkAction, type UnknownAction } from '@reduxjs/toolkit'
import { useDispatch, useSelector } from 'react-redux'
import type { Transport } from '../../middleware/devtools/protocol'
import { Client, Unanswered, type Caller } from './client'
import type { Sources } from './frames'
import { listRows, openLoad, type Load } from './loads'
import { createPull } from './pull'
import { remember } from './remember'
import { selectEarlier, selectListing, selectSubject } from './selectors'
import { actions, reducer, warn, type State } from './state'

/** What the panel needs from whatever shows it. */
export interface Surroundings {
  transport: Transport
  /** A store of no app, to read files in. */
  viewer: Transport
  /** May throw, as reading `localStorage` does where it is blocked. */
  storage(): Pick<Storage, 'getItem' | 'setItem'>
  /** The panel is not in the page, so it can keep rows across page loads. */
  outlivesPage?: boolean
  sources?: Sources
}

export interface Services {
  /** Calls the chosen store. */
  call: Caller
  /** The same, or for an earlier page load, the store that holds its trace. */
  callerOf(load?: number): Caller
  /** Pulls again at once. */
  refresh(): void
  setViewer(open: boolean): void
  sources?: Sources
}

export type Thunk<Result = void> = ThunkAction<Promise<Result>, State, Services, UnknownAction>
export type PanelStore = ReturnType<typeof createPanelStore>['store']
export const usePanel = useSelector.withTypes<State>()
export const usePanelDispatch = useDispatch.withTypes<PanelStore['dispatch']>()

const unanswered: Caller = () => Promise.reject(new Unanswered())
const ignore = (): void => {}

export function createPanelStore({ transport, viewer, storage, outlivesPage, sources }: Surroundings) {
  let closeViewer: (() => void) | undefined
  /** By the time of the load. */
  const loads = new Map<number, Load>()
  const services: Services = {
    call: (name, input) => client.call(store.getState().chosen?.key ?? '', name, input),
    callerOf: (load) => (load === undefined ? services.call : (loads.get(load)?.call ?? unanswered)),
    refresh: () => pulls.forEach((pull) => pull.invalidate(true)),
    setViewer(open) {
      closeViewer?.()
      closeViewer = open ? client.attach(viewer, true) : undefined
    },
    sources,
  }
  const store = configureStore({
    reducer,
    devTools: false,
    middleware: (getDefault) =>
      getDefault({ thunk: { extraArgument: services }, immutableCheck: false, serializableCheck: false }),
  })
  const client: Client = new Client({
    stores: (stores, linked) => store.dispatch(actions.storesFound({ stores, linked })),
    changed: (key) => key === store.getState().chosen?.key && pulls.forEach((pull) => pull.invalidate(false)),
    async parted(key, text) {
      const { chosen, keeps } = store.getState()
      if (!keeps || key !== chosen?.key) return
      // If it cannot be read, the banner of the new load says that the rows are gone.
      const load = await openLoad(viewer, text).catch(ignore)
      if (!load) return
      loads.get(load.loaded)?.close()
      loads.set(load.loaded, load)
      store.dispatch(actions.loadKept({ identity: chosen.identity, loaded: load.loaded }))
    },
  })

  store.dispatch(actions.set({ canKeep: !!outlivesPage }))
  remember(store, storage)
  let last = store.getState()
  store.subscribe(() => {
    const [before, state] = [last, (last = store.getState())]
    const isAnother = state.chosen?.key !== before.chosen?.key
    if (isAnother && before.chosen) {
      // An app that the panel no longer shows must not stay in the past.
      client.call(before.chosen.key, 'resume', {}).catch(ignore)
      if (before.keeps) client.call(before.chosen.key, 'keep', { on: false }).catch(ignore)
    }
    if (state.canKeep && !state.chosen?.viewer && state.keeps !== (before.keeps && !isAnother))
      services.call('keep', { on: state.keeps }).catch(ignore)
    if (state.earlier === before.earlier) return
    for (const [time, load] of loads)
      if (!state.earlier.some(({ loaded }) => loaded === time) && loads.delete(time)) load.close()
  })

  const pulls = [
    createPull(store, {
      question: (state) => [selectListing(state), state.window, state.opened, selectEarlier(state)],
      ask: (state) => listRows(state, state.window, services.callerOf),
      take: actions.pageArrived,
      fail: warn,
      isPartial: ({ searched }) => searched !== undefined,
    }),
    createPull(store, {
      question: selectSubject,
      ask: (state) => services.callerOf(state.selected?.load)('tree', selectSubject(state)),
      take: (tree) => actions.set({ tree }),
      fail: (note) => actions.set({ tree: { title: '', note, nodes: [] } }),
    }),
  ]
  client.attach(transport)
  return { store, close: () => [client, ...loads.values()].forEach((open) => open.close()) }
}
