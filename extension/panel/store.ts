// The panel's own Redux store, kept in step with the chosen store of the page.
import { configureStore, type ThunkAction, type UnknownAction } from '@reduxjs/toolkit'
import { useDispatch, useSelector } from 'react-redux'
import {
  readPaths,
  VERSION,
  type CallName,
  type Input,
  type Output,
  type Transport,
} from '../../middleware/devtools/protocol'
import { Client, Unanswered } from './client'
import { actions, reducer, selectListing, selectSubject, type State } from './state'

/** While the app is busy, the panel rests this many times as long as an answer took, within these bounds in ms. */
const REST = { times: 20, least: 100, most: 500 }

/** What the panel needs from whatever shows it. */
export interface Surroundings {
  transport: Transport
  /** A store of no app, to read files in. */
  viewer: Transport
  /** May throw, as reading `localStorage` does where it is blocked. */
  storage(): Pick<Storage, 'getItem' | 'setItem'>
}

export interface Services {
  /** Calls the chosen store. */
  call<Name extends CallName>(name: Name, input: Input<Name>): Promise<Output<Name>>
  /** Pulls again at once. */
  refresh(): void
  setViewer(open: boolean): void
}

export type Thunk<Result = void> = ThunkAction<Promise<Result>, State, Services, UnknownAction>
export type PanelStore = ReturnType<typeof createPanelStore>['store']
export const usePanel = useSelector.withTypes<State>()
export const usePanelDispatch = useDispatch.withTypes<PanelStore['dispatch']>()

export function createPanelStore({ transport, viewer, storage }: Surroundings) {
  let closeViewer: (() => void) | undefined
  const services: Services = {
    call: (name, input) => client.call(store.getState().chosen?.key ?? '', name, input),
    refresh: () => pulls.forEach((pull) => pull.invalidate(true)),
    setViewer(open) {
      closeViewer?.()
      closeViewer = open ? client.attach(viewer, true) : undefined
    },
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
  })

  /** Keeps one answer fresh, with at most one call under way. */
  function createPull<Name extends 'rows' | 'tree'>(
    name: Name,
    select: (state: State) => Input<Name>,
    take: (output: Output<Name>) => Partial<State>,
    fail: (message: string) => Partial<State>,
  ) {
    let asked = ''
    let isStale = false
    let isBusy = false
    let resting: ReturnType<typeof setTimeout> | undefined
    const sourceOf = ({ chosen, view, stack }: State): string => JSON.stringify([chosen?.key, view, stack])

    async function run(): Promise<void> {
      const state = store.getState()
      if (isBusy || state.chosen?.version !== VERSION) return
      const input = select(state)
      const question = state.chosen.key + JSON.stringify(input)
      if (question === asked && (!isStale || resting)) return
      ;[asked, isStale, isBusy] = [question, false, true]
      const started = performance.now()
      const changes = await services
        .call(name, input)
        .then(take, (error: Error) => (error instanceof Unanswered ? {} : fail(error.message)))
      const rest = Math.min(REST.most, Math.max(REST.least, (performance.now() - started) * REST.times))
      clearTimeout(resting)
      resting = setTimeout(() => ((resting = undefined), run()), rest)
      isBusy = false
      store.dispatch(actions.set(sourceOf(state) === sourceOf(store.getState()) ? changes : {}))
    }
    store.subscribe(run)
    return {
      invalidate(atOnce: boolean) {
        if (atOnce) asked = ''
        isStale = true
        void run()
      },
    }
  }

  // The user's choices outlast a reload, where there is storage to keep them in.
  const remembered = (key: string, value?: string): string | undefined => {
    try {
      if (value !== undefined) storage().setItem(`retrace:${key}`, value)
      return storage().getItem(`retrace:${key}`) ?? undefined
    } catch {
      return undefined
    }
  }
  store.dispatch(actions.storePicked(remembered('store')))
  let last = store.getState()
  store.subscribe(() => {
    const [before, state] = [last, (last = store.getState())]
    const pinsKey = `pins:${state.chosen?.identity}`
    if (state.preferred !== before.preferred) remembered('store', state.preferred)
    // When a stack is removed the main one is shown, whose steps have the same ids.
    if (state.view === 'record' && state.summary?.record.stack !== before.summary?.record.stack)
      store.dispatch(actions.set({ selected: undefined, base: undefined, opened: [] }))
    if (state.chosen?.key !== before.chosen?.key) {
      // An app that the panel no longer shows must not stay in the past.
      if (before.chosen) client.call(before.chosen.key, 'resume', {}).catch(() => {})
      store.dispatch(actions.set({ pins: readPaths(remembered(pinsKey)) ?? [] }))
    } else if (state.chosen && state.pins !== before.pins) remembered(pinsKey, JSON.stringify(state.pins))
  })

  const pulls = [
    createPull(
      'rows',
      (state) => ({ ...selectListing(state), ...state.window }),
      (page) => ({ page, summary: page.summary }),
      (text) => ({ notice: { text, isError: true } }),
    ),
    createPull(
      'tree',
      selectSubject,
      (tree) => ({ tree }),
      (note) => ({ tree: { title: '', note, nodes: [] } }),
    ),
  ]
  client.attach(transport)
  return { store, close: () => client.close() }
}
