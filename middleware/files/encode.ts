// Turns values into JSON, as docs/formats.md describes. Plain data stays as it is, so that a person can read it.
import { stringify } from 'devalue'
import { fail } from '../base'
import { get, itemsOf, keysOf, kindOf, NONE } from '../delta'
import { messageOf, printPath } from './print'
import {
  codecFor,
  fieldsOf,
  isBuiltin,
  isError,
  isPlaceholder,
  labelOf,
  MAX_NESTING,
  Nesting,
  trimmed,
  type Codecs,
} from './values'

type Node = Record<string, unknown>

/** Where an object was first written, so that it can be given an id once it turns up again. */
interface Written {
  parent: object
  key: string | number
  id?: number
  /** A codec's value while its data is being written. It exists only once that is read, so cannot be in it. */
  isUnmade: boolean
}

export class Encoder {
  /** The order of each set of keys, which would be lost if an editor sorted the file. */
  readonly keyOrders: string[][] = []
  /** If set, a value without a form is an error about this place. Otherwise it becomes a placeholder. */
  strictIn: string | undefined

  private readonly isListed = new Map<string, boolean>()
  private readonly keySets = new Set<string>()
  private written = new Map<unknown, Written>()
  private ids = 0
  private readonly nesting = new Nesting()
  private readonly path: unknown[] = []
  private pathOf = (path: unknown[]): unknown[] => path

  constructor(
    private readonly codecs: Codecs,
    /** Whether an object is written only once for all values up to `forget`, rather than once in each. */
    private readonly shares: boolean,
  ) {}

  forget(): void {
    this.written = new Map()
    this.ids = 0
  }

  /** Writes `value` to `parent[key]`, which may be changed again later. The last two make paths for messages. */
  put(
    parent: object,
    key: string,
    value: unknown,
    base: unknown[] = [],
    name = (path: unknown[]) => path,
  ): void {
    if (!this.shares && this.written.size > 0) this.forget()
    this.pathOf = (path) => [...base, ...name(path)]
    this.write(parent, key, value, 0)
  }

  private write(parent: object, key: string | number, value: unknown, depth: number): void {
    const place = <Json>(node: Json): Json => ((parent as Node)[key] = node)
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return void place(value)
    if (Object.is(value, -0)) return void place({ $: '-0' })
    if (Number.isFinite(value)) return void place(value)
    if (value === undefined || typeof value === 'number') return void place({ $: String(value) })
    if (value === NONE) return void place({ $: 'hole' })

    const first = this.written.get(value)
    if (first && !first.isUnmade) {
      const holder = first.parent as Node
      if (!first.id) holder[first.key] = { $id: [(first.id = ++this.ids), holder[first.key]] }
      return void place({ $ref: first.id })
    }
    let form: Form
    try {
      if (this.nesting.isTooDeep(depth)) throw new Error(`it is nested more than ${MAX_NESTING} levels deep.`)
      if (first) throw new Error('what its codec gives contains the value itself.')
      form = this.formOf(value)
    } catch (error) {
      if (this.strictIn === undefined) return void place({ $placeholder: labelOf(value) })
      fail(`cannot write ${printPath(this.pathOf(this.path))} in ${this.strictIn}: ${messageOf(error)}`)
    }
    place(form.node)
    const written: Written = { parent, key, isUnmade: !!form.isCoded }
    if (Object(value) === value) this.written.set(value, written)
    for (const [holder, slot, part, name] of form.parts ?? []) {
      if (name !== NONE) this.path.push(name)
      this.write(holder, slot, part, depth + 1)
      if (name !== NONE) this.path.pop()
    }
    written.isUnmade = false
  }

  /** Reads a value's parts, which may throw, before anything of it is written. */
  private formOf(value: unknown): Form {
    const codec = codecFor(value, this.codecs)
    if (codec !== undefined) {
      const pair = [codec]
      return {
        node: { $codec: pair },
        parts: [[pair, 1, this.codecs[codec].encode(value), NONE]],
        isCoded: true,
      }
    }
    const kind = kindOf(value)
    const object = value as object
    if (kind === 'array' || kind === 'set') {
      const items: unknown[] = []
      const parts = itemsOf(object).map((item, index): Part => [items, index, item, index])
      return { node: kind === 'set' ? { $Set: items } : items, parts }
    }
    if (kind) {
      const keys = keysOf(object)
      if (kind === 'map') return pairs('$Map', object, keys)
      if (!Object.getPrototypeOf(object)) return pairs('$bare', object, keys)
      if (typeof keys.at(-1) === 'symbol' || !this.list(keys as string[]))
        return pairs('$object', object, keys)
      const node: Node = Object.create(null)
      const parts = (keys as string[]).map((key): Part => [
        node,
        key[0] === '$' ? `$${key}` : key,
        get(object, key),
        key,
      ])
      return { node, parts }
    }
    if (isBuiltin(value)) return { node: { $builtin: JSON.parse(stringify(trimmed(value))) } }
    if (isError(value)) {
      const fields = { ...fieldsOf(value), stack: value.stack }
      return pairs('$Error', fields, keysOf(fields))
    }
    if (typeof value === 'symbol' && (this.strictIn === undefined || Symbol.keyFor(value) !== undefined)) {
      return { node: { $symbol: value.description ?? '' } }
    }
    if (isPlaceholder(value)) return { node: { $placeholder: value.label } }
    throw new Error(
      `a file has no form for this ${labelOf(value)}. ` +
        'Give it one with the option `codecs: { Name: { is, encode, decode } }`, or `exclude` the path.',
    )
  }

  /** Lists an order of keys, unless another order of the same keys is listed. */
  private list(keys: string[]): boolean {
    if (keys.length < 2) return true
    const order = JSON.stringify(keys)
    let isListed = this.isListed.get(order)
    if (isListed === undefined) {
      const keySet = JSON.stringify([...keys].sort())
      this.isListed.set(order, (isListed = !this.keySets.has(keySet)))
      this.keySets.add(keySet)
      if (isListed) this.keyOrders.push(keys)
    }
    return isListed
  }
}

type Part = [holder: object, slot: string | number, value: unknown, nameInPath: unknown]
type Form = { node: unknown; parts?: Part[]; isCoded?: boolean }

function pairs(tag: string, container: object, keys: unknown[]): Form {
  const list = keys.map((): unknown[] => [])
  const parts = keys.flatMap((key, index): Part[] => [
    [list[index], 0, key, key],
    [list[index], 1, get(container, key), key],
  ])
  return { node: { [tag]: list }, parts }
}
