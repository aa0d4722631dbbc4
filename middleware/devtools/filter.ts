// Which rows a listing keeps.
import { diff, type Delta } from '../delta'
import { messageOf, valueAt } from './describe'
import type { ValuePath } from './protocol'

/** Matches labels by text in any case, or by `/a regular expression/`. Throws if that is malformed. */
export function textMatcher(filter: string): (label: string) => boolean {
  const [, pattern, flags] = /^\/(.+)\/([a-z]*)$/.exec(filter) ?? []
  if (!pattern) return (label) => label.toLowerCase().includes(filter.toLowerCase())
  try {
    const expression = new RegExp(pattern, flags)
    return (label) => label.search(expression) >= 0
  } catch (error) {
    throw new Error(`The filter is no regular expression. ${messageOf(error)}`, { cause: error })
  }
}

/** Tells whether changes altered the value at one path. Most deltas say so without a state being rebuilt. */
export class PathFilter {
  private readonly known = new WeakMap<Delta, boolean>()

  constructor(readonly path: ValuePath) {}

  matches(delta: Delta | undefined, sides: () => { before: unknown; after: unknown }): boolean {
    if (!delta) return false
    let matches = this.known.get(delta) ?? verdict(delta, this.path)
    if (matches === undefined) {
      const { before, after } = sides()
      this.known.set(delta, (matches = differsAt(before, after, this.path)))
    }
    return matches
  }
}

const differsAt = (before: unknown, after: unknown, path: ValuePath): boolean =>
  !!diff(valueAt(before, path), valueAt(after, path))

/** `undefined` if only the states can tell. */
function verdict(delta: Delta, path: ValuePath): boolean | undefined {
  if (path.length === 0) return true
  const [key] = path
  if (delta.kind === 'swap') return differsAt(delta.before, delta.after, path)
  if (typeof key === 'object') return undefined
  switch (delta.kind) {
    case 'key':
    case 'item':
      return String(delta.key) === String(key) && verdict(delta.delta, path.slice(1))
    case 'entries':
      return [...delta.removed, ...delta.inserted].some(([other]) => other === key) ? undefined : false
    case 'items':
    case 'order':
      return typeof key === 'number' && key >= delta.at ? undefined : false
    case 'text':
      return false
    case 'chain': {
      const verdicts = delta.deltas.map((part) => verdict(part, path))
      return verdicts.includes(undefined) ? undefined : verdicts.includes(true)
    }
  }
}
