// The rows of a view as the user has narrowed and opened them.
import { messageOf } from './describe'
import { PathFilter, TextFilter } from './filter'
import type { Listing, Output, Row, RowId } from './protocol'
import type { View } from './view'

/** The rows that pass the filters; by default all. `searched` is there until all have been looked at. */
type Kept = Pick<Output<'rows'>, 'problem' | 'searched'> & { rows?: number[] }
/** For each row of a run that is listed. */
type Runs = Map<number, Partial<Row>>

/** Remembers the last filter's result, so that scrolling does not run it again. */
export class Lister {
  private byText: TextFilter | undefined
  private byPath: PathFilter | undefined
  private last: { question: string; revision: number; kept: Kept; listed: Listed } | undefined

  /** `revision` changes whenever the view may have. */
  list(view: View, listing: Listing, revision: number): Listed {
    const question = JSON.stringify({ ...listing, opened: undefined })
    const last = this.last?.question === question ? this.last : undefined
    const isKnown = last?.revision === revision && last.kept.searched === undefined
    const kept = isKnown ? last.kept : this.narrow(view, listing)
    const listed = new Listed(view, kept, listing, last?.listed)
    this.last = { question, revision, kept, listed }
    return listed
  }

  private narrow(view: View, { filter, payloads = false, changing, hidden = [] }: Listing): Kept {
    const types = view.traits && hidden.length > 0 ? new Set(hidden) : undefined
    if (!filter && !changing && !types && !view.isUnlisted) return {}
    try {
      if (this.byText?.text !== filter || this.byText.payloads !== payloads)
        this.byText = new TextFilter(filter, payloads)
    } catch (error) {
      return { rows: [], problem: messageOf(error) }
    }
    if (JSON.stringify(changing) !== JSON.stringify(this.byPath?.path))
      this.byPath = changing && new PathFilter(changing)

    this.byText.startSlice()
    const rows = filter || changing ? [] : [0]
    for (let index = 1; index < view.size; index++) {
      if (view.isUnlisted?.(index) || types?.has(view.traits!(index).type)) continue
      const matches = !filter || this.byText.matches(view, index)
      if (matches === undefined) return { rows, searched: index / view.size }
      if (matches && this.byPath?.matches(view.delta(index), () => view.sides(index)) !== false)
        rows.push(index)
    }
    return { rows }
  }
}

/** Leaves only the last row of each run, unless the run is open. */
function fold(view: View, kept: number[], opened: number[], runs: Runs): number[] {
  const kindAt = (place: number) => (kept[place] > 0 ? view.traits!(kept[place]).kind : undefined)
  const rows: number[] = []
  for (let start = 0, end = 1; start < kept.length; start = end++) {
    while (kindAt(end) !== undefined && kindAt(end) === kindAt(start)) end++
    const [first, last, parts] = [kept[start], kept[end - 1], end - start]
    const run = view.dropped + first
    if (parts === 1) rows.push(first)
    else if (opened.includes(run)) {
      for (const index of kept.slice(start, end)) {
        rows.push(index)
        runs.set(index, { run, parts: index === first ? parts : undefined })
      }
    } else {
      rows.push(last)
      runs.set(last, {
        run,
        parts,
        ...(first <= view.current && view.current <= last && { place: 'current' }),
      })
    }
  }
  return rows
}

export class Listed {
  readonly total: number
  /** How many of its rows the limit has taken from the top. */
  readonly dropped: number
  /** The view's rows that are listed; by default all. */
  private readonly rows: number[] | undefined
  private readonly runs: Runs = new Map()
  private readonly droppedFromView: number
  /** The open steps, in order: each one's place among the listed rows, and how many rows it adds. */
  private readonly opened: { place: number; parts: number }[]

  /** `before` is the same listing, as it last was. */
  constructor(
    private readonly view: View,
    readonly kept: Kept,
    { opened, fold: folds }: Listing,
    before?: Listed,
  ) {
    const all = () => kept.rows ?? Array.from({ length: view.size }, (_, index) => index)
    this.rows = folds && view.traits ? fold(view, all(), opened, this.runs) : kept.rows
    this.droppedFromView = view.dropped
    this.dropped = this.rows ? (before?.droppedBy(view) ?? 0) : view.dropped
    this.opened = [...new Set(opened)]
      .map((id) => view.indexOf(id))
      .filter((index) => this.placeOf(index) >= 0)
      .sort((a, b) => a - b)
      .map((index) => ({ place: this.placeOf(index), parts: view.parts(index) }))
    this.total = this.opened.reduce((total, { parts }) => total + parts, this.rows?.length ?? view.size)
  }

  at(position: number): Row {
    let part: number | undefined
    for (const { place, parts } of this.opened) {
      if (position <= place) break
      if (position <= place + parts) [position, part] = [place, position - place - 1]
      else position -= parts
    }
    const index = this.rows?.[position] ?? position
    const row = this.view.row(index, part)
    // Lines between rows that are no neighbours would mislead.
    return this.rows ? { ...row, ...this.runs.get(index), graph: undefined } : row
  }

  /** By default, that of the row that the app is at. */
  positionOf(row: RowId | undefined): number | undefined {
    const at = this.placeOf(row ? this.view.indexOf(row.id) : this.view.current)
    if (at < 0) return undefined
    const own = row?.part === undefined ? 0 : row.part + 1
    return this.opened.reduce(
      (sum, { place, parts }) => sum + (place < at ? parts : place === at ? Math.min(own, parts) : 0),
      at,
    )
  }

  /** The rows that the scrubber stops at, if not at all of them: the start, and those of the line that are kept. */
  stops(): number[] | undefined {
    const { view, kept } = this
    return kept.rows && [0, ...kept.rows.filter((index) => index > 0 && view.isOnLine?.(index) !== false)]
  }

  /** All that a reply says of the listing as a whole. */
  about(): Omit<Output<'rows'>, 'summary' | 'from' | 'rows'> {
    const { view, total, dropped, kept } = this
    const stops = this.stops()
    const position = stops?.findLastIndex((index) => index <= view.current) ?? 0
    return {
      total,
      dropped,
      lanes: view.lanes,
      problem: kept.problem,
      searched: kept.searched,
      stops: stops && { position, length: stops.length - 1, between: stops[position] !== view.current },
    }
  }

  private droppedBy(view: View): number {
    const gone = view.dropped - this.droppedFromView
    return (
      this.dropped + (gone > 0 ? (this.rows?.filter((index) => index > 0 && index <= gone).length ?? 0) : 0)
    )
  }

  /** A row of a folded run is where the run is. */
  private placeOf(index: number): number {
    if (!this.rows) return index
    const place = this.rows.findIndex((other) => other >= index)
    const run = this.runs.get(this.rows[place])?.run
    const isInRun = run !== undefined && this.view.dropped + index >= run
    return this.rows[place] === index || isInRun ? place : -1
  }
}
