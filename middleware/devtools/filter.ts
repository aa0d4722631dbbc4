// Which rows a listing keeps.
import { diff, type Delta } from '../delta'
import { valueAt } from './describe'
import { parseFilter } from './matcher'
import type { ValuePath } from './protocol'
import { SLICE, walk, type Walk } from './search'
import type { View } from './view'

/** Judges rows by their text and, with `payloads`, by all that is in their actions. It reads a row only once. */
export class TextFilter {
  private readonly terms: ReturnType<typeof parseFilter>
  private readonly known = new WeakMap<object, boolean>()
  /** The action in the middle of which the last slice ended. */
  private reading: { row: object; walk: Walk } | undefined
  private work = 0

  /** Throws if the text is malformed. */
  constructor(
    readonly text: string,
    readonly payloads: boolean,
  ) {
    this.terms = parseFilter(text)
  }

  startSlice(): void {
    this.work = 0
  }

  /** `undefined` if the slice ends before it can tell. */
  matches(view: View, index: number): boolean | undefined {
    // A step that merges gets a new delta. One without any has only commands, and no action to read.
    const row = view.traits?.(index) ?? view.delta(index)
    const matches = (row && this.known.get(row)) ?? this.judge(view, index, row)
    if (row && matches !== undefined) this.known.set(row, matches)
    return matches
  }

  private judge(view: View, index: number, row: object | undefined): boolean | undefined {
    const { wanted, unwanted } = this.terms
    if (view.hasText(index, unwanted)) return false
    if (!wanted || view.hasText(index, wanted)) return true
    if (!this.payloads || !row) return false
    if (this.reading?.row !== row) this.reading = { row, walk: walk(view.action(index), wanted) }
    while (this.work < SLICE) {
      const { value } = this.reading.walk.next()
      if (typeof value !== 'number') return value !== undefined
      this.work += value
    }
    return undefined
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
    case 'coded':
      return verdict(delta.delta, path)
    case 'text':
      return false
    case 'chain': {
      const verdicts = delta.deltas.map((part) => verdict(part, path))
      return verdicts.includes(undefined) ? undefined : verdicts.includes(true)
    }
  }
}
