// Takes a stack's part out of the state, and puts it back.
import type { Keys } from '../base'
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
  type Fields,
} from '../delta'

/** Whose a path is: this stack's, another's, or nobody's. */
export type Claim = 'own' | 'other' | 'none'

const isParent = (value: unknown): value is object => (kindOf(value) ?? 'set') !== 'set'
const child = (parent: unknown, key: unknown): unknown => (isParent(parent) ? get(parent, key) : NONE)

/** A tree of paths. A part has the shape of the state, less what is not owned. */
export class Lens {
  private readonly children: Lens[] = []
  private readonly byKey = new Map<string, Lens>()
  private present = false
  /** The keys here when a child last appeared, so that a child that is put back finds its place. */
  private order: unknown[] = []
  /** A container of the sort that was here then. */
  private empty: object = {}
  /** The last value of a path that is nobody's, for when a move brings back the object that held it. */
  private last: unknown = NONE

  constructor(
    private claim: Claim = 'none',
    private readonly key: string | number = '',
  ) {}

  /** Of two claims on one path the later stands; a longer path overrides a shorter one. */
  static of(claims: [Keys, Claim][]): Lens {
    const root = new Lens()
    for (const [keys, claim] of [...claims].sort(([a], [b]) => a.length - b.length)) {
      keys.reduce((node, key) => node.childAt(key), root).claim = claim
    }
    return root
  }

  owns(path: readonly unknown[], depth = 0): boolean {
    const key = path[depth]
    const next = (typeof key === 'string' || typeof key === 'number') && this.byKey.get(String(key))
    return next ? next.owns(path, depth + 1) : this.claim === 'own'
  }

  /** False if the part is certainly the same in both. */
  differs(a: unknown, b: unknown): boolean {
    if (Object.is(a, b)) return false
    if (this.claim === 'own') return true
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
    const part = this.partOf(state)
    return part === NONE ? {} : part
  }

  /** The state with `part` in place of its own. Whatever is the same keeps its identity. */
  put(state: unknown, part: unknown, makesParents = true): unknown {
    const owned = this.claim === 'own'
    if (this.children.length === 0) return owned ? part : state
    let frame = owned ? part : state
    const revived = owned && !isParent(state)
    const values = new Map<unknown, unknown>()
    for (const lens of this.children) {
      // What is nobody's comes and goes with the object around it.
      if (lens.claim === 'none' && lens.children.length === 0 && !isParent(frame)) continue
      const value = revived && lens.last !== NONE ? lens.last : child(state, lens.key)
      values.set(lens.key, lens.put(value, child(part, lens.key), makesParents))
    }
    if (!isParent(frame)) {
      if (!makesParents || [...values.values()].every((value) => value === NONE)) return frame
      frame = this.empty
    }
    return this.assign(frame as object, values, state)
  }

  private childAt(key: string | number): Lens {
    let lens = this.byKey.get(String(key))
    if (!lens) {
      this.byKey.set(String(key), (lens = new Lens(this.claim, key)))
      this.children.push(lens)
    }
    return lens
  }

  private partOf(value: unknown): unknown {
    const owned = this.claim === 'own'
    if (this.children.length === 0 || !isParent(value)) return owned ? value : NONE
    let appeared = false
    for (const lens of this.children) {
      const inner = get(value, lens.key)
      appeared ||= inner !== NONE && !lens.present
      lens.present = inner !== NONE
      if (lens.claim === 'none' && lens.children.length === 0) lens.last = inner
    }
    if (appeared) {
      this.order = keysOf(value)
      this.empty = Array.isArray(value) ? [] : emptyLike(value)
    }
    if (owned && kindOf(value) !== 'object')
      return this.assign(
        value,
        new Map(this.children.map((lens) => [lens.key, lens.partOf(get(value, lens.key))])),
      )
    let part: object | undefined = owned ? emptyLike(value) : undefined
    for (const key of owned ? keysOf(value) : this.children.map((lens) => lens.key)) {
      const lens = this.byKey.get(String(key))
      const inner = lens ? lens.partOf(get(value, key)) : get(value, key)
      if (inner !== NONE) set((part ??= {}), key, inner)
    }
    return part ?? NONE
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
