// The `serialize` option. Retrace keeps values and not their JSON, so it needs no help to give a state back. But an
// app may count on its replacer to make a value readable, or to hide it.
import { isObject } from '../../middleware/base'
import { kindOf } from '../../middleware/delta'

type Change = (key: string, value: unknown, usual: (key: string, value: unknown) => unknown) => unknown
type Library = Record<string, ((data: unknown) => unknown) & Record<string, (value: unknown) => boolean>>

const MARK = '__serializedType__'
/** The more special first, since an `OrderedMap` is a `Map` too. */
const IMMUTABLES = ['Record', 'OrderedMap', 'Map', 'List', 'OrderedSet', 'Set', 'Stack']

export function serializerOf(
  option: unknown,
): Partial<Record<'replace' | 'revive', (value: unknown) => unknown>> {
  if (!isObject(option)) return {}
  const library = option.immutable as Library | undefined
  const records = (Array.isArray(option.refs) ? option.refs : []) as (new (data: unknown) => object)[]

  function mark(_: string, value: unknown): unknown {
    const kind = isObject(value) && IMMUTABLES.find((name) => library?.[name]?.[`is${name}`]?.(value))
    if (!kind) return value
    const marked = { [MARK]: `Immutable${kind}`, data: (value as { toJSON(): unknown }).toJSON() }
    if (kind !== 'Record') return marked
    return { ...marked, __serializedRef__: records.findIndex((record) => value instanceof record) }
  }
  function unmark(_: string, value: unknown): unknown {
    const kind = isObject(value) && IMMUTABLES.find((name) => value[MARK] === `Immutable${name}`)
    if (!kind || !library) return value
    const record = records[value.__serializedRef__ as number]
    return record ? new record(value.data) : library[kind === 'Record' ? 'Map' : kind](value.data)
  }
  const either = (own: unknown, usual: typeof mark, isOutsideIn: boolean) => {
    const change = typeof own === 'function' ? (own as Change) : library && usual
    return change && walker((holder, key, value) => change.call(holder, key, value, usual), isOutsideIn)
  }
  return { replace: either(option.replacer, mark, true), revive: either(option.reviver, unmark, false) }
}

/** Goes through plain data as `JSON.stringify` or `JSON.parse` would. What two values share, their results share. */
function walker(change: (holder: object, key: string, value: unknown) => unknown, isOutsideIn: boolean) {
  const copies = new WeakMap<object, object>()
  function visit(holder: Record<string, unknown>, key: string): unknown {
    if (isOutsideIn) return copy(change(holder, key, holder[key]))
    return change(holder, key, copy(holder[key]))
  }
  function copy(value: unknown): unknown {
    if (!isObject(value)) return value
    const kind = kindOf(value)
    // The fields of a class's instance are in its JSON too.
    if (kind === 'map' || kind === 'set' || (!kind && String(value) !== '[object Object]')) return value
    if (copies.has(value)) return copies.get(value)
    const made: object = kind === 'array' ? [] : {}
    copies.set(value, made)
    try {
      for (const key of Object.keys(value)) {
        const part = visit(value, key)
        if (part === undefined && kind !== 'array') continue
        Object.defineProperty(made, key, {
          value: part,
          enumerable: true,
          writable: true,
          configurable: true,
        })
      }
    } catch (error) {
      copies.delete(value)
      throw error
    }
    return made
  }
  return (value: unknown): unknown => visit({ '': value }, '')
}
