// What the user has chosen, and the latest answers from the page.
import { createSlice, type PayloadAction } from '@reduxjs/toolkit'
import {
  formatPath,
  MAX_LISTED,
  type CallName,
  type Input,
  type Listing,
  type Output,
  type RowId,
  type Subject,
  type Summary,
  type ValuePath,
} from '../../middleware/devtools/protocol'
import type { StoreInfo } from './client'

export type View = Listing['view']
export type Tab = Subject['tab']
export type Call = { [Name in CallName]: { name: Name; input: Input<Name> } }[CallName]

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
  page?: Output<'rows'>
  tree?: Output<'tree'>
  opened: number[]
  selected?: RowId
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
  stack: string
  filter: string
  changing?: ValuePath
  tab: Tab
  toggled: Partial<Record<Tab, Record<string, boolean>>>
  pins: ValuePath[]
  speed: number
  dialog?: Dialog
  notice?: { text: string; isError: boolean }
}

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
  view: 'record',
  stack: 'main',
  filter: '',
  tab: 'diff',
  toggled: {},
  pins: [],
  speed: 1,
}

function choose(state: State): void {
  const { stores, preferred } = state
  const chosen =
    stores.find((store) => store.viewer) ?? stores.find((store) => store.identity === preferred) ?? stores[0]
  if (chosen?.key !== state.chosen?.key)
    Object.assign(state, afresh(state.window.count), { summary: undefined, dialog: undefined })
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
    filtered(state, { payload }: PayloadAction<Partial<Pick<State, 'filter' | 'changing'>>>) {
      Object.assign(state, payload)
      state.window.from = 'end'
    },
    stepToggled(state, { payload: id }: PayloadAction<number>) {
      const others = state.opened.filter((other) => other !== id)
      state.opened = others.length < state.opened.length ? others : [...others, id].slice(-MAX_LISTED)
    },
    nodeToggled(state, { payload: { id, open } }: PayloadAction<{ id: string; open: boolean }>) {
      ;(state.toggled[state.tab] ??= {})[id] = open
    },
    pinToggled(state, { payload: path }: PayloadAction<ValuePath>) {
      const others = state.pins.filter((other) => formatPath(other) !== formatPath(path))
      state.pins = others.length < state.pins.length ? others : [...others, path].slice(-MAX_LISTED)
    },
  },
})

export const warn = (text: string) => actions.set({ notice: { text, isError: true } })

export const selectListing = ({ view, stack, filter, changing, opened }: State): Listing => ({
  view,
  stack,
  filter,
  changing,
  opened,
})

export const selectSubject = ({ view, stack, selected, base, tab, toggled, pins }: State): Subject => ({
  view,
  stack,
  row: selected,
  base,
  tab,
  toggled: Object.entries(toggled[tab] ?? {}).slice(-1000),
  pins,
})

export const isSameRow = (a: RowId | undefined, b: RowId | undefined): boolean =>
  !!a && !!b && a.id === b.id && a.part === b.part
