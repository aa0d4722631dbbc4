// The rows of a view as the user has narrowed and opened them.
import { messageOf } from './describe'
import { PathFilter, textMatcher } from './filter'
import type { Listing, Row, RowId } from './protocol'
import type { View } from './view'

/** Remembers the last filter's result, so that scrolling does not run it again. */
export class Lister {
  private byPath: PathFilter | undefined
  private last: { key: string; kept: number[] } | undefined

  /** `revision` changes whenever the view may have. */
  list(view: View, listing: Listing, revision: number): Listed {
    const { filter, changing } = listing
    if (!filter && !changing) return new Listed(view, undefined, listing.opened)
    const key = JSON.stringify([{ ...listing, opened: undefined }, revision])
    if (this.last?.key === key) return new Listed(view, this.last.kept, listing.opened)

    let matches: ReturnType<typeof textMatcher>
    try {
      matches = textMatcher(filter)
    } catch (error) {
      return Object.assign(new Listed(view, [], []), { problem: messageOf(error) })
    }
    if (JSON.stringify(changing) !== JSON.stringify(this.byPath?.path))
      this.byPath = changing && new PathFilter(changing)
    const kept: number[] = []
    for (let index = 1; index < view.size; index++) {
      if (filter && !view.hasText(index, matches)) continue
      if (this.byPath?.matches(view.delta(index), () => view.sides(index)) !== false) kept.push(index)
    }
    this.last = { key, kept }
    return new Listed(view, kept, listing.opened)
  }
}

export class Listed {
  readonly total: number
  problem: string | undefined
  /** The open steps, in order: each one's place among the kept rows, and how many rows it adds. */
  private readonly opened: { place: number; parts: number }[]

  constructor(
    private readonly view: View,
    /** The view's rows that are kept; by default all. */
    readonly kept: number[] | undefined,
    opened: number[],
  ) {
    this.opened = [...new Set(opened)]
      .map((id) => view.indexOf(id))
      .filter((index) => this.placeOf(index) >= 0)
      .sort((a, b) => a - b)
      .map((index) => ({ place: this.placeOf(index), parts: view.parts(index) }))
    this.total = this.opened.reduce((total, { parts }) => total + parts, kept?.length ?? view.size)
  }

  at(position: number): Row {
    let part: number | undefined
    for (const { place, parts } of this.opened) {
      if (position <= place) break
      if (position <= place + parts) [position, part] = [place, position - place - 1]
      else position -= parts
    }
    const row = this.view.row(this.kept?.[position] ?? position, part)
    // Lines between rows that are no neighbours would mislead.
    return this.kept ? { ...row, graph: undefined } : row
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

  private placeOf(index: number): number {
    return this.kept ? this.kept.indexOf(index) : index
  }
}
