// A delta as files hold it: a flat list of changes, each with its path.
import * as v from 'valibot'
import { chain, itemsOf, NONE, type Delta, type Entry } from '../delta'
import type { Decoder } from './decode'
import { refuse, whole } from './document'
import type { Sink } from './piece'
import { printPath } from './print'
import { MAX_NESTING } from './values'

const path = v.pipe(
  v.array(
    v.union([v.string(), whole, v.strictObject({ key: v.unknown() }), v.strictObject({ codec: v.string() })]),
  ),
  v.maxLength(MAX_NESTING),
)
const text = v.optional(v.string(), '')
const list = v.optional(v.unknown(), () => [])

export const changes = v.optional(
  v.array(
    v.variant('op', [
      v.strictObject({ op: v.literal('set'), path, from: v.unknown(), to: v.unknown() }),
      v.strictObject({ op: v.literal('text'), path, at: whole, remove: text, insert: text }),
      v.strictObject({ op: v.picklist(['items', 'keys']), path, at: whole, remove: list, insert: list }),
      v.strictObject({
        op: v.literal('order'),
        path,
        at: whole,
        runs: v.array(v.strictTuple([whole, whole])),
      }),
    ]),
  ),
)
type Changes = v.InferOutput<typeof changes>
type Change = NonNullable<Changes>[number]
type Inside = Extract<Delta, { delta: Delta }>

const isInside = (delta: Delta): delta is Inside => 'delta' in delta
const keyOf = (delta: Inside): unknown => (delta.kind === 'coded' ? delta.name : delta.key)

export function chainOf(...deltas: (Delta | undefined)[]): Delta | undefined {
  return chain(deltas.filter((delta) => delta !== undefined))
}

export function writeChanges(delta: Delta | undefined, encoder: Sink): object[] | undefined {
  const written: object[] = []
  const add = (delta: Delta, route: Inside[]): void => {
    if (delta.kind === 'chain') return delta.deltas.forEach((part) => add(part, route))
    if (isInside(delta)) return add(delta.delta, [...route, delta])
    const keys = route.flatMap((part) => (part.kind === 'coded' ? [] : [part.key]))
    const change: Record<string, unknown> = {
      op: delta.kind === 'swap' ? 'set' : delta.kind === 'entries' ? 'keys' : delta.kind,
      path: route.map((part) => {
        if (part.kind === 'coded') return { codec: part.name }
        const { kind, key } = part
        if (kind === 'item' || typeof key === 'string') return key
        const wrapped = {}
        encoder.put(wrapped, 'key', key, keys)
        return wrapped
      }),
    }
    written.push(change)
    if (delta.kind === 'swap') {
      encoder.put(change, 'from', delta.before, keys)
      return encoder.put(change, 'to', delta.after, keys)
    }
    change.at = delta.at
    if (delta.kind === 'order') return void (change.runs = runsOf(delta.order))
    if (delta.removed.length > 0)
      encoder.put(change, 'remove', delta.removed, keys, nameIn(delta, delta.removed))
    if (delta.inserted.length > 0)
      encoder.put(change, 'insert', delta.inserted, keys, nameIn(delta, delta.inserted))
  }
  if (delta) add(delta, [])
  return delta && written
}

/** Turns a path in a splice's list into one in the state. */
function nameIn({ kind, at }: { kind: string; at: number }, run: string | unknown[]) {
  return ([index, ...rest]: unknown[]): unknown[] =>
    kind === 'entries'
      ? [(run[index as number] as Entry)[0], ...rest.slice(1)]
      : [at + (index as number), ...rest]
}

function runsOf(order: number[]): number[][] {
  const runs: number[][] = []
  for (const place of order) {
    if (place >= 0) runs.push([place, 1])
    else runs.at(-1)![1] -= place
  }
  return runs
}

export function readChanges(changes: Changes, decoder: Decoder, place: unknown[]): Delta | undefined {
  const deltas = (changes ?? []).map((change, index) => {
    const here = [...place, index]
    const route = change.path.map((key) => {
      if (typeof key === 'number') return { kind: 'item' as const, key }
      if (typeof key === 'string') return { kind: 'key' as const, key }
      if ('codec' in key)
        return { kind: 'coded' as const, name: key.codec, codec: decoder.codec(key.codec, here) }
      return { kind: 'key' as const, key: decoder.take(key.key, here) }
    })
    return route.reduceRight<Delta>((delta, part) => ({ ...part, delta }), readChange(change, decoder, here))
  })
  return nest(deltas)
}

/** Puts neighbouring changes to one value under its key again. A move reads them together, as to tell a tuple. */
function nest(deltas: Delta[]): Delta | undefined {
  const groups: { head: Delta; inner: Delta[] }[] = []
  for (const delta of deltas) {
    const last = groups.at(-1)
    if (!isInside(delta)) groups.push({ head: delta, inner: [] })
    else if (last?.head.kind === delta.kind && Object.is(keyOf(last.head as Inside), keyOf(delta)))
      last.inner.push(delta.delta)
    else groups.push({ head: delta, inner: [delta.delta] })
  }
  return chain(groups.map(({ head, inner }) => (inner.length > 1 ? { ...head, delta: nest(inner)! } : head)))
}

function readChange(change: Change, decoder: Decoder, place: unknown[]): Delta {
  if (change.op === 'set') {
    const before = decoder.take(change.from, [...place, 'from'])
    return { kind: 'swap', before, after: decoder.take(change.to, [...place, 'to']) }
  }
  const { at } = change
  if (change.op === 'text') return { kind: 'text', at, removed: change.remove, inserted: change.insert }
  if (change.op === 'order') {
    let next = 0
    for (const [start, length] of [...change.runs].sort(([a], [b]) => a - b)) {
      if (start !== next || length === 0)
        refuse(`the runs of ${printPath(place)} do not cover each place once.`)
      next += length
    }
    const order = change.runs.flatMap(([start, length]) => (length > 1 ? [start, 1 - length] : [start]))
    return { kind: 'order', at, order }
  }
  const [removed, inserted] = (['remove', 'insert'] as const).map((field) => {
    const run = decoder.take(change[field], [...place, field])
    const items = Array.isArray(run) ? [...itemsOf(run)] : undefined
    if (!items || (change.op === 'keys' && !items.every(isEntry)))
      refuse(
        `${printPath([...place, field])} is no list of ${change.op === 'keys' ? '[key, value] pairs' : 'items'}.`,
      )
    return items
  })
  return { kind: change.op === 'keys' ? 'entries' : 'items', at, removed, inserted } as Delta
}

const isEntry = (item: unknown): boolean =>
  Array.isArray(item) && item.length === 2 && !itemsOf(item).includes(NONE)
