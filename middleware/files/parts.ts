// Walks over all that is in a value, or in a delta.
import { get, isList, itemsOf, keysOf, kindOf, type Delta } from '../delta'
import { MAX_NESTING } from './values'

/** The path is only lent. `false` passes over what is inside. */
type Visit = (value: unknown, path: readonly unknown[]) => boolean | void

/** From so many containers on, each is entered once: objects shared many times over would cost exponential time. */
const MAX_UNWATCHED = 200_000

/** Visits a value, and then what is in it. */
export function eachPart(root: unknown, visit: Visit, path: unknown[] = []): void {
  if (!kindOf(root)) return void visit(root, path)
  const ancestors: unknown[] = []
  let seen: Set<unknown> | undefined
  let entered = 0
  const walk = (value: unknown): void => {
    const kind = visit(value, path) !== false && kindOf(value)
    if (!kind || ancestors.length > MAX_NESTING || ancestors.includes(value) || seen?.has(value)) return
    if (++entered > MAX_UNWATCHED) (seen ??= new Set()).add(value)
    ancestors.push(value)
    const items = isList(kind) ? itemsOf(value as object) : undefined
    for (const key of items?.keys() ?? keysOf(value as object)) {
      path.push(key)
      walk(items ? items[key as number] : get(value as object, key))
      path.pop()
    }
    ancestors.pop()
  }
  walk(root)
}

/** Visits each part of what a delta puts in, or takes out. Of a long text that is only the piece. */
export function eachChange(
  delta: Delta | undefined,
  side: 'inserted' | 'removed',
  visit: Visit,
  path: unknown[] = [],
): void {
  if (!delta || delta.kind === 'order') return
  if (delta.kind === 'chain') for (const part of delta.deltas) eachChange(part, side, visit, path)
  else if (delta.kind === 'swap') eachPart(side === 'inserted' ? delta.after : delta.before, visit, path)
  else if (delta.kind === 'coded') eachChange(delta.delta, side, visit, path)
  else if (delta.kind === 'text') visit(delta[side], path)
  else if (delta.kind === 'items')
    delta[side].forEach((item, index) => eachPart(item, visit, [...path, delta.at + index]))
  else if (delta.kind === 'entries')
    for (const [key, value] of delta[side]) eachPart(value, visit, [...path, key])
  else {
    path.push(delta.key)
    eachChange(delta.delta, side, visit, path)
    path.pop()
  }
}
