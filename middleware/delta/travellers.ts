// Decides where each item ends up that either side took to another container, and what must stay for the sake of others.
import { entryName, Ids } from './ids'
import { nameOf, type Spot, type Traveller } from './spot'
import { Survey } from './survey'

export class Travellers {
  readonly all: Traveller[] = []
  /** Those that both sides put somewhere, or one side moved and the other removed. */
  readonly contested = new Set<Traveller>()
  /** Those that both sides took to the same container. */
  readonly agreed: Traveller[] = []
  private readonly theirs: Survey
  private readonly mine: Survey
  private readonly ids: Ids

  constructor(base: Spot, actual: Spot, target: Spot, overwrites: boolean) {
    this.theirs = new Survey(base, actual)
    this.mine = new Survey(base, target)
    this.ids = new Ids(this.theirs, this.mine)
    for (const spot of new Set([...this.theirs.moves.keys(), ...this.mine.moves.keys()]))
      this.place(spot, overwrites)
    this.pin()
  }

  /** Leaves where they are the items that the step would put into something that is gone, or into themselves. */
  recall(stranded: Traveller[]): void {
    for (const traveller of stranded) {
      traveller.place = traveller.actual
      this.contested.add(traveller)
    }
    this.pin()
  }

  private place(base: Spot, overwrites: boolean): void {
    const { theirs, mine } = this
    const [actual, target] = [theirs.twinOf(base), mine.twinOf(base)]
    const traveller: Traveller = { base, actual, target, place: actual }
    this.all.push(traveller)
    for (const spot of [base, actual, target]) {
      if (spot) spot.traveller = traveller
      spot?.mark()
    }

    const container = actual && theirs.origins.get(actual.parent!)
    if (!actual || !target) this.contested.add(traveller)
    else if (!mine.hasMoved(base)) return
    else if (container && container === mine.origins.get(target.parent!)) this.agreed.push(traveller)
    else {
      const isContested = base.isPlaceHeld || theirs.hasMoved(base)
      if (isContested) this.contested.add(traveller)
      if (overwrites || !isContested) traveller.place = target
    }
  }

  /** The step does not remove what they have put an item into. An entry and its id stay, or stay away, together. */
  private pin(): void {
    const { theirs, mine, ids } = this
    for (const spot of theirs.entered) if (spot.itemKey !== undefined) pin(spot.parent)
    const entries = new Set([...theirs.entered].map(entryName))
    for (const id of ids.among(theirs.entered)) if (entries.has(nameOf(id.value))) pin(id.parent)
    for (const { actual, target, place } of this.all) if (target && place === actual) pin(actual?.parent)

    for (const side of [theirs, mine]) this.dropIds(side)
    const refused = this.all.filter(
      ({ base, actual, place }) => mine.moves.has(base) && place === actual && !theirs.moves.has(base),
    )
    const kept = new Set(refused.map(({ base }) => entryName(base)))
    const stays = (spot: Spot): boolean =>
      spot.isHeld ||
      kept.has(nameOf(spot.value)) ||
      !!theirs.twinOf(spot)?.isPinned ||
      (mine.left.has(spot.parent!) && stays(spot.parent!))
    spread([...mine.left, ...ids.among(mine.left)], stays, (spot) => pin(theirs.twinOf(spot)))
    spread(
      [...mine.entered, ...ids.among(mine.entered)],
      (spot) => spot.isHeld,
      (spot) => {
        spot.isHeld = true
        spot.mark()
      },
    )
  }

  /** An id that came with an item into a table goes if the item does not end up there. */
  private dropIds(side: Survey): void {
    const gone = new Set<unknown>()
    for (const [base, spot] of side.moves) {
      const { place, target } = base.traveller!
      const isThere = place === spot || this.agreed.includes(base.traveller!)
      if (!spot.isInList && !(isThere && (target || spot.isPinned))) gone.add(entryName(spot))
    }
    for (const id of gone.size > 0 ? this.ids.among(side.entered) : []) {
      if (!gone.has(nameOf(id.value))) continue
      id.traveller = { base: id, actual: undefined, target: undefined, place: undefined }
      id.mark()
    }
  }
}

function pin(spot: Spot | undefined): void {
  if (!spot || spot.isPinned) return
  spot.isPinned = true
  spot.mark()
  if (!spot.traveller || spot.traveller.place === spot) pin(spot.parent)
}

/** Does `make` to each entry and id that has the same name as one that `has` it already. */
function spread(spots: Spot[], has: (spot: Spot) => boolean, make: (spot: Spot) => void): void {
  const nameFor = (spot: Spot): unknown => entryName(spot) ?? (spot.isInList ? nameOf(spot.value) : undefined)
  const names = new Set<unknown>()
  for (let size = -1; size < names.size;) {
    size = names.size
    for (const spot of spots) if (has(spot)) names.add(nameFor(spot))
    names.delete(undefined)
    for (const spot of spots) if (names.has(nameFor(spot))) make(spot)
  }
}
