// Where they made the very change that a step would, the two states agree, and nothing in them shows any more that
// the value is theirs. A hold remembers it for the steps further on.
import { keyOf } from './keys'
import { nameOf, type Spot } from './spot'
import type { Delta, DeltaOptions, Entry } from './types'

export interface Hold {
  /** An item of a list is named by its key, by itself if it is a primitive, or else by `[index]`. */
  path: unknown[]
  /** Only which container it is in is theirs. */
  isPlace?: boolean
}

const itemName = (item: unknown, options: DeltaOptions): unknown =>
  nameOf(typeof item === 'object' ? keyOf(item, options) : item)

function pathOf(spot: Spot, isCell = false): unknown[] {
  if (!spot.parent) return []
  const name = !spot.isInList
    ? nameOf(spot.at)
    : ((isCell ? undefined : itemName(spot.value, spot.options)) ?? [spot.index])
  return [...pathOf(spot.parent), name]
}

export const holdOnPlace = (spot: Spot): Hold => ({ path: pathOf(spot), isPlace: true })

/** On a value that both sides changed, added or removed. An item with no name cannot be found again. */
export function holdsOn(base: Spot | undefined, target: Spot | undefined): Hold[] {
  const spot = (target ?? base)!
  const isChange = !!base && !!target
  if (!isChange && spot.isInList && itemName(spot.value, spot.options) === undefined) return []
  return [{ path: pathOf(spot, isChange) }]
}

export function markHeld(root: Spot, holds: readonly Hold[]): void {
  const indexes = new Map<Spot, Map<unknown, number>>()
  const childOf = (spot: Spot | undefined, name: unknown): Spot | undefined => {
    if (!spot?.contents) return undefined
    const { keys, values } = spot.contents
    if (!indexes.has(spot)) {
      const names = keys?.map(nameOf) ?? values.map((item) => itemName(item, spot.options))
      indexes.set(spot, new Map(names.map((one, index) => [one, index])))
    }
    const index = !keys && Array.isArray(name) ? (name[0] as number) : indexes.get(spot)!.get(nameOf(name))
    return index !== undefined && index < values.length ? spot.child(index) : undefined
  }
  for (const { path, isPlace } of holds) {
    const spot = path.reduce(childOf, root)
    if (!spot) continue
    spot[isPlace ? 'isPlaceHeld' : 'isHeld'] = true
    spot.mark()
  }
}

/** False if the delta certainly leaves a held path alone. */
export function reaches(delta: Delta, path: readonly unknown[], options: DeltaOptions, depth = 0): boolean {
  const name = nameOf(path[depth])
  if (depth === path.length || delta.kind === 'swap') return true
  switch (delta.kind) {
    case 'chain':
      return delta.deltas.some((part) => reaches(part, path, options, depth))
    case 'coded':
      return reaches(delta.delta, path, options, depth)
    case 'key':
    case 'item':
      return (
        (delta.kind === 'item' || nameOf(delta.key) === name) &&
        reaches(delta.delta, path, options, depth + 1)
      )
    case 'entries':
    case 'items': {
      const partName = (part: unknown): unknown =>
        delta.kind === 'items' ? itemName(part, options) : nameOf((part as Entry)[0])
      return (
        Array.isArray(name) || [...delta.removed, ...delta.inserted].some((part) => partName(part) === name)
      )
    }
    default:
      return Array.isArray(name)
  }
}
