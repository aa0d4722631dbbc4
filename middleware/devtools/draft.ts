// An action as JSON for the user to edit. What JSON cannot hold, and what is hidden, stands in it as `"‹a name›"`,
// and is put back when the action is sent: the app never gets a date as text, or "[redacted]" for a password.
import { kindOf } from '../delta'
import { childAt, childrenOf, describe } from './describe'
import { PART } from './protocol'

const MAX_DEPTH = 50
/** A longer string, or a longer list or table, is not for editing by hand. */
const MAX_STRING = 10_000
const MAX_CHILDREN = 1000
const MAX_VALUES = 50_000

export class Draft {
  readonly text: string
  private readonly standIns = new Map<string, unknown>()
  private values = 0

  /** `shown` is the action as the panel may show it. */
  constructor(action: unknown, shown: unknown) {
    this.text = JSON.stringify(this.write(action, shown, []), null, 2)
    if (this.text.length > PART) throw new Error('This action is too big to edit.')
  }

  /** For `JSON.parse`. */
  readonly revive = (_: string, value: unknown): unknown =>
    this.standIns.has(value as string) ? this.standIns.get(value as string) : value

  private write(real: unknown, shown: unknown, ancestors: unknown[]): unknown {
    const isJson =
      typeof shown === 'string'
        ? shown.length <= MAX_STRING
        : shown === null || typeof shown === 'boolean' || (Number.isFinite(shown) && !Object.is(shown, -0))
    if (isJson && shown === real) return shown
    if (ancestors.length > 0 && !this.opens(real, shown, ancestors)) return this.standIn(real, shown)

    const children = childrenOf(shown)!
    const entries = Array.from({ length: children.size }, (_, index) => children.at(index))
      // As in JSON, a field that is undefined is left out.
      .filter(({ value }) => children.ordered || value !== undefined)
      .map(({ name, key, value }) => [name, this.write(childAt(real, key), value, [...ancestors, shown])])
    return children.ordered ? entries.map(([, item]) => item) : Object.fromEntries(entries)
  }

  private opens(real: unknown, shown: unknown, ancestors: unknown[]): boolean {
    const kind = kindOf(shown)
    if ((kind !== 'object' && kind !== 'array') || kind !== kindOf(real)) return false
    if (ancestors.includes(shown) || ancestors.length >= MAX_DEPTH) return false
    const [own, seen] = [childrenOf(real), childrenOf(shown)]
    if (!own || seen?.size !== own.size || own.size > MAX_CHILDREN) return false
    if ((this.values += own.size) > MAX_VALUES) return false
    return (
      own.ordered || own.tokens.every((key, index) => typeof key === 'string' && key === seen.tokens[index])
    )
  }

  private standIn(real: unknown, shown: unknown): string {
    const text = describe(shown, true).text.replaceAll('"', "'")
    let name = `‹${text}›`
    if (this.standIns.has(name)) name = `‹${text} #${this.standIns.size + 1}›`
    this.standIns.set(name, real)
    return name
  }
}
