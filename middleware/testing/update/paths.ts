// Takes values from one state into another, by a stack's paths.
import type { Keys } from '../../base'
import { align, buildKeyed, buildList, get, itemsOf, keysOf, kindOf, NONE } from '../../delta'
import type { StackPaths } from '../../store'

/** `into` with what `from` has at a path. Without an object on the way in both, nothing is taken. */
export function take(into: unknown, from: unknown, [key, ...rest]: Keys): unknown {
  if (key === undefined) return from
  const kind = kindOf(into)
  if (!kind || kind === 'set' || kind !== kindOf(from) || into === from) return into
  const [target, source] = [into as object, from as object]
  if (kind === 'array') {
    const [items, others] = [itemsOf(target), itemsOf(source)]
    const places = key === '*' ? align(others, items, {}) : undefined
    const taken = items.map((item, at) => {
      // An item without a key that was edited is taken to have stayed in its place.
      const place = !places
        ? String(at) === String(key)
          ? at
          : -1
        : places[at] < 0 && items.length === others.length
          ? at
          : places[at]
      return place in others ? take(item, others[place], rest) : item
    })
    return buildList(target, taken)
  }
  const isMeant = (other: unknown): boolean =>
    key === '*' || (typeof other !== 'symbol' && String(other) === String(key))
  const values = new Map(keysOf(target).map((other) => [other, get(target, other)]))
  for (const other of new Set([...values.keys(), ...keysOf(source)].filter(isMeant))) {
    const value = take(get(target, other), get(source, other), rest)
    if (value === NONE) values.delete(other)
    else values.set(other, value)
  }
  return buildKeyed(target, values.keys(), (other) => values.get(other))
}

const byLength = ({ track, exclude }: StackPaths): [Keys, boolean][] =>
  [
    ...track.map((keys): [Keys, boolean] => [keys, true]),
    ...exclude.map((keys): [Keys, boolean] => [keys, false]),
  ].sort(([a], [b]) => a.length - b.length)

/** `into` with the stack's part of `from`. */
export const takeTracked = (into: unknown, from: unknown, paths: StackPaths): unknown =>
  byLength(paths).reduce((state, [keys, isOwn]) => take(state, isOwn ? from : into, keys), into)

export const takeFollowed = (into: unknown, from: unknown, { follow }: StackPaths): unknown =>
  follow.reduce((state: unknown, keys) => take(state, from, keys), into)

export function trackedBy(paths: StackPaths): (path: readonly unknown[]) => boolean {
  const claims = byLength(paths)
  const starts = (path: readonly unknown[], keys: Keys): boolean =>
    keys.length <= path.length &&
    keys.every((key, at) => key === '*' || (typeof path[at] !== 'object' && String(key) === String(path[at])))
  return (path) => claims.findLast(([keys]) => starts(path, keys))?.[1] ?? false
}

/** A path of the recorded state in the new one, where a key may have been renamed. `undefined` if it is gone. */
export function renamed([key, ...rest]: Keys, recorded: unknown, state: unknown): Keys | undefined {
  if (key === undefined) return []
  if (kindOf(recorded) !== 'object' || kindOf(state) !== 'object' || get(recorded as object, key) === NONE)
    return [key, ...rest]
  const [was, is] = [recorded as object, state as object]
  const only = (a: object, b: object): string[] => Object.keys(a).filter((name) => get(b, name) === NONE)
  const [lost, gained] = [only(was, is), only(is, was)]
  const name = get(is, key) !== NONE ? key : lost.length === 1 && gained.length === 1 ? gained[0] : undefined
  const below = name === undefined ? undefined : renamed(rest, get(was, key), get(is, name))
  return below && [name!, ...below]
}
