// A merge reads three versions of a state: the base, the actual one and the target. Each is a tree of spots,
// made only as far as the merge looks.
import { isObject, startsWith } from '../base'
import { opened } from './codecs'
import { keyOf } from './keys'
import { list } from './listing'
import type { DeltaOptions } from './types'
import { isList, itemsOf, kindOf, knownKeys, MANY, MAX_DEPTH, type Kind } from './values'

/** Objects shared many times over would otherwise cost exponential time. */
const MAX_REVISITS = 1000

/** A container, read once. */
export interface Contents {
  container: object
  kind: Kind
  /** A list has none. */
  keys: unknown[] | undefined
  values: readonly unknown[]
}

/** An item that is not in the same container in all versions. */
export interface Traveller {
  base: Spot
  actual: Spot | undefined
  target: Spot | undefined
  /** Where it ends up: one of the last two. */
  place: Spot | undefined
}

/** What all the spots of one version share. */
interface Version {
  options: DeltaOptions
  /** The other versions have this too. */
  read: Map<object, Contents>
  seen: Set<object>
  revisits: number
  maxDepth: number
}

/** A value, at its place in one version. */
export class Spot {
  traveller: Traveller | undefined
  /** The step may not change or remove it or, in the target, add it. */
  isHeld = false
  /** The step may not move it to another container. */
  isPlaceHeld = false
  /** It has something of theirs inside, so the step may not remove it. */
  isPinned = false
  /** It is a list of ids, however much it looks like a tuple. */
  hasIds = false
  /** Its value does not tell all: it is, or contains, a traveller or something held. */
  isMarked = false
  children: Map<number, Spot> | undefined
  private read: Contents | null | undefined

  private constructor(
    readonly value: unknown,
    readonly parent: Spot | undefined,
    readonly index: number,
    private readonly version: Version,
  ) {}

  static roots(values: unknown[], options: DeltaOptions): Spot[] {
    const read = new Map<object, Contents>()
    return values.map(
      (value) =>
        new Spot(value, undefined, 0, { options, read, seen: new Set(), revisits: 0, maxDepth: MAX_DEPTH }),
    )
  }

  get options(): DeltaOptions {
    return this.version.options
  }

  /** `undefined` for what counts as one value. */
  get contents(): Contents | undefined {
    if (this.read === undefined) this.read = this.readContents()
    return this.read ?? undefined
  }

  get isInList(): boolean {
    return !!this.parent && !this.parent.contents!.keys
  }

  /** Its key in an object or `Map`, or its index in a list. */
  get at(): unknown {
    return this.isInList ? this.index : this.parent!.contents!.keys![this.index]
  }

  get path(): unknown[] {
    return this.parent ? [...this.parent.path, this.at] : []
  }

  /** The key of an object in a list, or in a table that files it under that key. */
  get itemKey(): unknown {
    const key = this.parent && keyOf(this.value, this.options)
    return this.isInList || (key !== undefined && nameOf(key) === nameOf(this.at)) ? key : undefined
  }

  child(index: number): Spot {
    let child = (this.children ??= new Map()).get(index)
    if (!child)
      this.children.set(index, (child = new Spot(this.contents!.values[index], this, index, this.version)))
    return child
  }

  hasMarked(index: number): boolean {
    return !!this.children?.get(index)?.isMarked
  }

  mark(): void {
    if (this.isMarked) return
    this.isMarked = true
    this.parent?.mark()
  }

  private readContents(): Contents | null {
    const { value, version } = this
    if (!isObject(value)) return null
    let depth = 0
    for (let outer = this.parent; outer; outer = outer.parent, depth++) if (outer.value === value) return null
    if (depth >= version.maxDepth) {
      // Giving up sooner each time ends the walk even where getters make up an endless tree.
      version.maxDepth--
      return null
    }
    try {
      const contents = version.read.get(value) ?? contentsOf(opened(value, this.options.codecs) as object)
      if (!contents) return null
      version.read.set(value, contents)
      if (version.seen.has(value) && contents.values.some(isObject) && ++version.revisits > MAX_REVISITS)
        return null
      version.seen.add(value)
      return contents
    } catch {
      // What cannot be read is one value.
      return null
    }
  }
}

function contentsOf(container: object): Contents | undefined {
  const kind = kindOf(container)
  if (!kind) return undefined
  if (isList(kind)) return { container, kind, keys: undefined, values: itemsOf(container) }
  const { keys, values } = list(container, undefined, knownKeys.get(container))
  if (kind === 'object' && keys.length > MANY) knownKeys.set(container, keys)
  return { container, kind, keys, values }
}

/** An object has the key 7 as `'7'`, so ids are compared as strings. */
export const nameOf = (key: unknown): unknown => (typeof key === 'number' ? String(key) : key)

/** Whether two values are containers of one sort, so that their parts can be matched. */
export function areComparable(a: Spot, b: Spot): boolean {
  if (!a.contents || a.contents.kind !== b.contents?.kind) return false
  const arePlain = a.contents.container === a.value && b.contents.container === b.value
  return arePlain || Object.getPrototypeOf(a.value) === Object.getPrototypeOf(b.value)
}

export function isProse(path: readonly unknown[], { text = [] }: DeltaOptions): boolean {
  return text.some((pattern) => startsWith(path, pattern))
}
