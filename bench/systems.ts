// Each system, set up as its docs advise, behind one interface.
import { ActionCreators as Instrument, instrument } from '@redux-devtools/instrument'
import { configureStore, createReducer, type Reducer, type Store, type UnknownAction } from '@reduxjs/toolkit'
import { applyPatches, enablePatches, produceWithPatches, type Patch } from 'immer'
import { clearHistory, createHistoryMiddleware, goTo, withHistory, type HistoryOptions } from 'redux-retrace'
import undoable, { ActionCreators as Undo } from 'redux-undo'
import { createTravels } from 'travels'
import type { Workload } from './workloads'

export interface System {
  edit(payload: unknown): void
  doc(): unknown
  /** Goes to that many steps from the oldest one kept. The bare store cannot. */
  jump?(position: number): void
  /** Drops the history and keeps the state. */
  forget?(): void
  /** Makes an unrecorded change to another slice. */
  disturb?(): void
}

const EDIT = 'doc/edit'
export const TICK = 'ui/tick'
const ui = createReducer({ ticks: 0 }, (builder) => builder.addCase(TICK, (state) => void state.ticks++))

export function reducerOf({ initial, edit, plain }: Workload): Reducer<unknown> {
  if (plain) return (doc = initial, action) => (action.type === EDIT ? edit(doc, action.payload) : doc)
  return createReducer(initial, (builder) =>
    builder.addCase(EDIT, (doc, action: UnknownAction) => edit(doc, action.payload)),
  )
}

function onStore(store: Store, doc = (): unknown => store.getState().doc): System {
  return {
    edit: (payload) => store.dispatch({ type: EDIT, payload }),
    doc,
    disturb: () => store.dispatch({ type: TICK }),
  }
}

export const bareStore = (doc: Reducer<unknown>): Store =>
  configureStore({ reducer: { doc, ui }, devTools: false })

export const historyStore = (doc: Reducer<unknown>, options: HistoryOptions): Store =>
  configureStore({
    reducer: withHistory({ doc, ui }),
    middleware: (getDefault) => getDefault().concat(createHistoryMiddleware(options)),
    devTools: false,
  })

export const BARE = 'bare store'
export const OURS = 'redux-retrace'

export const systems: Record<string, (workload: Workload, limit: number) => System> = {
  [BARE]: (workload) => onStore(bareStore(reducerOf(workload))),

  [OURS](workload, limit) {
    const store = historyStore(reducerOf(workload), { limit, ignore: TICK })
    return {
      ...onStore(store),
      jump: (position) => store.dispatch(goTo({ position })),
      forget: () => store.dispatch(clearHistory()),
    }
  },

  'redux-undo'(workload, limit) {
    // Its limit counts the present as well.
    const options = { limit: limit === Infinity ? undefined : limit + 1 }
    const store = bareStore(undoable(reducerOf(workload), options) as Reducer<unknown>)
    const jump = (position: number): unknown =>
      store.dispatch(Undo.jump(position - store.getState().doc.past.length) as UnknownAction)
    return {
      ...onStore(store, () => store.getState().doc.present),
      jump,
      forget: () => store.dispatch(Undo.clearHistory() as UnknownAction),
      disturb: undefined,
    }
  },

  'Redux DevTools'(workload, limit) {
    const store = configureStore({
      reducer: { doc: reducerOf(workload), ui },
      devTools: false,
      enhancers: (getDefault) =>
        getDefault().concat(instrument(undefined, limit === Infinity ? {} : { maxAge: limit + 1 })),
    })
    const { liftedStore } = store as unknown as { liftedStore: Store }
    return {
      ...onStore(store),
      jump: (position) => liftedStore.dispatch(Instrument.jumpToState(position) as never),
      forget: () => liftedStore.dispatch(Instrument.commit() as never),
      disturb: undefined,
    }
  },

  // A store of its own, with no Redux around it.
  travels({ initial, edit, steps }, limit) {
    const travels = createTravels(initial as object, { maxHistory: Math.min(limit, steps) })
    return {
      edit: (payload) => travels.setState((draft: object) => void edit(draft, payload)),
      doc: () => travels.getState(),
      jump: (position) => travels.go(position),
      forget: () => travels.rebase(),
    }
  },

  'Immer patches'({ initial, edit }, limit) {
    enablePatches()
    const steps: { patches: Patch[]; inverse: Patch[] }[] = []
    let position = 0
    const store = bareStore((doc = initial, action) => {
      if (action.type === 'apply') return applyPatches(doc as object, action.payload as Patch[])
      if (action.type !== EDIT) return doc
      const [next, patches, inverse] = produceWithPatches(doc, (draft) => void edit(draft, action.payload))
      if (steps.push({ patches, inverse }) > limit) steps.shift()
      position = steps.length
      return next
    })
    const jump = (to: number): void => {
      const payload: Patch[] = []
      while (position > to) for (const patch of steps[--position].inverse) payload.push(patch)
      while (position < to) for (const patch of steps[position++].patches) payload.push(patch)
      store.dispatch({ type: 'apply', payload })
    }
    return { ...onStore(store), jump, forget: () => (steps.length = 0), disturb: undefined }
  },
}
