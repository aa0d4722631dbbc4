// A `*` in a lens: the same paths in every item of a list, or entry of an object.
import { isObject } from '../base'
import {
  buildKeyed,
  buildList,
  diff,
  set,
  get,
  itemsOf,
  keyOf,
  keysOf,
  matchItems,
  NONE,
  sameItems,
  type DeltaOptions,
} from '../delta'

/** The fields of so many items are remembered, for when a move brings one back. */
const REMEMBERED = 100_000

/** What one `put` knows, on its way down. */
export interface Putting {
  makesParents: boolean
  /** The names of the items around this value. */
  outer: string
  /** By key, the items that it takes out of a container, and may put into another. */
  left: Map<unknown, unknown>
}

/** The lens for one item. */
export interface ItemLens {
  partOf(item: unknown, outer: string): unknown
  putInto(item: unknown, part: unknown, putting: Putting): unknown
  /** An item's keys, with only the values that are not in its part. */
  restOf(item: unknown): unknown
}

export class Each {
  /** A part keeps its identity for as long as its item does, so that a diff passes over it. */
  private readonly parts = new WeakMap<object, unknown>()
  private readonly rests = new Map<string, unknown>()
  private followed: Record<string, unknown> = {}

  constructor(
    private readonly lens: ItemLens,
    /** Whether a key has a lens of its own, and so is left to that. */
    private readonly isNamed: (key: unknown) => boolean,
    private readonly options: DeltaOptions,
  ) {}

  /** The container, with each item's part in its place. */
  strip(container: object, outer: string): object {
    if (this.parts.has(container)) return this.parts.get(container) as object
    const stripped = this.mapItems(container, (item, key) => {
      if (!isObject(item)) return item
      const isNew = !this.parts.has(item)
      if (!isNew && !outer) return this.parts.get(item)
      const name = `${outer}/${this.nameOf(container, item, key)}`
      if (isNew) this.parts.set(item, this.lens.partOf(item, name))
      this.remember(name, this.lens.restOf(item))
      return this.parts.get(item)
    })
    this.parts.set(container, stripped)
    return stripped
  }

  /** The reverse: each item of `part` with the rest that it has in `current`, or had when it was last seen. */
  fill(current: object | undefined, part: object, putting: Putting): object {
    const stripped =
      current && Array.isArray(current) === Array.isArray(part)
        ? this.strip(current, putting.outer)
        : undefined
    if (stripped === part) return current!
    const sources =
      stripped && Array.isArray(part) ? matchItems(itemsOf(stripped), itemsOf(part), this.options) : undefined
    const kept = new Set<unknown>()
    const filled = this.mapItems(part, (itemPart, key) => {
      const source = sources ? sources[key as number] : key
      const item = stripped ? get(current!, source) : NONE
      kept.add(source)
      if (item !== NONE && get(stripped!, source) === itemPart) return item
      if (!isObject(itemPart)) return itemPart
      const outer = `${putting.outer}/${this.nameOf(part, itemPart, key)}`
      const rest =
        item !== NONE
          ? item
          : (putting.left.get(keyOf(itemPart, this.options)) ?? this.rests.get(outer) ?? {})
      return this.lens.putInto(rest, itemPart, { ...putting, outer })
    })
    if (!stripped) return filled
    for (const key of keysIn(current!)) {
      const name = kept.has(key) ? undefined : keyOf(get(current!, key), this.options)
      if (name !== undefined && putting.outer) putting.left.set(name, get(current!, key))
    }
    const areSame = (read: (container: object) => readonly unknown[]): boolean =>
      sameItems(read(filled), read(current!))
    return areSame(keysIn) && areSame((container) => keysIn(container).map((key) => get(container, key)))
      ? current!
      : filled
  }

  /** For paths that are followed: each item's part by its name. Steps share the result for as long as it holds. */
  collect(container: object): object {
    const last = this.followed
    const parts: Record<string, unknown> = {}
    let isSame = true
    for (const key of keysIn(container)) {
      const item = get(container, key)
      if (!isObject(item) || this.isNamed(key)) continue
      const name = this.nameOf(container, item, key)
      const old = get(last, name)
      if (!this.parts.has(item)) {
        const part = this.lens.partOf(item, name)
        this.parts.set(item, part === NONE ? {} : old !== NONE && !diff(old, part) ? old : part)
      }
      set(parts, name, this.parts.get(item))
      isSame &&= old === this.parts.get(item)
    }
    return isSame && keysOf(parts).length === keysOf(last).length ? last : (this.followed = parts)
  }

  /** The reverse. An item that came later stays as it is. */
  spread(container: object, parts: object, putting: Putting): object {
    return this.mapItems(container, (item, key) => {
      const part = isObject(item) ? get(parts, this.nameOf(container, item, key)) : NONE
      return part === NONE || part === this.parts.get(item as object)
        ? item
        : this.lens.putInto(item, part, putting)
    })
  }

  private nameOf(container: object, item: unknown, key: unknown): string {
    return String((Array.isArray(container) ? keyOf(item, this.options) : undefined) ?? key)
  }

  private remember(name: string, rest: unknown): void {
    const { rests } = this
    rests.delete(name)
    if (rests.set(name, rest).size > REMEMBERED) rests.delete(rests.keys().next().value!)
  }

  /** Gives the container itself if no item changes. */
  private mapItems(container: object, change: (item: unknown, key: unknown) => unknown): object {
    const keys = keysIn(container)
    const old = Array.isArray(container) ? itemsOf(container) : keys.map((key) => get(container, key))
    const items = old.map((item, at) => (this.isNamed(keys[at]) ? item : change(item, keys[at])))
    if (sameItems(old, items)) return container
    let at = 0
    return Array.isArray(container)
      ? buildList(container, items)
      : buildKeyed(container, keys, () => items[at++])
  }
}

const keysIn = (container: object): unknown[] =>
  Array.isArray(container) ? [...container.keys()] : keysOf(container)
