// Applies deltas. However many there are, each container is copied once.
import { isObject } from '../base'
import { dataOf, fromData } from './codecs'
import { applyOrder } from './order'
import { patchText } from './text'
import { NONE, type Delta, type Entry } from './types'
import { buildKeyed, buildList, get, isList, itemsOf, keysOf, kindOf, knownKeys, updateKeyed } from './values'

const MAX_SPREAD = 1000

/** A value inside a container, with the deltas that have yet to be applied to it. */
class Draft {
  readonly deltas: Delta[] = []
  constructor(readonly value: unknown) {}
}

/**
 * Applies `deltas` in the order given; `backwards` takes each of them back instead. Nothing is mutated, and
 * what no delta touches keeps its identity. A delta that does not fit the value it meets is passed over.
 */
export function patch(value: unknown, deltas: readonly Delta[], backwards = false): unknown {
  let edits: Delta[] = []
  const add = (delta: Delta): void => {
    if (delta.kind === 'chain') {
      const last = delta.deltas.length - 1
      for (let index = 0; index <= last; index++) add(delta.deltas[backwards ? last - index : index])
    } else if (delta.kind === 'swap') {
      value = backwards ? delta.before : delta.after
      edits = []
    } else edits.push(delta)
  }
  for (const delta of deltas) add(delta)

  if (edits.length === 0) return value
  if (typeof value === 'string') return patchText(value, edits, backwards)
  const kind = kindOf(value)
  if (!kind) return patchCoded(value, edits, backwards)
  return (isList(kind) ? patchList : patchKeyed)(value as object, edits, backwards)
}

function patchKeyed(container: object, edits: Delta[], backwards: boolean): object {
  const drafts = new Map<unknown, Draft>()
  let keys: unknown[] | undefined
  const listKeys = (): unknown[] => knownKeys.get(container)?.slice() ?? keysOf(container)
  for (const edit of edits) {
    if (edit.kind === 'key') {
      let draft = drafts.get(edit.key)
      if (!draft) {
        const value = get(container, edit.key)
        if (value === NONE) continue
        drafts.set(edit.key, (draft = new Draft(value)))
      }
      draft.deltas.push(edit.delta)
    } else if (edit.kind === 'entries') {
      const [removed, inserted] = backwards ? [edit.inserted, edit.removed] : [edit.removed, edit.inserted]
      for (const [key, value] of inserted) drafts.set(key, new Draft(value))
      keys = spliceKeys(keys ?? listKeys(), edit.at, removed, inserted)
    } else if (edit.kind === 'order') applyOrder((keys ??= listKeys()), edit.at, edit.order, backwards)
  }
  const valueOf = (key: unknown): unknown => {
    const draft = drafts.get(key)
    return draft ? patch(draft.value, draft.deltas, backwards) : get(container, key)
  }
  if (keys) return buildKeyed(container, keys, valueOf)
  if (drafts.size === 0) return container
  return updateKeyed(container, [...drafts.keys()], valueOf)
}

/** By name where the keys are not at their place, as when Redux DevTools replays a move on another initial state. */
function spliceKeys(keys: unknown[], at: number, removed: Entry[], inserted: Entry[]): unknown[] {
  const added = inserted.map(([key]) => key)
  // An object as a key is a copy once it has been in a file, and has only its place.
  if (removed.every(([key], offset) => Object.is(key, keys[at + offset]) || Object(key) === key))
    return splice(keys, at, removed.length, added)
  const gone = new Set(removed.map(([key]) => key))
  return splice(
    keys.filter((key) => !gone.has(key)),
    at,
    0,
    added,
  )
}

function patchList(list: object, edits: Delta[], backwards: boolean): object {
  let items = [...itemsOf(list)]
  /** Where each draft was put, which is where it still is unless items have shifted since. */
  const drafted: number[] = []
  let hasShifted = false
  for (const edit of edits) {
    if (edit.kind === 'item' && edit.key < items.length) {
      const item = items[edit.key]
      const draft = item instanceof Draft ? item : (items[edit.key] = new Draft(item))
      if (draft !== item) drafted.push(edit.key)
      draft.deltas.push(edit.delta)
      continue
    }
    hasShifted = drafted.length > 0
    if (edit.kind === 'items') {
      const [removed, inserted] = backwards ? [edit.inserted, edit.removed] : [edit.removed, edit.inserted]
      items = splice(items, edit.at, removed.length, inserted)
    } else if (edit.kind === 'order') applyOrder(items, edit.at, edit.order, backwards)
  }
  const finish = (item: unknown): unknown =>
    item instanceof Draft ? patch(item.value, item.deltas, backwards) : item
  if (hasShifted) items = items.map(finish)
  else for (const index of drafted) items[index] = finish(items[index])
  return buildList(list, items)
}

function patchCoded(value: unknown, edits: Delta[], backwards: boolean): unknown {
  const coded = edits.filter((edit) => edit.kind === 'coded')
  const codec = coded[0]?.codec
  if (!isObject(value) || !codec?.is(value)) return value
  const deltas = coded.map(({ delta }) => delta)
  return fromData(patch(dataOf(value, codec), deltas, backwards), codec, value)
}

/** Returns the result, which may be `items` itself, changed. */
export function splice(items: unknown[], at: number, count: number, inserted: unknown[]): unknown[] {
  // Spreading very many arguments overflows the call stack.
  if (inserted.length > MAX_SPREAD) return items.slice(0, at).concat(inserted, items.slice(at + count))
  items.splice(at, count, ...inserted)
  return items
}
