// Tells tuples and grids from lists. In a list a value is an item, which may move. In these it fills a cell.
import { keyOf } from './keys'
import { inPlace, matchItems, sourcesOf, type Sources } from './match'
import type { Spot } from './spot'

/** The same container in the base, the actual state and the target. */
export type Trio = readonly [base: Spot, actual: Spot, target: Spot]

type Rows = readonly (readonly unknown[])[]

export interface Cells {
  /** For the actual list and the target's, the cell of the base that each comes from. */
  columns: Sources[]
  /** Without repeated values, they may just as well be items of lists that happen to have one length. */
  isCertain: boolean
}

const SAMPLED_ROWS = 64
const grids = new WeakMap<Spot, Cells | undefined>()

/** `undefined` if the lists are made of items. */
export function cellsOf(trio: Trio): Cells | undefined {
  const [base, actual, target] = trio
  const [old, ...sides] = trio.map(({ contents }) => contents!.values)
  if (actual.contents!.kind !== 'array' || base.hasIds || (base.parent && base.at === 'ids')) return undefined
  const isOneLength = sides.every((side) => side.length === old.length)
  const grid = trio.every(({ isInList }) => isInList) ? gridOf(trio.map(({ parent }) => parent!)) : undefined
  if (!isOneLength && !grid) return undefined
  if ([old, ...sides].some((list) => list.some((item) => keyOf(item, base.options) !== undefined)))
    return undefined

  const cells = grid ?? { columns: sides.map(() => inPlace(old.length)), isCertain: hasRepeats(old) }
  if (cells.isCertain) return cells
  const isReordered = (side: Spot): boolean => {
    const { values } = side.contents!
    const sources = sourcesOf(base, side)
    const moved = values.filter((_, index) => sources[index] >= 0 && sources[index] !== index)
    if (moved.length === 0 || movesOneCell(old, values)) return false
    if (values.length === old.length && !sources.includes(-1)) return true
    // In a grid, in a point or among numbers, one cell can take another's old value by chance.
    return !grid && (typeof moved[0] !== 'number' || (old.length > 2 && moved.length > 1))
  }
  return isReordered(actual) || isReordered(target) ? undefined : cells
}

/** A piece that goes from one blank row to another looks as if the rows had changed places. */
function movesOneCell(old: readonly unknown[], side: readonly unknown[]): boolean {
  if (!isRectangle(old) || !isRectangle(side) || old[0].length < 2) return false
  return old.flatMap((row, at) => row.filter((cell, column) => cell !== side[at][column])).length <= 2
}

const hasRepeats = (values: readonly unknown[]): boolean => new Set(values).size < values.length

const isRectangle = (rows: readonly unknown[]): rows is Rows =>
  rows.length > 0 && rows.every((row) => Array.isArray(row) && row.length === (rows[0] as unknown[]).length)

function gridOf([base, ...sides]: Spot[]): Cells | undefined {
  if (grids.has(base)) return grids.get(base)
  const rowsOf = (spot: Spot): Rows => spot.contents!.values as Rows
  let grid: Cells | undefined
  if (
    [base, ...sides].every((spot) => isRectangle(rowsOf(spot))) &&
    sides.some((side) => rowsOf(side).length > 1)
  ) {
    const columns = sides.map((side) => {
      const [oldWidth, width] = [base, side].map((spot) => rowsOf(spot)[0].length)
      if (width === oldWidth) return inPlace(width)
      const kept = sourcesOf(base, side).flatMap((source, at) =>
        source < 0 ? [] : [[rowsOf(base)[source], rowsOf(side)[at]]],
      )
      const turned = (length: number, version: number): Rows =>
        Array.from({ length }, (_, column) => kept.map((rows) => rows[version][column]))
      return matchItems(turned(oldWidth, 0), turned(width, 1), base.options)
    })
    grid = {
      columns,
      isCertain: [...sides, base].some((spot) => hasRepeats(rowsOf(spot).slice(0, SAMPLED_ROWS).flat())),
    }
  }
  grids.set(base, grid)
  return grid
}
