// The three-way merge, which lets their changes survive a step's. It makes in the actual state the changes that
// lead from the base to the target.
//
// Containers are merged part by part. Where the two sides meet, an item may be one that went elsewhere; then the
// travellers are looked for, each is given its one place, and the merge is made again.
import type { Trio } from './cells'
import { closed } from './codecs'
import { diff } from './diff'
import { holdOnPlace, holdsOn, markHeld, type Hold } from './holds'
import { lineUp } from './lineup'
import { mergeProse } from './prose'
import { areComparable, isProse, Spot, type Traveller } from './spot'
import { Survey } from './survey'
import { Travellers } from './travellers'
import type { DeltaOptions } from './types'
import { buildKeyed, buildList, kindOf, sameItems, updateKeyed } from './values'

export interface Merged {
  state: unknown
  /** The paths where both sides changed something, in the actual state. */
  conflicts: unknown[][]
  /** The holds that were given, and those that this merge adds. */
  holds: readonly Hold[]
}

/**
 * Where both changed one value, the actual one stands, except that an object which the target removes goes with
 * their edits. Either way its path is added to `conflicts`. Nothing is mutated, and what the target did not change
 * keeps its identity.
 */
export function merge(
  base: unknown,
  actual: unknown,
  target: unknown,
  options: DeltaOptions = {},
  conflicts: unknown[][] = [],
): unknown {
  if (Object.is(base, target) || Object.is(actual, target)) return actual
  if (Object.is(base, actual)) return target
  const merged = mergeVersions([base, actual, target], options, false, [])
  for (const path of merged.conflicts) conflicts.push(path)
  return merged.state
}

/** The same for a step that is taken back or made again, which follows the option `conflicts`. */
export function mergeStep(
  base: unknown,
  actual: unknown,
  target: unknown,
  options: DeltaOptions,
  holds: readonly Hold[] = [],
): Merged {
  const merged = mergeVersions([base, actual, target], options, options.conflicts === 'overwrite', holds)
  if (options.conflicts !== 'leave' || merged.conflicts.length === 0) return merged
  // What the step would have taken out stays, so a step further on must not put it in again.
  const [from, to] = Spot.roots([base, target], options)
  const { left } = new Survey(from, to)
  const kept = [...left].flatMap((spot) => holdsOn(spot, undefined))
  return { state: actual, conflicts: merged.conflicts, holds: merged.holds.concat(kept) }
}

function mergeVersions(
  versions: unknown[],
  options: DeltaOptions,
  overwrites: boolean,
  holds: readonly Hold[],
): Merged {
  const [base, actual, target] = Spot.roots(versions, options)
  markHeld(base, holds)
  markHeld(target, holds)
  let pass = new Pass([base, actual, target], overwrites)
  if (pass.hasMet || holds.some(({ isPlace }) => isPlace)) {
    const travellers = new Travellers(base, actual, target, overwrites)
    for (let isDue = base.isMarked || actual.isMarked; isDue;) {
      pass = new Pass([base, actual, target], overwrites)
      const { arrived } = pass
      const stranded = travellers.all.filter(
        (one) => one.place && one.place === one.target && !arrived.has(one),
      )
      isDue = stranded.length > 0
      if (isDue) travellers.recall(stranded)
    }
    for (const one of travellers.contested) pass.conflicts.push((one.actual ?? one.base).path)
    for (const one of travellers.agreed) pass.holds.push(holdOnPlace(one.target!))
  }
  return { state: pass.state, conflicts: pass.conflicts, holds: holds.concat(pass.holds) }
}

/** What a part comes to if it is not in the result. A hole in an array is a value. */
const GONE = Symbol()
const valueOf = (spot: Spot | undefined): unknown => (spot ? spot.value : GONE)

/** One walk through the three versions. */
class Pass {
  readonly state: unknown
  readonly conflicts: unknown[][] = []
  readonly holds: Hold[] = []
  readonly arrived = new Set<Traveller>()
  /** Whether both sides did something to one value that may be, or hold, an item. */
  hasMet = false

  constructor(
    roots: Trio,
    private readonly overwrites: boolean,
  ) {
    this.state = this.merge(...roots)
  }

  /** `within` is the actual container, which gives a path to what the actual state does not have. */
  private merge(
    base: Spot | undefined,
    actual: Spot | undefined,
    target: Spot | undefined,
    within?: Spot,
  ): unknown {
    if (!base?.isMarked && !actual?.isMarked && !target?.isMarked) {
      if (Object.is(valueOf(base), valueOf(target))) return valueOf(actual)
      if (Object.is(valueOf(base), valueOf(actual))) return valueOf(target)
    }
    if (base && actual && target && areComparable(base, actual) && areComparable(base, target))
      return this.mergeContainers([base, actual, target])
    if (areEqual(base, target)) return this.copy(actual)

    // Even a step that overwrites does not bring back what they deleted, or what is there already.
    const isHeld = base ? base.isHeld && !this.overwrites : target!.isHeld
    const isKept = !!actual?.isPinned && !target?.contents
    if (!isHeld && !isKept && (areEqual(base, actual) || fillsShell(base, actual, target)))
      return this.copy(target)

    this.hasMet ||= [base, actual, target].some((spot) => !spot || spot.contents)
    const path = actual ? actual.path : [...within!.path, (base ?? target)!.at]
    const texts = [base, actual, target].map(valueOf)
    if (texts.every((text) => typeof text === 'string') && isProse(path, actual!.options)) {
      const { text, hasConflict } = mergeProse(texts[0], texts[1], texts[2], this.overwrites)
      if (hasConflict) this.conflicts.push(path)
      return text
    }
    if (areEqual(actual, target)) {
      this.holds.push(...holdsOn(base, target))
      return this.copy(actual)
    }
    this.conflicts.push(path)
    if (isKept && base) this.holds.push(...holdsOn(base, undefined))
    return this.copy(!isHeld && !isKept && this.prevails(base, actual, target) ? target : actual)
  }

  /** Whether the step's side of a conflict stands. */
  private prevails(base: Spot | undefined, actual: Spot | undefined, target: Spot | undefined): boolean {
    const isDeleted = !actual || (!!base?.contents && (actual.value ?? null) === null)
    if (isDeleted || this.overwrites) return !isDeleted
    // An entity of any sort leaves together with its id.
    if (!target && actual.parent?.parent && actual.parent.at === 'entities') return true
    // An item with no key that they seem to have edited may be one of their own, in its place.
    if (!target && actual.isInList && actual.itemKey === undefined) return false
    return !!base && areComparable(base, actual) && !target?.contents
  }

  private mergeContainers(trio: Trio): unknown {
    const [base, actual, target] = trio
    const { order, inActual, inTarget, clashes, isInDoubt } = lineUp(trio, this.overwrites)
    const [old, now, wanted] = trio.map(({ contents }) => contents!)
    const isMarked = trio.some((spot) => spot.isMarked)
    this.hasMet ||= isInDoubt || clashes.length > 0
    for (const token of clashes)
      this.conflicts.push([...actual.path, inActual[token] < 0 ? token : inActual[token]])

    const partOf = (token: number): unknown => {
      const [from, at, to] = [token < old.values.length ? token : -1, inActual[token], inTarget[token]]
      // Most parts are the same in all three, and need no spots.
      const isUntouched = from >= 0 && at >= 0 && to >= 0 && Object.is(old.values[from], wanted.values[to])
      if (
        isUntouched &&
        !(isMarked && (base.hasMarked(from) || actual.hasMarked(at) || target.hasMarked(to)))
      )
        return now.values[at]
      const spots = [from, at, to].map((index, version) =>
        index < 0 ? undefined : trio[version].child(index),
      )
      const traveller = spots.find((spot) => spot?.traveller)?.traveller
      if (!traveller) return this.merge(spots[0], spots[1], spots[2], actual)
      return traveller.place && spots.includes(traveller.place) ? this.arrive(traveller) : GONE
    }
    const keys: unknown[] = []
    const values: unknown[] = []
    for (const token of order) {
      const value = partOf(token)
      if (value === GONE) continue
      values.push(value)
      if (now.keys) keys.push(inActual[token] < 0 ? wanted.keys![inTarget[token]] : now.keys[inActual[token]])
    }
    // What both removed is not in the order, but that they agree must be noted.
    for (let token = 0; token < old.values.length; token++)
      if (inActual[token] < 0 && inTarget[token] < 0) partOf(token)
    return rebuild(actual, keys, values)
  }

  private arrive(traveller: Traveller): unknown {
    this.arrived.add(traveller)
    return this.merge(traveller.base, traveller.actual, traveller.target)
  }

  /** A value as one side has it, but with the travellers that end up in it and no others. */
  private copy(spot: Spot | undefined): unknown {
    return spot ? withTravellers(spot, (one) => this.arrive(one)) : GONE
  }
}

function withTravellers(spot: Spot, valueFor: (traveller: Traveller) => unknown): unknown {
  if (!spot.isMarked || !spot.contents) return spot.value
  const values = spot.contents.values.map((value, index) => {
    if (!spot.hasMarked(index)) return value
    const child = spot.child(index)
    const { traveller } = child
    if (!traveller) return withTravellers(child, valueFor)
    return traveller.place === child ? valueFor(traveller) : GONE
  })
  const isKept = (_: unknown, index: number): boolean => values[index] !== GONE
  return rebuild(spot, spot.contents.keys?.filter(isKept) ?? [], values.filter(isKept))
}

/** Apart from the travellers in them, which are merged on their own. */
function areEqual(a: Spot | undefined, b: Spot | undefined): boolean {
  if (!a || !b) return a === b
  const [one, other] = [a, b].map((spot) => withTravellers(spot, () => GONE))
  return !diff(one, other, a.options)
}

/** A container with these parts: the spot's own value if it has just those. */
function rebuild(spot: Spot, keys: unknown[], values: unknown[]): unknown {
  const old = spot.contents!
  const hasSameKeys = !old.keys || sameItems(keys, old.keys)
  if (hasSameKeys && sameItems(values, old.values)) return spot.value
  let built: object
  if (!old.keys) built = buildList(old.container, values)
  else if (hasSameKeys) {
    const changed = new Map<unknown, unknown>()
    values.forEach((value, index) => Object.is(value, old.values[index]) || changed.set(keys[index], value))
    built = updateKeyed(old.container, [...changed.keys()], (key) => changed.get(key))
  } else {
    let index = 0
    built = buildKeyed(old.container, keys, () => values[index++])
  }
  return closed(spot.value, built, spot.options.codecs)
}

/** Objects with nothing in them, such as are left to hold another stack's path, are no change worth keeping. */
function fillsShell(base: Spot | undefined, actual: Spot | undefined, target: Spot | undefined): boolean {
  const isShell = (spot: Spot | undefined, depth: number): boolean =>
    depth > 0 &&
    spot?.contents?.kind === 'object' &&
    spot.contents.values.every((_, index) => isShell(spot.child(index), depth - 1))
  return !base?.contents && kindOf(target?.value) === 'object' && isShell(actual, 8)
}
