// Decides which stack owns which path.
import { isObject, refuse, startsWith, type Keys, type Pattern } from '../base'
import { get, keysOf, kindOf } from '../delta'
import type { StackPaths } from '../store'
import type { Claim } from './lens'
import type { Settings } from './settings'
import { isStatusSlice } from './statusReducer'

export function checkNoSharedPath(stacks: Settings[]): void {
  const owners = new Map<string, string>()
  for (const { name, track } of stacks) {
    for (const keys of track) {
      const id = JSON.stringify(keys.map(String))
      const owner = owners.get(id) ?? name
      if (owner !== name) {
        refuse('path tracked twice', keys.join('.'), owner, name)
      }
      owners.set(id, name)
    }
  }
}

/** Whether a top-level key holds another library's books, or ours, which no move should touch. */
export function isBookkeeping(state: object, key: unknown): boolean {
  try {
    const value = get(state, key)
    const isQueryCache =
      isObject(value) && isObject(value.config) && value.config.reducerPath === key && 'queries' in value
    return key === '_persist' || isQueryCache || isStatusSlice(value)
  } catch {
    return false
  }
}

export function bookkeepingIn(state: unknown): Keys[] {
  if (kindOf(state) !== 'object') return []
  return keysOf(state as object).flatMap((key) =>
    isBookkeeping(state as object, key) ? [[key as string]] : [],
  )
}

/** Whether adding or removing one stack can change what another owns. */
export const affects = (changed: Settings, other: Settings): boolean =>
  changed === other ||
  [...changed.track, ...changed.follow].some((path) =>
    other.track.some((keys) => startsWith(keys, path.slice(0, keys.length))),
  )

/** The claims that make one stack's lens, weakest first. */
export function claimsOf(own: Settings, all: Settings[], bookkeeping: Keys[]): [Pattern, Claim][] {
  const followed = all.flatMap((settings) => settings.follow)
  const track = own.track.filter((keys) => !followed.some((start) => startsWith(keys, start)))
  const inside = (paths: Pattern[], claim: Claim): [Pattern, Claim][] =>
    paths.flatMap((keys) =>
      // Where a tracked path has a key for a `*`, only that key counts.
      track.flatMap((start): [Pattern, Claim][] =>
        start.length <= keys.length && startsWith(start, keys.slice(0, start.length))
          ? [[keys.map((key, at) => key ?? start[at] ?? null), claim]]
          : [],
      ),
    )
  const others = all.flatMap((settings) => (settings === own ? [] : settings.track))
  return [
    ...inside(bookkeeping, 'none'),
    ...inside(track, 'own'),
    ...inside([...own.exclude, ...followed], 'none'),
    ...inside(others, 'other'),
  ]
}

/** What those claims come to, as a trace records it. */
export function pathsOf(
  claims: [Pattern, Claim][],
  { follow, text, conflicts, itemKey }: Settings,
): StackPaths {
  const standing = [...new Map(claims.map((claim) => [JSON.stringify(claim[0]), claim])).values()]
  const where = (isOwn: boolean): Pattern[] =>
    standing.flatMap(([keys, claim]) => ((claim === 'own') === isOwn ? [keys] : []))
  const key = typeof itemKey === 'string' ? itemKey : undefined
  return { track: where(true), exclude: where(false), follow, text, conflicts, itemKey: key }
}
