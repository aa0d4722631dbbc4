// Codecs for the collections of Immutable.js 3 to 5.
import * as imported from 'immutable'
import { checkOptions, isObject, type Rule } from '../base'
import type { Codec, Codecs } from '../delta'

// Version 3 is CommonJS, in which Node finds no named exports.
const Immutable: typeof imported = Reflect.get(imported, 'default') ?? imported

/** What `Record({ … })` returns, or a class that extends that. */
export type RecordFactory = new (values?: never) => object

type Fields = Record<string, unknown>
type AnyRecord = { toObject(): Fields; constructor: new (values: Fields) => AnyRecord }

// Version 3 has no `isRecord`.
const isRecord = (value: unknown): boolean =>
  Immutable.Record.isRecord?.(value) ?? value instanceof Immutable.Record

const factories: Rule = [
  (value) =>
    isObject(value) &&
    !Array.isArray(value) &&
    Object.values(value).every((factory) => typeof factory === 'function' && isRecord(factory.prototype)),
  'an object of Record factories by name, such as { Todo }',
]

const mapCodec = (is: Codec['is'], decode: (entries: Map<unknown, unknown>) => unknown): Codec => ({
  is,
  encode(map: imported.Map<unknown, unknown>) {
    const entries = new Map<unknown, unknown>()
    map.forEach((value, key) => void entries.set(key, value))
    return entries
  },
  decode,
})

const setCodec = (is: Codec['is'], decode: (items: Set<unknown>) => unknown): Codec => ({
  is,
  encode: (set: imported.Set<unknown>) => new Set(set.toArray()),
  decode,
})

const recordCodec = (is: Codec['is'], factory?: RecordFactory): Codec => ({
  is,
  encode: (record: AnyRecord) => record.toObject(),
  decode: (fields: Fields, like?: AnyRecord) =>
    new ((factory as unknown as AnyRecord['constructor']) ?? like!.constructor)(fields),
})

/** For the option `codecs`. Only files need `records`, which names the app's Record factories. */
export function immutableCodecs(options: { records?: Readonly<Record<string, RecordFactory>> } = {}): Codecs {
  checkOptions(options, { records: factories }, 'immutableCodecs')
  const { List, Map, OrderedMap, OrderedSet, Set } = Immutable
  const records = Object.entries(options.records ?? {}).map(([name, factory]) => [
    name,
    recordCodec((value) => isObject(value) && value.constructor === factory, factory),
  ])
  return {
    'Immutable.Map': mapCodec(
      (value) => Map.isMap(value) && !OrderedMap.isOrderedMap(value),
      (entries) => Map(entries),
    ),
    'Immutable.List': {
      is: List.isList,
      encode: (list: imported.List<unknown>) => list.toArray(),
      decode: (items: unknown[]) => List(items),
    },
    'Immutable.OrderedMap': mapCodec(OrderedMap.isOrderedMap, (entries) => OrderedMap(entries)),
    'Immutable.Set': setCodec(
      (value) => Set.isSet(value) && !OrderedSet.isOrderedSet(value),
      (items) => Set(items),
    ),
    'Immutable.OrderedSet': setCodec(OrderedSet.isOrderedSet, (items) => OrderedSet(items)),
    ...Object.fromEntries(records),
    'Immutable.Record': {
      ...recordCodec(isRecord),
      notForFiles:
        'a file needs a name for this Record. Give it one: `immutableCodecs({ records: { Todo } })`.',
    },
  }
}
