import type { Listing, Subject } from '../../middleware/devtools/protocol'
import type { ListedRow, RowRef, State } from './state'

/** By default, of the live rows. */
export function selectListing(state: State, load?: number): Listing {
  const { view, stack, filter, payloads, changing, hidden, fold } = state
  const opened = state.opened.filter((row) => row.load === load).map(({ id }) => id)
  return { view, stack, filter, payloads, changing, hidden, fold, opened }
}

export const selectSubject = ({ view, stack, selected, base, tab, ...state }: State): Subject => ({
  view,
  stack,
  row: selected,
  base: selected?.load === undefined ? base : undefined,
  tab,
  toggled: Object.entries(state.toggled[tab] ?? {}).slice(-1000),
  pins: state.pins,
  sorted: state.sorted,
  found: tab === 'state' ? state.search?.found : undefined,
})

/** The loads whose rows are listed above the live ones. A page may hand over its trace and then stay, or return. */
export function selectEarlier({ earlier, chosen, view, summary }: State): number[] {
  if (view !== 'trace' || !summary || summary.trace.file) return []
  return earlier
    .filter(({ identity, loaded }) => identity === chosen?.identity && loaded !== summary.trace.loaded)
    .map(({ loaded }) => loaded)
}

const isFolded = ({ id, run, parts }: ListedRow): boolean => !!parts && run !== undefined && run !== id

/** What to select for a row. */
export const refOf = (row: ListedRow): RowRef => ({
  id: row.id,
  part: row.part,
  run: isFolded(row) ? row.run : undefined,
  load: row.load,
})

/** The step or run that a row opens, or is a part of. */
export const groupOf = ({ id, run, load }: ListedRow): RowRef => ({ id: run ?? id, load })

/** A folded run stands for each of its rows. */
export const standsFor = (row: ListedRow, ref: RowRef | undefined): boolean =>
  !!ref &&
  ref.load === row.load &&
  ref.part === row.part &&
  ref.id <= row.id &&
  ref.id >= (isFolded(row) ? row.run! : row.id)

export const isOpen = (opened: RowRef[], row: ListedRow): boolean =>
  opened.some(({ id, load }) => id === groupOf(row).id && load === row.load)
