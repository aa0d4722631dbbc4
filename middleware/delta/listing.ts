// Reading an object's keys and values is most of what a diff costs, so a diff can hand what it read to the next.
import { keysOf, type Fields } from './values'

/** An object or `Map`, read once. */
export interface Listing {
  container: object
  prototype: unknown
  keys: unknown[]
  values: unknown[]
}

/** What a series of diffs, each starting where the last ended, hand on to each other. */
export class Trail {
  /** What the last one read last at each depth. */
  listings: Listing[] = []
  /** Where the last change to a long text ended. */
  caret = 0
}

export function list(container: object, prototype: unknown, keys = keysOf(container)): Listing {
  if (container instanceof Map) return { container, prototype, keys, values: [...container.values()] }
  const values = new Array<unknown>(keys.length)
  for (let index = 0; index < keys.length; index++)
    values[index] = (container as Fields)[keys[index] as string]
  return { container, prototype, keys, values }
}
