// Questions about two values that are answered at the places where a delta changed something, and so cost next
// to nothing however big the values are.
import { diff } from './diff'
import type { Delta, DeltaOptions } from './types'
import { get, isList, kindOf, type Fields } from './values'

const SEARCH_DEPTH = 3

/** The keys that lead to a delta's first change. */
export function siteOf(delta: Delta): unknown[] {
  if (delta.kind === 'chain') return siteOf(delta.deltas[0])
  return delta.kind === 'key' || delta.kind === 'item' ? [delta.key, ...siteOf(delta.delta)] : []
}

/** True only if `diff` would find a difference. False says nothing. */
export function differsAt(site: readonly unknown[], a: unknown, b: unknown): boolean {
  try {
    for (const key of site) {
      if (!areAlike(a, b)) return false
      a = get(a as object, key)
      b = get(b as object, key)
    }
    return differsNear(a, b, SEARCH_DEPTH)
  } catch {
    return false
  }
}

/** Whether two values are equal wherever `delta` changes something. */
export function agreeAt(delta: Delta, a: unknown, b: unknown, options: DeltaOptions): boolean {
  if (delta.kind === 'chain') return delta.deltas.every((part) => agreeAt(part, a, b, options))
  if ((delta.kind !== 'key' && delta.kind !== 'item') || !areAlike(a, b)) return !diff(a, b, options)
  return agreeAt(delta.delta, get(a as object, delta.key), get(b as object, delta.key), options)
}

function areAlike(a: unknown, b: unknown): boolean {
  const kind = kindOf(a)
  return !!kind && kind !== 'set' && kind === kindOf(b)
}

function differsNear(a: unknown, b: unknown, depth: number): boolean {
  if (Object.is(a, b)) return false
  if (typeof a !== 'object' || typeof b !== 'object') return true
  if (depth === 0 || !areAlike(a, b)) return false
  if (isList(kindOf(a)!)) {
    const [x, y] = [a, b] as unknown[][]
    return x.length !== y.length || y.some((item, at) => differsNear(x[at], item, depth - 1))
  }
  for (const key in b) if (differsNear((a as Fields)[key], (b as Fields)[key], depth - 1)) return true
  return false
}
