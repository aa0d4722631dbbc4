// A step keeps its actions, and a controlled text field sends the whole text with every keystroke.
import { diff, kindOf, patch, type Delta } from '../delta'

const LONG_TEXT = 1024
/** Every so many texts one is kept whole, which bounds the cost of reading the others. */
const MAX_RUN = 512

interface Run {
  first: string
  deltas: Delta[]
  /** The text that was read last. A save reads them in order, and each time starts from there. */
  read?: { count: number; text: unknown }
}

/** Keeps the long text in an action as a delta from the text in the one before. */
export class Texts {
  private run: Run | undefined
  private last = ''

  /** An equal action that takes less room, or the same one. Looks at its fields, and at theirs. */
  shrink<Action extends object>(action: Action): Action {
    try {
      return this.shrinkFields(action, 2)
    } catch {
      // A field that cannot be read.
      return action
    }
  }

  private shrinkFields<Value extends object>(value: Value, depth: number): Value {
    for (const key in value) {
      const inner = value[key]
      if (typeof inner === 'string' && inner.length > LONG_TEXT) {
        const get = this.add(inner)
        return get ? Object.defineProperty({ ...value }, key, { get }) : value
      }
      if (depth === 1 || kindOf(inner) !== 'object') continue
      const shrunk = this.shrinkFields(inner as object, depth - 1)
      if (shrunk !== inner) return { ...value, [key]: shrunk }
    }
    return value
  }

  private add(text: string): (() => unknown) | undefined {
    const { run } = this
    const delta = run && run.deltas.length < MAX_RUN ? diff(this.last, text) : undefined
    this.last = text
    if (run && delta && delta.kind !== 'swap') return reader(run, run.deltas.push(delta))
    this.run = { first: text, deltas: [] }
    return undefined
  }
}

const reader = (run: Run, count: number) => (): unknown => {
  const from = run.read && run.read.count <= count ? run.read : { count: 0, text: run.first }
  return (run.read = { count, text: patch(from.text, run.deltas.slice(from.count, count)) }).text
}
