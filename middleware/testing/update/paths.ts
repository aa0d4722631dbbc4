// Takes values from one state into another, by a stack's paths.
import { startsWith, type Pattern } from '../../base'
import {
  align,
  buildKeyed,
  buildList,
  closed,
  get,
  itemsOf,
  keysOf,
  kindOf,
  NONE,
  opened,
  type Codecs,
} from '../../delta'
import type { StackPaths } from '../../store'

/** `into` with what `from` has at a path. Without a container on the way in both, nothing is taken. */
export function take(into: unknown, from: unknown, [key, ...rest]: Pattern, codecs?: Codecs): unknown {
  if (key === undefined) return from
  const [target, source] = [opened(into, codecs), opened(from, codecs)] as object[]
  const kind = kindOf(target)
  if (!kind || kind === 'set' || kind !== kindOf(source) || into === from) return into
  if (kind === 'array') {
    const [items, others] = [itemsOf(target), itemsOf(source)]
    const places = key === null ? align(others, items, { codecs }) : []
    const taken = items.map((item, at) => {
      // An item without a key that was edited is taken to have stayed in its place.
      const stays = key === null ? places[at] < 0 && items.length === others.length : startsWith([at], [key])
      const place = stays ? at : places[at]
      return place in others ? take(item, others[place], rest, codecs) : item
    })
    return closed(into, buildList(target, taken), codecs)
  }
  const values = new Map(keysOf(target).map((other) => [other, get(target, other)]))
  for (const other of new Set([...values.keys(), ...keysOf(source)])) {
    if (!startsWith([other], [key])) continue
    const value = take(get(target, other), get(source, other), rest, codecs)
    if (value === NONE) values.delete(other)
    else values.set(other, value)
  }
  return closed(
    into,
    buildKeyed(target, values.keys(), (other) => values.get(other)),
    codecs,
  )
}

/** A stack's part of the state. */
export class Part {
  /** The shortest first, since a longer path overrides it. */
  private readonly claims: [Pattern, isTracked: boolean][]

  constructor(
    readonly paths: StackPaths,
    readonly codecs: Codecs | undefined,
  ) {
    this.claims = [...paths.track, ...paths.exclude].map((keys, at) => [keys, at < paths.track.length])
    this.claims.sort(([a], [b]) => a.length - b.length)
  }

  tracks(path: readonly unknown[]): boolean {
    return this.claims.findLast(([keys]) => startsWith(path, keys))?.[1] ?? false
  }

  /** `into` with the tracked part of `from`. */
  tracked(into: unknown, from: unknown): unknown {
    return this.claims.reduce(
      (state, [keys, isOwn]) => take(state, isOwn ? from : into, keys, this.codecs),
      into,
    )
  }

  followed(into: unknown, from: unknown): unknown {
    return this.paths.follow.reduce((state: unknown, keys) => take(state, from, keys, this.codecs), into)
  }
}

/** A path of the recorded state in the new one, where a key may have been renamed. `undefined` if it is gone. */
export function renamed([key, ...rest]: Pattern, recorded: unknown, state: unknown): Pattern | undefined {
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
