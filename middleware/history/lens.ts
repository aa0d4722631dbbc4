// Takes a stack's part out of the state, and puts it back.
import type { Pattern } from '../base'
import {
  buildKeyed,
  buildList,
  emptyLike,
  get,
  itemsOf,
  keysOf,
  kindOf,
  NONE,
  sameItems,
  set,
  updateKeyed,
  closed,
  opened,
  type DeltaOptions,
  type Fields,
} from '../delta'
import { Each, type ItemLens, type Putting } from './each'

/** Whose a path is: this stack's, another's, or nobody's. */
export type Claim = 'own' | 'other' | 'none'

const isParent = (value: unknown): value is object => (kindOf(value) ?? 'set') !== 'set'
const child = (parent: unknown, key: unknown): unknown => (isParent(parent) ? get(parent, key) : NONE)

/** Where the part of a followed container has those of its items. */
const ITEMS = '*'

/** A tree of paths. A part has the shape of the state, less what is not owned. */
export class Lens implements ItemLens {
  private readonly claim: Claim
  private readonly children: Lens[] = []
  private readonly byKey = new Map<string, Lens>()
  /** For all other keys, where a path has a `*`. */
  private readonly any: Lens | undefined
  private readonly each: Each | undefined
  private readonly isLeaf: boolean
  private present = false
  /** The keys here when a child last appeared, so that a child that is put back finds its place. */
  private order: unknown[] = []
  /** An empty container of the sort that was here then, and that value itself if it has a codec. */
  private empty: object = {}
  private like: unknown
  /** The last value of a path that is nobody's, for when a move brings back the object that held it. */
  private last: unknown = NONE

  /** Of two claims on one path the later stands; a longer path overrides a shorter one. */
  constructor(
    claims: readonly [Pattern, Claim][] = [],
    private readonly options: DeltaOptions = {},
    inherited: Claim = 'none',
    private readonly key: string | number = '',
  ) {
    this.claim = claims.findLast(([keys]) => keys.length === 0)?.[1] ?? inherited
    const lensAt = (key: string | number | null): Lens => {
      const below = claims.flatMap(([[first, ...rest], claim]): [Pattern, Claim][] =>
        first === null || (key !== null && first !== undefined && String(first) === String(key))
          ? [[rest, claim]]
          : [],
      )
      return new Lens(below, options, this.claim, key ?? ITEMS)
    }
    for (const [[key]] of claims) {
      if (key === null) this.any ??= lensAt(null)
      else if (key !== undefined && !this.byKey.has(String(key))) this.byKey.set(String(key), lensAt(key))
    }
    this.children = [...this.byKey.values()]
    // Where a stack owns nothing, a `*` takes nothing away.
    const matters =
      this.claim === 'own' || claims.some(([keys, claim]) => keys[0] === null && claim === 'own')
    const isNamed = (key: unknown): boolean => this.byKey.size > 0 && this.byKey.has(String(key))
    this.each = this.any && matters ? new Each(this.any, isNamed, options) : undefined
    this.isLeaf = this.children.length === 0 && !this.each
  }

  owns(path: readonly unknown[], depth = 0): boolean {
    const key = path[depth]
    const named = typeof key === 'string' || typeof key === 'number' ? this.byKey.get(String(key)) : undefined
    const next = named ?? (depth < path.length ? this.any : undefined)
    return next ? next.owns(path, depth + 1) : this.claim === 'own'
  }

  /** False if the part is certainly the same in both. */
  differs(a: unknown, b: unknown): boolean {
    if (Object.is(a, b)) return false
    if (this.claim === 'own') return true
    if (this.options.codecs) [a, b] = [this.open(a), this.open(b)]
    for (const lens of this.children) {
      // Every action comes through here, for every stack: try the plainest reading first.
      const x = (a as Fields | undefined)?.[lens.key]
      const y = (b as Fields | undefined)?.[lens.key]
      const arePlain = x !== undefined && y !== undefined && !(a instanceof Map)
      if (arePlain ? lens.differs(x, y) : lens.differs(child(a, lens.key), child(b, lens.key))) return true
    }
    return false
  }

  pick(state: unknown): unknown {
    const part = this.partOf(state, '')
    return part === NONE ? {} : part
  }

  /** The state with `part` in place of its own. Whatever is the same keeps its identity. */
  put(state: unknown, part: unknown, makesParents = true): unknown {
    const putting = { makesParents, outer: '', left: new Map() }
    const result = this.putInto(state, part, putting)
    // Only now is it known which of the items that came are ones that left elsewhere.
    return putting.left.size > 0 ? this.putInto(state, part, putting) : result
  }

  putInto(state: unknown, part: unknown, putting: Putting): unknown {
    const owned = this.claim === 'own'
    if (this.isLeaf) return owned ? part : state
    const [current, wanted] = [this.open(state), this.open(part)]
    let like = owned ? part : state
    let frame = owned ? wanted : current
    if (this.each && isParent(frame)) {
      const items = child(wanted, ITEMS)
      if (owned) frame = this.each.fill(isParent(current) ? current : undefined, frame, putting)
      else if (isParent(items)) frame = this.each.spread(frame, items, putting)
    }
    const revived = owned && !isParent(current)
    const values = new Map<unknown, unknown>()
    for (const lens of this.children) {
      // What is nobody's comes and goes with the object around it.
      if (lens.isNobodys && !isParent(frame)) continue
      const value = revived && lens.last !== NONE ? lens.last : child(current, lens.key)
      values.set(lens.key, lens.putInto(value, child(wanted, lens.key), putting))
    }
    if (!isParent(frame)) {
      if (!putting.makesParents || [...values.values()].every((value) => value === NONE)) return like
      ;[frame, like] = [this.empty, this.like]
    }
    const built = values.size > 0 ? this.assign(frame as object, values, current) : frame
    return built === current ? state : closed(like, built, this.options.codecs)
  }

  /** `outer` names the items around it, if it is below a `*`. */
  partOf(value: unknown, outer: string): unknown {
    const owned = this.claim === 'own'
    const data = this.isLeaf ? undefined : this.open(value)
    if (!isParent(data)) return owned ? value : NONE
    this.remember(value, data, outer)
    if (!owned) {
      let part: object | undefined = this.each && { [ITEMS]: this.each.collect(data) }
      for (const lens of this.children) {
        const inner = lens.partOf(get(data, lens.key), outer)
        if (inner !== NONE) set((part ??= {}), lens.key, inner)
      }
      return part ?? NONE
    }
    const stripped = this.each?.strip(data, outer) ?? data
    return closed(
      value,
      this.children.length > 0 ? this.withChildParts(stripped, outer) : stripped,
      this.options.codecs,
    )
  }

  restOf(value: unknown): unknown {
    const data = this.isLeaf ? undefined : this.open(value)
    if (!isParent(data) || this.children.length === 0)
      return this.isLeaf && this.claim !== 'own' ? value : undefined
    return buildKeyed({}, keysOf(data), (key) => this.byKey.get(String(key))?.restOf(get(data, key)))
  }

  private get isNobodys(): boolean {
    return this.claim === 'none' && this.isLeaf
  }

  private open(value: unknown): unknown {
    return opened(value, this.options.codecs)
  }

  private remember(value: unknown, data: object, outer: string): void {
    let appeared = false
    for (const lens of this.children) {
      const inner = get(data, lens.key)
      appeared ||= inner !== NONE && !lens.present
      lens.present = inner !== NONE
      // Below a `*`, that would be another item's.
      if (lens.isNobodys && !outer) lens.last = inner
    }
    if (!appeared) return
    this.order = keysOf(data)
    this.empty = Array.isArray(data) ? [] : emptyLike(data)
    this.like = value === data ? undefined : value
  }

  private withChildParts(container: object, outer: string): object {
    const partAt = (lens: Lens, key: unknown): unknown => lens.partOf(get(container, key), outer)
    if (kindOf(container) !== 'object')
      return this.assign(container, new Map(this.children.map((lens) => [lens.key, partAt(lens, lens.key)])))
    const part = emptyLike(container)
    for (const key of keysOf(container)) {
      const lens = this.byKey.get(String(key))
      const inner = lens ? partAt(lens, key) : get(container, key)
      if (inner !== NONE) set(part, key, inner)
    }
    return part
  }

  /** `frame` with these values under its keys, where `NONE` removes one; `current` itself if that is the same. */
  private assign(frame: object, values: Map<unknown, unknown>, current?: unknown): object {
    if (Array.isArray(frame)) {
      const items = [...itemsOf(frame)]
      for (const [key, value] of values)
        if (value !== NONE || (key as number) < items.length) items[key as number] = value
      return Array.isArray(current) && sameItems(items, itemsOf(current)) ? current : buildList(frame, items)
    }
    const asKey = (key: unknown): unknown => (frame instanceof Map ? key : String(key))
    const changes = new Map(Array.from(values, ([key, value]) => [asKey(key), value]))
    const valueOf = (key: unknown): unknown => (changes.has(key) ? changes.get(key) : get(frame, key))
    const keys = keysOf(frame).filter((key) => changes.get(key) !== NONE)
    const added = [...changes.keys()].filter((key) => changes.get(key) !== NONE && get(frame, key) === NONE)

    if (kindOf(current) === kindOf(frame)) {
      // If no key comes, goes or moves, the current order stands.
      const currentKeys = keysOf(current as object)
      const isAdded = new Set(added)
      const rest = currentKeys.filter((key) => !isAdded.has(key))
      if (currentKeys.length === keys.length + added.length && sameItems(rest, keys)) {
        const changed = currentKeys.filter((key) => !Object.is(get(current as object, key), valueOf(key)))
        return changed.length > 0 ? updateKeyed(current as object, changed, valueOf) : (current as object)
      }
    }
    for (const key of added) {
      let place = this.order.indexOf(key)
      let at = place < 0 ? keys.length : 0
      while (at === 0 && --place >= 0) at = keys.indexOf(this.order[place]) + 1
      keys.splice(at, 0, key)
    }
    return buildKeyed(frame, keys, valueOf)
  }
}
