// Lists and rebuilds containers, for a comparison.
import { buildKeyed, buildList, get, isList, itemsOf, keysOf, kindOf, NONE } from '../delta'

export type Row = readonly unknown[]

const WIDE = 100
const HUGE = 16_000
const MAX_ROWS = 16

/** May stop early. A test that only meets objects compiles to less than `Object.is`, which tells 0 from -0. */
export function skipIdentical(a: Row, b: Row, index: number, limit: number): number {
  const end = Math.min(a.length, b.length, limit)
  if (typeof a[index] === 'object') while (index < end && a[index] === b[index] && a[index]) index++
  else while (index < end && Object.is(a[index], b[index])) index++
  return index
}

/** The items of a list, or else the keys. */
export function rowOf(container: object, rows: Map<object, Row> | undefined, isBase: boolean): Row {
  const known = rows?.get(container)
  if (known) return (isBase && rows!.delete(container), known)
  const kind = kindOf(container)
  let row = isList(kind) ? itemsOf(container) : keysOf(container)
  // A frozen array is several times slower to read than to copy, until the copy needs memory pages of its own.
  if (row === container && row.length < HUGE) row = [...row]
  if (rows && !isBase && row.length > WIDE && (kind === 'object' || kind === 'array')) {
    if (rows.size >= MAX_ROWS) rows.clear()
    rows.set(container, row)
  }
  return row
}

export function renameKeys(container: object, from: unknown[], to: unknown[]): object {
  const [names, sources] = [new Map<unknown, unknown>(), new Map<unknown, unknown>()]
  from.forEach((key, index) => (names.set(key, to[index]), sources.set(to[index], key)))
  const keys = keysOf(container).map((key) => names.get(key) ?? key)
  return buildKeyed(container, keys, (key) => get(container, sources.get(key) ?? key))
}

export function rebuild(container: object, keys: Row, changes?: Map<unknown, unknown>): object {
  const valueOf = (key: unknown): unknown => (changes?.has(key) ? changes.get(key) : get(container, key))
  return buildKeyed(
    container,
    keys.filter((key) => valueOf(key) !== NONE),
    valueOf,
  )
}

/** A list with some other items. It takes over the row of the old one, if `rows` has that. */
export function rebuildList(
  list: object,
  row: Row,
  changes: Map<number, unknown>,
  rows?: Map<object, Row>,
): object {
  const isKept = row !== list && rows?.delete(list)
  const items = isKept ? (row as unknown[]) : [...row]
  for (const [index, item] of changes) items[index] = item
  const built = buildList(list, isKept ? items.slice() : items)
  if (isKept) rows!.set(built, items)
  return built
}
