// Strings and numbers in lists. Most are mere values. One is an item, which can go from list to list, if it is the
// key of an entry in a table, or if the step itself moves it.
import { isObject } from '../base'
import { cellsOf, type Cells } from './cells'
import { keyOf } from './keys'
import { areComparable, nameOf, type Spot } from './spot'
import { groupBy, type Survey } from './survey'
import { get } from './values'

/** How far down from a list's ancestor a table is looked for, as in `entities.cards.byId`, and among how many keys. */
const TABLE_DEPTH = 3
const TABLE_SIBLINGS = 32

const isEntry = (value: unknown): boolean => isObject(value) && !Array.isArray(value)

/** The name under which a table, or a list of objects, has this entry. */
export const entryName = (spot: Spot): unknown =>
  isEntry(spot.value) ? nameOf(spot.isInList ? spot.itemKey : spot.at) : undefined

export class Ids {
  /** The names of the items that went into or out of a table. Their ids do not travel, but follow them. */
  private readonly refiled: Set<unknown>
  private readonly tables = new Map<Spot, Table[]>()
  private readonly names = new Map<object, Set<unknown>>()
  private readonly cells = new Map<Spot, Cells | undefined>()

  constructor(
    private readonly theirs: Survey,
    private readonly mine: Survey,
  ) {
    const moves = [...theirs.moves, ...mine.moves].filter((ends) => ends.some(({ isInList }) => !isInList))
    this.refiled = new Set(moves.map(([base]) => entryName(base)))
    this.pair(mine)
    this.pair(theirs)
  }

  /** The ids that are among these spots, or in a list among them. */
  among(spots: Iterable<Spot>): Spot[] {
    return this.primitivesAmong(spots).filter((spot) => this.tablesOf(spot).length > 0)
  }

  private primitivesAmong(spots: Iterable<Spot>): Spot[] {
    return [...spots].flatMap((spot) => {
      if (isPrimitiveItem(spot)) return [spot]
      const values = spot.contents && !spot.contents.keys ? spot.contents.values : []
      const hasIds =
        values.length > 0 && isPrimitiveItem(spot.child(0)) && this.tablesOf(spot.child(0)).length > 0
      return hasIds
        ? values.map((_, index) => spot.child(index)).filter((id) => isPrimitiveItem(id) && !id.traveller)
        : []
    })
  }

  private pair(side: Survey): void {
    const [left, entered] = [side.left, side.entered].map((spots) => this.primitivesAmong(spots))
    const listOf = ({ parent }: Spot): Spot | undefined =>
      side.origins.get(parent!) ?? (side.left.has(parent!) || side.entered.has(parent!) ? undefined : parent)

    // Where an id comes or goes with its entry, its list is no tuple.
    const entries = new Set([...side.left, ...side.entered].map(entryName).concat([...this.refiled]))
    for (const spot of [...left, ...entered]) {
      const list = entries.has(nameOf(spot.value)) ? listOf(spot) : undefined
      if (list && this.tablesOf(spot, list).length > 0) markAsIds(list)
    }

    const arrivals = groupBy(entered, (spot) => spot.value)
    for (const base of left) {
      if (this.refiled.has(nameOf(base.value))) continue
      const from = listOf(base)
      const isSame = (spot: Spot): boolean => {
        const to = listOf(spot)
        // What is in an object that went, and in another that came, is two copies.
        if (!from && !to) return false
        const tables = this.tablesOf(base, from)
        if (tables.length > 0) return this.tablesOf(spot, to).some((table) => tables.includes(table))
        const isMovedByStep = side === this.mine || this.mine.moves.has(base)
        return isMovedByStep && !!from && !!to && !this.cellsOf(from) && !this.cellsOf(to)
      }
      const candidates = arrivals.get(base.value) ?? []
      const at = candidates.findIndex(isSame)
      if (at < 0) continue
      const [spot] = candidates.splice(at, 1)
      for (const list of [from, listOf(spot)]) if (list) markAsIds(list)
      side.pair(base, spot)
    }
  }

  private cellsOf(list: Spot): Cells | undefined {
    if (!this.cells.has(list)) {
      const [actual, target] = [this.theirs, this.mine].map((side) => {
        const twin = side.twinOf(list)
        return twin && areComparable(list, twin) ? twin : list
      })
      this.cells.set(list, cellsOf([list, actual, target]))
    }
    return this.cells.get(list)
  }

  /** The paths of the nearest tables that have this key. `list` is its list in the base, if that has one. */
  private tablesOf(spot: Spot, list?: Spot): string[] {
    const cells = list && this.cellsOf(list)
    if (cells?.isCertain) return []
    // A point's numbers can be keys by chance, above all of the table that the point is in.
    const keys = (cells ? spot.parent!.contents!.values : [spot.value]).map(nameOf)
    const around = new Set<Spot>()
    for (let outer = spot.parent!.parent; outer; outer = outer.parent) {
      if (cells) around.add(outer)
      const found = this.tablesIn(outer).filter(
        (table) => !around.has(table.spot) && keys.every((key) => this.hasEntry(table.spot, key)),
      )
      if (found.length > 0) return found.map(({ path }) => path)
    }
    return []
  }

  private tablesIn(top: Spot): Table[] {
    const below = (spot: Spot, depth: number): Spot[] => {
      const { keys, values } = spot.contents ?? {}
      if (!values) return []
      if (!keys || keys.length > TABLE_SIBLINGS || depth === 0) return [spot]
      return [
        spot,
        ...values.flatMap((value, index) =>
          typeof value === 'object' ? below(spot.child(index), depth - 1) : [],
        ),
      ]
    }
    if (!this.tables.has(top)) {
      const spots = below(top, TABLE_DEPTH).filter((spot) => spot.contents!.values.some(isEntry))
      this.tables.set(
        top,
        spots.map((spot) => ({ spot, path: spot.path.map(String).join('.') })),
      )
    }
    return this.tables.get(top)!
  }

  private hasEntry({ contents, options }: Spot, name: unknown): boolean {
    const { container, kind, keys, values } = contents!
    if (kind === 'object') return isEntry(get(container, name))
    if (!this.names.has(container)) {
      const names = values.flatMap((value, at) =>
        isEntry(value) ? [nameOf(keys ? keys[at] : keyOf(value, options))] : [],
      )
      this.names.set(container, new Set(names))
    }
    return this.names.get(container)!.has(name)
  }
}

function markAsIds(list: Spot): void {
  list.hasIds = true
  list.mark()
}

interface Table {
  spot: Spot
  path: string
}

const isPrimitiveItem = ({ value, isInList }: Spot): boolean =>
  isInList && (typeof value === 'string' || typeof value === 'number')
