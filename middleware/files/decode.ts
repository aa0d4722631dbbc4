// Reads values from JSON: the reverse of forms.ts.
import { isObject } from '../base'
import { fromData, NONE, set, type Codec } from '../delta'
import { readBuiltin } from './builtins'
import { refuse } from './document'
import { messageOf, printPath, printValue } from './print'
import { isBuiltin, MAX_NESTING, Placeholder, type Codecs } from './values'

export interface ReadOptions {
  codecs?: Codecs
  /** A value whose codec is missing becomes a placeholder instead of an error. */
  lenient?: boolean
}

const CONSTANTS = new Map<unknown, unknown>([
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['-0', -0],
])
const ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError]

export class Decoder {
  private readonly orders = new Map<string, string[]>()
  private readonly byId = new Map<unknown, unknown>()
  private path: unknown[] = []

  constructor(
    keyOrders: string[][],
    private readonly options: ReadOptions,
    /** Whether ids hold for all values up to `forget`, rather than within each. */
    private readonly shares: boolean,
  ) {
    for (const keys of keyOrders) this.orders.set(JSON.stringify([...keys].sort()), keys)
  }

  forget(): void {
    this.byId.clear()
  }

  /** `place` is the value's path in the file. */
  take(node: unknown, place: readonly unknown[]): unknown {
    if (!this.shares && this.byId.size > 0) this.forget()
    this.path = [...place]
    return this.read(node, 0)
  }

  private refuse(cause: string): never {
    refuse(`at ${printPath(this.path)}, ${cause}`)
  }

  private child(node: unknown, key: unknown, depth: number): unknown {
    this.path.push(key)
    const value = this.read(node, depth + 1)
    this.path.pop()
    return value
  }

  /** A container is known by its `id` before its parts are read, since they may refer to it. */
  private read(node: unknown, depth: number, id?: unknown): unknown {
    if (!isObject(node)) return node
    if (depth > MAX_NESTING)
      this.refuse(`it is nested more than ${MAX_NESTING} levels deep, which is the limit.`)
    if (Array.isArray(node)) {
      const array = this.known(id, new Array<unknown>())
      for (const item of node) {
        if (isObject(item) && item.$ === 'hole') array.length++
        else array.push(this.child(item, array.length, depth))
      }
      return array
    }
    const names = Object.keys(node)
    if (names.length === 1 && isTag(names[0])) return this.tagged(names[0], node[names[0]], depth, id)
    if (names.some(isTag)) this.refuse('an object has a key that starts with a single "$". Write it as "$$".')
    const keys = names.map((name) => (name[0] === '$' ? name.slice(1) : name))
    const object = this.known(id, {})
    const order = keys.length > 1 ? this.orders.get(JSON.stringify([...keys].sort())) : undefined
    for (const key of order ?? keys)
      set(object, key, this.child(node[key[0] === '$' ? `$${key}` : key], key, depth))
    return object
  }

  private known<Value>(id: unknown, value: Value): Value {
    if (id !== undefined) this.byId.set(id, value)
    return value
  }

  private tagged(tag: string, body: unknown, depth: number, id: unknown): unknown {
    if (tag === '$' && CONSTANTS.has(body)) return CONSTANTS.get(body)
    if (tag === '$ref' && this.byId.has(body)) return this.byId.get(body)
    if (tag === '$symbol' && typeof body === 'string' && Symbol.for(body) !== NONE) return Symbol.for(body)
    if (tag === '$placeholder' && typeof body === 'string') return this.known(id, new Placeholder(body))
    if (Array.isArray(body)) {
      const isPair = body.length === 2
      if (tag === '$id' && isPair && id === undefined) return this.read(body[1], depth, body[0])
      if (tag === '$codec' && isPair && typeof body[0] === 'string')
        return this.known(id, this.custom(body[0], this.read(body[1], depth + 1)))
      if (tag === '$builtin') return this.known(id, this.builtin(body))
      if (tag === '$Set') {
        const items = this.known(id, new Set())
        body.forEach((item, index) => items.add(this.child(item, index, depth)))
        return items
      }
      if (body.every((pair) => Array.isArray(pair) && pair.length === 2)) {
        if (tag === '$Map') return this.fill(this.known(id, new Map()), body, depth)
        if (tag === '$object') return this.fill(this.known(id, {}), body, depth)
        if (tag === '$bare') return this.fill(this.known(id, Object.create(null)), body, depth)
        if (tag === '$Error') return this.error(body, depth, id)
      }
    }
    this.refuse(`${printValue({ [tag]: body }, 80)} is no value that this format knows.`)
  }

  private fill(container: object, pairs: unknown[][], depth: number): object {
    pairs.forEach(([keyNode, node], index) => {
      const key = this.child(keyNode, index, depth)
      if (!(container instanceof Map) && typeof key !== 'string' && typeof key !== 'symbol')
        this.refuse(`${printValue(key, 60)} cannot be a key of an object.`)
      set(container, key, this.child(node, key, depth))
    })
    return container
  }

  private error(pairs: unknown[][], depth: number, id: unknown): Error {
    const name = pairs.find(([key]) => key === 'name')?.[1]
    const Class = ERRORS.find((Class) => Class.name === name) ?? Error
    const error = this.known(id, name === 'AggregateError' ? new AggregateError([]) : new Class())
    for (const [key, value] of Object.entries(this.fill({}, pairs, depth))) {
      if (key === 'name' && value === error.name) continue
      const enumerable = !['message', 'stack', 'cause', 'errors'].includes(key)
      Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true })
    }
    return error
  }

  private builtin(body: unknown[]): unknown {
    try {
      const value = readBuiltin(body as unknown[][])
      if (isBuiltin(value)) return value
    } catch {
      // Refused below.
    }
    this.refuse(`${printValue(body, 80)} is no built-in value that can be made here.`)
  }

  /** `place` is the path in the file of what needs it. */
  codec(name: string, place: unknown[] = this.path): Codec {
    const { codecs = {}, lenient } = this.options
    if (Object.hasOwn(codecs, name)) return codecs[name]
    if (lenient) return { is: () => false, encode: () => undefined, decode: () => new Placeholder(name) }
    this.path = place
    this.refuse(`it needs the codec ${printValue(name)}. Pass the \`codecs\` that it was written with.`)
  }

  private custom(name: string, data: unknown): unknown {
    const codec = this.codec(name)
    try {
      return fromData(data, codec)
    } catch (error) {
      this.refuse(`the codec ${printValue(name)} threw: ${messageOf(error)}`)
    }
  }
}

const isTag = (name: string): boolean => name[0] === '$' && name[1] !== '$'
