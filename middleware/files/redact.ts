// Hides the values of some keys. A secret rarely stays under its key (`setPassword('x')` has it as `payload`), so
// the values themselves are learnt, and hidden wherever else they turn up.
import { isObject, type PlainAction } from '../base'
import { commonEnds, get, itemsOf, keysOf, kindOf, NONE, set } from '../delta'
import { Texts } from '../record'
import { plain } from './actions'
import { firstDifference } from './compare'
import {
  codecFor,
  fieldsOf,
  isBuiltin,
  isError,
  labelOf,
  Nesting,
  Placeholder,
  tagOf,
  type Codecs,
} from './values'

export const REDACTED = '[redacted]'
/** Shorter secrets are hidden only in the action that brought them, since they occur everywhere by chance. */
const MIN_LENGTH = 4
/** Likewise for keys, which a reducer cannot do without. */
const MIN_KEY_LENGTH = 8

const isEmpty = (value: unknown): boolean => value === '' || value === null || value === undefined

export class Redactor {
  private readonly secrets = new Set<string>()
  /** The lengths of the secrets by their first characters, longest first. Thousands may start alike, as tokens do. */
  private readonly lengths = new Map<string, number[]>()
  private readonly numbers = new Set<unknown>()
  private readonly texts = new Texts()
  private readonly nesting = new Nesting()
  private copies = new WeakMap<object, unknown>()

  constructor(
    readonly keys: readonly string[],
    private readonly codecs: Codecs = {},
  ) {}

  /** Learns the secrets in `value` that `before` lacks. Returns them, with the pieces by which they grew. */
  learn(value: unknown, before?: unknown): unknown[] {
    const found: unknown[] = []
    const seen = [new Set<unknown>(), new Set<unknown>()]
    const visit = (value: unknown, old: unknown, isSecret: boolean, depth: number): void => {
      if (!isObject(value)) return isSecret ? this.note(value, old, found) : undefined
      if (seen[+isSecret].has(value) || this.nesting.isTooDeep(depth)) return
      seen[+isSecret].add(value)
      try {
        const [parts, oldParts] = [this.partsOf(value), this.partsOf(old)]
        if (Array.isArray(parts)) {
          const oldItems = Array.isArray(oldParts) ? oldParts : []
          const [start, end] = commonEnds(oldItems, parts)
          for (let at = start; at < parts.length - end; at++)
            if (parts[at] !== oldItems[at]) visit(parts[at], oldItems[at], isSecret, depth + 1)
        } else if (parts) {
          for (const key of keysOf(parts)) {
            const [part, oldPart] = [get(parts, key), oldParts && get(oldParts, key)]
            if (part !== oldPart) visit(part, oldPart, isSecret || this.isKey(key), depth + 1)
          }
        }
      } catch {
        // What cannot be read cannot be written either.
      }
    }
    if (value !== before) visit(value, before, false, 0)
    return found
  }

  /**
   * A copy without secrets. What two values share, their copies share too. It is quicker with `similar`, a value
   * that was hidden before.
   */
  hide(value: unknown, similar?: unknown): unknown {
    return this.copy(value, this.copies, new Set(), 0, similar)
  }

  /** `brought` is what `learn` returned for the state after the action. */
  hideAction(action: object, brought: readonly unknown[] = []): PlainAction {
    const copy = this.copy(plain(action), new WeakMap(), new Set(brought), 0) as PlainAction
    return this.texts.shrink({ ...copy, type: (action as PlainAction).type })
  }

  private isKey(key: unknown): boolean {
    return this.keys.includes(key as string)
  }

  private note(value: unknown, old: unknown, found: unknown[]): void {
    if (isEmpty(value) || !['string', 'number', 'bigint'].includes(typeof value)) return
    const text = String(value)
    found.push(value, text)
    if (typeof old === 'string') {
      const [start, end] = commonEnds(old.split(''), text.split(''))
      found.push(text.slice(start, text.length - end), text.slice(start, start + text.length - old.length))
    }
    if (text.length < MIN_LENGTH || text === REDACTED) return
    if (typeof value !== 'string') this.numbers.add(value)
    if (this.secrets.has(text)) return
    this.secrets.add(text)
    const start = text.slice(0, MIN_LENGTH)
    const lengths = this.lengths.get(start) ?? []
    if (!lengths.includes(text.length))
      this.lengths.set(
        start,
        [...lengths, text.length].sort((a, b) => b - a),
      )
    this.copies = new WeakMap()
  }

  /** The items or fields that a file or the panel would show of a value. */
  private partsOf(value: unknown): object | undefined {
    if (!isObject(value)) return undefined
    const codec = codecFor(value, this.codecs)
    if (codec !== undefined) return [this.codecs[codec].encode(value)]
    if (Array.isArray(value) || value instanceof Set) return itemsOf(value)
    if (isError(value)) return { ...fieldsOf(value), stack: value.stack }
    if (value instanceof URLSearchParams) return Array.from(value, (entry) => new Map([entry]))
    if (value instanceof URL) return [{ password: value.password }, value.searchParams]
    // The own properties of a DOM node lead to all of React's tree.
    const isOpaque = isBuiltin(value) || value === globalThis || (!!globalThis.Node && value instanceof Node)
    return isOpaque || (!kindOf(value) && keysOf(value).length === 0) ? undefined : value
  }

  private scrub(text: string, minLength: number): string {
    if (this.secrets.size === 0 || this.isKey(text)) return text
    let scrubbed = ''
    let from = 0
    for (let at = 0; at <= text.length - minLength; at++) {
      const length = this.lengths
        .get(text.slice(at, at + MIN_LENGTH))
        ?.find((length) => at + length <= text.length && this.secrets.has(text.slice(at, at + length)))
      if (!length || length < minLength) continue
      // Secrets may overlap.
      if (at >= from) scrubbed += text.slice(from, at) + REDACTED
      from = Math.max(from, at + length)
    }
    return scrubbed + text.slice(from)
  }

  private copy(
    value: unknown,
    copies: WeakMap<object, unknown>,
    brought: ReadonlySet<unknown>,
    depth: number,
    similar?: unknown,
  ): unknown {
    if (!isObject(value)) {
      if (isEmpty(value) || this.isKey(value)) return value
      if (brought.has(value) || this.numbers.has(value)) return REDACTED
      return typeof value === 'string' ? this.scrub(value, MIN_LENGTH) : value
    }
    if (copies.has(value)) return copies.get(value)
    const keep = <Copy>(copy: Copy): Copy => (copies.set(value, copy), copy)
    const hide = (part: unknown, like?: unknown): unknown => this.copy(part, copies, brought, depth + 1, like)
    try {
      if (this.nesting.isTooDeep(depth)) return new Placeholder(labelOf(value))
      const parts = this.partsOf(value)
      const codec = codecFor(value, this.codecs)
      if (codec !== undefined) return keep(this.codecs[codec].decode(hide((parts as unknown[])[0])))
      if (/^(URL|RegExp)/.test(tagOf(value))) {
        const query = value instanceof URL ? value.searchParams : value
        const shown = [String(value), parts, this.partsOf(query)]
        return keep(firstDifference(shown, hide(shown)) ? new Placeholder(labelOf(value)) : value)
      }
      if (!parts) return value
      if (value instanceof Set)
        return [...value].reduce<Set<unknown>>((all, item) => all.add(hide(item)), keep(new Set()))
      if (Array.isArray(parts)) {
        // Looking up each item of a long list, in state after state, would take most of an export's time.
        const known = kindOf(similar) === 'array' && copies.get(similar as object)
        const [old, hidden] = Array.isArray(known) ? [itemsOf(similar as object), known] : [[], []]
        const [start, end] = commonEnds(old, parts)
        const between = new Array<unknown>(parts.length - start - end)
        const items = keep(hidden.slice(0, start).concat(between, hidden.slice(old.length - end)))
        for (let at = start; at < parts.length - end; at++)
          if (parts[at] !== NONE) items[at] = hide(parts[at], old[at])
        return items
      }
      const copy: object = keep(
        value instanceof Map ? new Map() : Object.create(Object.getPrototypeOf(value)),
      )
      let clashes = 0
      for (const key of keysOf(parts)) {
        let name = typeof key === 'string' ? this.scrub(key, MIN_KEY_LENGTH) : isObject(key) ? hide(key) : key
        for (const wanted = name; typeof name === 'string' && get(copy, name) !== NONE;)
          name = `${wanted}#${++clashes}`
        const part = get(parts, key)
        const hidden =
          this.isKey(key) && !isEmpty(part)
            ? REDACTED
            : hide(part, kindOf(similar) && get(similar as object, key))
        if (kindOf(copy)) set(copy, name, hidden)
        // A class may have a setter or a lone getter of that name.
        else Object.defineProperty(copy, name as string, { value: hidden, enumerable: true, writable: true })
      }
      return copy
    } catch {
      return keep(new Placeholder(labelOf(value)))
    }
  }
}
