// Checks that a file's changes fit together. `patch` passes over what does not fit, and copies every container
// on its way; this works in place on a model of the state, and so takes time only for what changes.
import { isObject } from '../base'
import {
  applyOrder,
  buildKeyed,
  dataOf,
  fromData,
  type Codec,
  get,
  isList,
  itemsOf,
  keysOf,
  kindOf,
  NONE,
  splice,
  type Delta,
} from '../delta'
import { firstDifference } from './compare'
import { refuse } from './document'
import { printPath, printValue } from './print'
import { isPlaceholder, type Codecs } from './values'

/** A container that has been opened. Its parts are values, or opened in turn. */
class Opened {
  /** The items of a list, or else the keys. */
  row: unknown[]
  readonly values: Map<unknown, unknown> | undefined

  constructor(readonly like: object) {
    const isKeyed = !isList(kindOf(like))
    this.row = isKeyed ? keysOf(like) : [...itemsOf(like)]
    if (isKeyed) this.values = new Map(this.row.map((key) => [key, get(like, key)]))
  }
}

/** A value whose codec's data has been opened. */
class Coded {
  data: unknown

  constructor(
    readonly like: object,
    readonly codec: Codec,
  ) {
    this.data = dataOf(like, codec)
  }
}

function close(part: unknown): unknown {
  if (part instanceof Coded) return fromData(close(part.data), part.codec, part.like)
  if (!(part instanceof Opened)) return part
  const { like, row, values } = part
  if (values) return buildKeyed(like, row, (key) => close(values.get(key)))
  return Array.isArray(like) ? row.map(close) : new Set(row.map(close))
}

export class Fitting {
  private readonly path: unknown[] = []
  private what = ''

  constructor(
    private state: unknown,
    private readonly codecs: Codecs | undefined,
  ) {}

  /** Applies a delta, or refuses the file. `what` names the delta's owner. */
  apply(delta: Delta | undefined, what: string, backwards = false): void {
    this.what = what
    if (delta) this.state = this.change(this.state, delta, backwards)
  }

  private misfit(cause: string, below: unknown[] = []): never {
    const path = printPath([...this.path, ...below])
    refuse(
      `${this.what} does not fit the state around it: at ${path}, ${cause}. Was the file edited, or did the app mutate its state?`,
    )
  }

  private expect(expected: unknown, part: unknown, ...below: unknown[]): void {
    const found = firstDifference(expected, close(part), { codecs: this.codecs })
    if (!found) return
    const cause = `it expects ${printValue(found.expected, 60)}, but there is ${printValue(found.actual, 60)}`
    this.misfit(cause, [...below, ...found.path])
  }

  private change(part: unknown, delta: Delta, backwards: boolean): unknown {
    if (delta.kind === 'chain') {
      const deltas = backwards ? [...delta.deltas].reverse() : delta.deltas
      return deltas.reduce((changed, one) => this.change(changed, one, backwards), part)
    }
    if (delta.kind === 'swap') {
      this.expect(backwards ? delta.after : delta.before, part)
      return backwards ? delta.before : delta.after
    }
    if (delta.kind === 'coded') {
      if (isPlaceholder(part)) return part
      const coded =
        part instanceof Coded ? part : isObject(part) && delta.codec.is(part) && new Coded(part, delta.codec)
      if (!coded) this.misfit(`there is no value of the codec ${printValue(delta.name)}`)
      coded.data = this.change(coded.data, delta.delta, backwards)
      return coded
    }
    if (delta.kind === 'text') {
      const [removed, inserted] = backwards
        ? [delta.inserted, delta.removed]
        : [delta.removed, delta.inserted]
      if (typeof part !== 'string' || delta.at > part.length) this.misfit('there is no text of that length')
      this.expect(removed, part.slice(delta.at, delta.at + removed.length))
      return part.slice(0, delta.at) + inserted + part.slice(delta.at + removed.length)
    }
    const opened = part instanceof Opened ? part : kindOf(part) && new Opened(part as object)
    const wantsKeys = delta.kind === 'key' || delta.kind === 'entries'
    if (!opened || (delta.kind !== 'order' && wantsKeys !== !!opened.values))
      this.misfit(`there is no ${wantsKeys ? 'object or Map' : 'array or Set'}`)
    const { row, values } = opened

    if (delta.kind === 'key' || delta.kind === 'item') {
      const { key } = delta
      this.path.push(key)
      if (values?.has(key)) values.set(key, this.change(values.get(key), delta.delta, backwards))
      else if (delta.kind === 'item' && delta.key < row.length && row[delta.key] !== NONE)
        row[delta.key] = this.change(row[delta.key], delta.delta, backwards)
      else this.misfit('there is nothing')
      this.path.pop()
    } else if (delta.kind === 'order') {
      this.reach(
        row,
        delta.order.reduce((end, place) => end + (place < 0 ? -place : 1), delta.at),
      )
      applyOrder(row, delta.at, delta.order, backwards)
    } else if (backwards) this.splice(opened, delta.at, delta.inserted, delta.removed)
    else this.splice(opened, delta.at, delta.removed, delta.inserted)
    return opened
  }

  private reach(row: unknown[], end: number): void {
    if (end > row.length) this.misfit(`it expects at least ${end} parts, but there are ${row.length}`)
  }

  private splice(opened: Opened, at: number, removed: unknown[], inserted: unknown[]): void {
    const { like, row, values } = opened
    this.reach(row, at + removed.length)
    removed.forEach((item, index) => {
      const there = row[at + index]
      if (!values) return this.expect(item, there, at + index)
      const [key, value] = item as unknown[]
      this.expect(key, there)
      this.expect(value, values.get(there), there)
      values.delete(there)
    })
    const added = inserted.map((item) => {
      if (!values) return item
      const [key, value] = item as unknown[]
      if (values.has(key)) this.misfit('there is a value already', [key])
      if (!(like instanceof Map) && typeof key !== 'string' && typeof key !== 'symbol')
        this.misfit(`${printValue(key, 60)} cannot be a key`)
      values.set(key, value)
      return key
    })
    opened.row = splice(row, at, removed.length, added)
  }
}
