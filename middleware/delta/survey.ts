// What one side of a merge did to the base: what left each container, what entered it, and which of these are the same.
import { isObject } from '../base'
import { placesOf, sourcesOf } from './match'
import { areComparable, nameOf, type Spot } from './spot'
import { rank, type Ranking } from './weave'

export class Survey {
  /** Spots of the base, and of this side, that have no counterpart in the other. */
  readonly left = new Set<Spot>()
  readonly entered = new Set<Spot>()
  /** From the base to this side: the items that changed containers. */
  readonly moves = new Map<Spot, Spot>()
  /** From this side to the base: the containers that changed. */
  readonly origins = new Map<Spot, Spot>()
  private readonly paired = new Set<Spot>()
  private readonly places = new Map<Spot, Int32Array>()
  private readonly rankings = new Map<Spot, Ranking>()

  constructor(
    base: Spot,
    private readonly root: Spot,
  ) {
    this.compare(base, root)
    this.pairObjects()
  }

  /** What has become of a spot of the base. */
  twinOf(base: Spot): Spot | undefined {
    const { parent } = base
    if (!parent) return this.root
    const moved = this.moves.get(base)
    const container = moved ? undefined : this.twinOf(parent)
    if (!container || !areComparable(parent, container)) return moved
    if (container.value === parent.value) return container.child(base.index)
    const index = this.placesIn(parent, container)[base.index]
    return index < 0 ? undefined : container.child(index)
  }

  /** Whether this side has moved an item, even within its list. */
  hasMoved(base: Spot): boolean {
    if (this.moves.has(base)) return true
    const list = base.isInList ? this.twinOf(base)?.parent : undefined
    if (!list || list.value === base.parent!.value) return false
    if (!this.rankings.has(list))
      this.rankings.set(list, rank(sourcesOf(base.parent!, list), base.parent!.contents!.values.length))
    return !!this.rankings.get(list)!.mayHaveMoved[base.index]
  }

  pair(base: Spot, spot: Spot): void {
    this.moves.set(base, spot)
    this.paired.add(base).add(spot)
    forget(base, this.left)
    forget(spot, this.entered)
    this.compare(base, spot)
  }

  private placesIn(base: Spot, container: Spot): Int32Array {
    if (!this.places.has(base))
      this.places.set(base, placesOf(sourcesOf(base, container), base.contents!.values.length))
    return this.places.get(base)!
  }

  private compare(base: Spot, spot: Spot): void {
    if (Object.is(base.value, spot.value)) return
    if (!areComparable(base, spot)) {
      // One value has taken the place of another, which is no item. There may be some inside either.
      this.add(this.left, objectsIn(base))
      this.add(this.entered, objectsIn(spot))
      return
    }
    this.origins.set(spot, base)
    const [old, now] = [base.contents!.values, spot.contents!.values]
    const sources = sourcesOf(base, spot)
    const places = this.placesIn(base, spot)
    for (let index = 0; index < old.length; index++)
      if (places[index] < 0) this.add(this.left, [base.child(index)])
    for (let index = 0; index < now.length; index++) {
      const source = sources[index]
      if (source < 0) this.add(this.entered, [spot.child(index)])
      else if (old[source] !== now[index] && (isObject(old[source]) || isObject(now[index])))
        this.compare(base.child(source), spot.child(index))
    }
  }

  private add(loose: Set<Spot>, spots: Spot[]): void {
    for (const spot of spots) if (!this.paired.has(spot)) loose.add(spot)
  }

  /** Outermost first, so that what is inside a moved item stays with it. */
  private pairObjects(): void {
    const { left, entered } = this
    const opens = (loose: Set<Spot>, spots: Iterable<Spot>): boolean => {
      const { size } = loose
      for (const spot of spots) this.add(loose, objectsIn(spot))
      return loose.size > size
    }
    // A loop over a set also meets what is added during it: `entered` is opened fully, `left` a level at a time.
    while (this.pairLoose() || opens(entered, entered) || opens(left, [...left]));
  }

  private pairLoose(): boolean {
    const { size } = this.moves
    const arrivals = groupBy(this.entered, (spot) => nameOf(spot.itemKey))
    for (const base of arrivals.size > 0 ? [...this.left] : []) {
      const spot = arrivals
        .get(nameOf(base.itemKey))
        ?.find((spot) => this.entered.has(spot) && areAlike(base, spot))
      if (spot && this.left.has(base)) this.pair(base, spot)
    }
    return this.moves.size > size
  }
}

/** Leaves out the spots that have no name. */
export function groupBy(spots: Iterable<Spot>, name: (spot: Spot) => unknown): Map<unknown, Spot[]> {
  const groups = new Map<unknown, Spot[]>()
  for (const spot of spots) {
    const key = name(spot)
    if (key !== undefined && !groups.get(key)?.push(spot)) groups.set(key, [spot])
  }
  return groups
}

function objectsIn(spot: Spot): Spot[] {
  const objects: Spot[] = []
  spot.contents?.values.forEach((value, index) => isObject(value) && objects.push(spot.child(index)))
  return objects
}

function forget(spot: Spot, loose: Set<Spot>): void {
  loose.delete(spot)
  spot.children?.forEach((child) => forget(child, loose))
}

/** Equal keys mean one item only if the two have most of their other fields in common: user 1 is not post 1. */
function areAlike(base: Spot, spot: Spot): boolean {
  if (base.value === spot.value) return true
  if (base.itemKey !== spot.itemKey) return false
  const [old, now] = [base, spot].map(({ contents, value, itemKey }) => {
    const [keys, values] = contents?.keys
      ? [contents.keys, contents.values]
      : [Object.keys(value as object), Object.values(value as object)]
    const own = values.indexOf(itemKey)
    return keys.filter((_, index) => index !== own)
  })
  const shared = old.filter((key) => now.includes(key)).length
  return old.length + now.length === 0 || 4 * shared > old.length + now.length
}
