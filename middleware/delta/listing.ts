// Reading an object's keys and values is most of what a diff costs, so a diff can hand what it read to the next.
import { keysOf, type Fields } from './values'

/** An object or `Map`, read once. */
export interface Listing {
  container: object
  prototype: unknown
  keys: unknown[]
  values: unknown[]
}

/** For a series of diffs that each start where the last ended: what that one read last at each depth. */
export interface Trail {
  listings: Listing[]
}

export function list(container: object, prototype: unknown, keys = keysOf(container)): Listing {
  if (container instanceof Map) return { container, prototype, keys, values: [...container.values()] }
  const values = new Array<unknown>(keys.length)
  for (let index = 0; index < keys.length; index++)
    values[index] = (container as Fields)[keys[index] as string]
  return { container, prototype, keys, values }
}
