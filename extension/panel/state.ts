// What the user has chosen, and the latest answers from the page.
import { createSlice, type PayloadAction } from '@reduxjs/toolkit'
import {
  formatPath,
  MAX_LISTED,
  type CallName,
  type Input,
  type Listing,
  type Output,
  type Row,
  type RowId,
  type Subject,
  type Summary,
  type ValuePath,
} from '../../middleware/devtools/protocol'
import type { StoreInfo } from './client'

export type View = Listing['view']
export type Tab = Subject['tab']
export type Call = { [Name in CallName]: { name: Name; input: Input<Name> } }[CallName]

/** `load` is the time of an earlier page load that the row is from. */
export type RowRef = RowId & { load?: number }
export type ListedRow = Row & RowRef
export type Page = Omit<Output<'rows'>, 'rows'> & { rows: ListedRow[] }

export interface Search {
  found: ValuePath[]
  status: 'running' | 'stopped' | 'done'
  problem?: string
}

/** A store, in one load of its page. */
interface PageLoad {
  identity: string
  loaded: number
}

export interface Choice extends StoreInfo {
  /** The same after a reload. */
  identity: string
  /** Counts from 1 among stores that are otherwise alike. */
  copy: number
}

export type Dialog =
  | { kind: 'dispatch' | 'test' }
  | { kind: 'confirm'; title: string; text: string; items?: string[]; verb: string; call: Call }

/** What belongs to one listing, and starts afresh with another. */
interface Listed {
  window: Pick<Input<'rows'>, 'from' | 'count'>
  page?: Page
  tree?: Output<'tree'>
  opened: RowRef[]
  selected?: RowRef
  base?: number
  /** A row to scroll to. Each request is a new object. */
  reveal?: { index: number }
  playing: boolean
}

export interface State extends Listed {
  stores: Choice[]
  /** Whether any frame can be reached, and whether one ever had a store. */
  linked: boolean
  hadStore: boolean
  preferred?: string
  chosen?: Choice
  summary?: Summary
  view: View
  preferredView?: View
  /** The store for which the view was last decided. */
  viewFor?: string
  stack: string
  filter: string
  payloads: boolean
  fold: boolean
  hidden: string[]
  changing?: ValuePath
  tab: Tab
  toggled: Partial<Record<Tab, Record<string, boolean>>>
  pins: ValuePath[]
  sorted: boolean
  /** What is looked for in State, and the node to scroll to. */
  query: string
  search?: Search
  sought?: string
  /** The text in the Dispatch dialog. */
  typed: string
  /** Whether rows can be kept across page loads, whether they are, and the loads whose rows have been. */
  canKeep: boolean
  keeps: boolean
  earlier: PageLoad[]
  /** The load that was last shown, and the one before it, each with its number of rows. */
  seen?: PageLoad & { rows: number }
  ended?: PageLoad & { rows: number }
  declinesKeeping: boolean
  speed: number
  dialog?: Dialog
  notice?: { text: string; isError: boolean }
}

const MAX_EARLIER = 5
const BLANK_ACTION = "{ type: '' }"

const afresh = (count: number): Listed => ({
  window: { from: 'end', count },
  page: undefined,
  tree: undefined,
  opened: [],
  selected: undefined,
  base: undefined,
  reveal: undefined,
  playing: false,
})

const initialState: State = {
  ...afresh(60),
  stores: [],
  linked: false,
  hadStore: false,
  view: 'trace',
  stack: 'main',
  filter: '',
  payloads: false,
  fold: false,
  hidden: [],
  tab: 'diff',
  toggled: {},
  pins: [],
  sorted: false,
  query: '',
  typed: BLANK_ACTION,
  canKeep: false,
  keeps: false,
  earlier: [],
  declinesKeeping: false,
  speed: 1,
}

function choose(state: State): void {
  const { stores, preferred } = state
  const chosen =
    stores.find((store) => store.viewer) ?? stores.find((store) => store.identity === preferred) ?? stores[0]
  if (chosen?.key !== state.chosen?.key)
    Object.assign(state, afresh(state.window.count), {
      summary: undefined,
      dialog: undefined,
      typed: BLANK_ACTION,
    })
  state.chosen = chosen
}

function identify(stores: StoreInfo[]): Choice[] {
  const seen = new Map<string, number>()
  return [...stores]
    .sort((a, b) => Number(a.frame !== undefined) - Number(b.frame !== undefined))
    .map((store) => {
      const name = JSON.stringify([store.origin, store.frame, store.name])
      const copy = (seen.get(name) ?? 0) + 1
      seen.set(name, copy)
      return { ...store, identity: `${name}${copy}`, copy }
    })
}

/** Only the last so many are kept. */
function toggled<Item>(items: Item[], item: Item, keyOf: (item: Item) => string): Item[] {
  const others = items.filter((other) => keyOf(other) !== keyOf(item))
  return others.length < items.length ? others : [...others, item].slice(-MAX_LISTED)
}

function noteLoad(state: State, { loaded, length, file }: Summary['trace']): void {
  const { seen, chosen } = state
  if (!chosen || file || loaded === undefined) return
  if (seen?.identity !== chosen.identity) state.ended = undefined
  else if (seen.loaded !== loaded) state.ended = seen
  state.seen = { identity: chosen.identity, loaded, rows: length }
}

function keepLoads(state: State, loads: PageLoad[]): void {
  const load = state.selected?.load
  state.earlier = loads.slice(-MAX_EARLIER)
  if (load !== undefined && !state.earlier.some(({ loaded }) => loaded === load)) state.selected = undefined
}

export const { reducer, actions } = createSlice({
  name: 'panel',
  initialState,
  reducers: {
    set: (state, { payload }: PayloadAction<Partial<State>>) => ({ ...state, ...payload }),
    storesFound(state, { payload }: PayloadAction<{ stores: StoreInfo[]; linked: boolean }>) {
      state.linked = payload.linked
      state.hadStore ||= payload.stores.some((store) => !store.viewer)
      state.stores = identify(payload.stores)
      choose(state)
    },
    storePicked(state, { payload: identity }: PayloadAction<string | undefined>) {
      state.preferred = identity
      choose(state)
    },
    sourcePicked: (state, { payload }: PayloadAction<{ view?: View; stack?: string }>) => ({
      ...state,
      ...afresh(state.window.count),
      ...payload,
    }),
    viewPicked: (state, { payload: view }: PayloadAction<View>) => ({
      ...state,
      ...afresh(state.window.count),
      view,
      preferredView: view,
    }),
    pageArrived(state, { payload: page }: PayloadAction<Page>) {
      const { summary } = page
      const { chosen, view, preferredView } = state
      if (state.viewFor !== chosen?.identity && !chosen?.viewer) {
        state.viewFor = chosen?.identity
        const wanted = preferredView ?? (summary.record.length > 0 ? 'record' : 'trace')
        state.view = summary.stacks.length > 0 ? wanted : 'trace'
        if (state.view !== view) return
      }
      // When a stack is removed the main one is shown, whose steps have the same ids.
      if (view === 'record' && summary.record.stack !== state.summary?.record.stack)
        Object.assign(state, { selected: undefined, base: undefined, opened: [] })
      noteLoad(state, summary.trace)
      Object.assign(state, { page, summary })
    },
    filtered(
      state,
      {
        payload,
      }: PayloadAction<Partial<Pick<State, 'filter' | 'changing' | 'payloads' | 'fold' | 'hidden'>>>,
    ) {
      Object.assign(state, payload)
      state.window.from = 'end'
    },
    typeToggled(state, { payload: type }: PayloadAction<string>) {
      state.hidden = toggled(state.hidden, type, String)
    },
    groupToggled(state, { payload: group }: PayloadAction<RowRef>) {
      state.opened = toggled(state.opened, group, ({ id, load }) => `${id} ${load}`)
    },
    keepToggled(state) {
      state.keeps = !state.keeps
      state.ended = undefined
      keepLoads(state, [])
    },
    traceCleared: (state) => ({ ...state, ...afresh(state.window.count), earlier: [], ended: undefined }),
    loadKept(state, { payload: load }: PayloadAction<PageLoad>) {
      keepLoads(state, [...state.earlier.filter(({ loaded }) => loaded !== load.loaded), load])
    },
    nodeSought(state, { payload: { tab, way } }: PayloadAction<{ tab: Tab; way: string[] }>) {
      Object.assign(state, { tab, query: '', search: undefined, sought: way.at(-1) })
      for (const id of way) (state.toggled[tab] ??= {})[id] = true
    },
    nodeToggled(state, { payload: { id, open } }: PayloadAction<{ id: string; open: boolean }>) {
      ;(state.toggled[state.tab] ??= {})[id] = open
    },
    pinToggled(state, { payload: path }: PayloadAction<ValuePath>) {
      state.pins = toggled(state.pins, path, formatPath)
    },
  },
})

export const warn = (text: string) => actions.set({ notice: { text, isError: true } })
