import type { Delta } from './types'

/**
 * Where a delta changes a value. Copying what is at these paths from the one state into the other makes them
 * equal, so a list in which items came, went or moved is one path.
 */
export function changedPaths(delta: Delta | undefined, path: unknown[] = []): unknown[][] {
  if (!delta) return []
  if (delta.kind === 'coded') return changedPaths(delta.delta, path)
  const parts = delta.kind === 'chain' ? delta.deltas : [delta]
  const byKey = new Map<unknown, Delta | undefined>()
  for (const part of parts) {
    if (part.kind === 'entries')
      for (const [key] of [...part.removed, ...part.inserted]) byKey.set(key, undefined)
    else if (part.kind === 'key' || part.kind === 'item') byKey.set(part.key, part.delta)
    else return [path]
  }
  return [...byKey].flatMap(([key, inner]) =>
    inner ? changedPaths(inner, [...path, key]) : [[...path, key]],
  )
}
