// Matches what a reducer makes up to what was recorded. A value is made up if a second run of the same action on the
// same state, at another time and with other luck, gives another one there. The replay then goes on with the
// recorded value, so later actions and moves find the ids that they name.
import { get, isList, itemsOf, keysOf, kindOf, NONE, type Delta } from '../delta'
import { codecFor, compare, tagOf, type Codecs, type Compared, type MadeUp, type Rules } from '../files'
import { awaitNextMillisecond, elsewhen, EXTREMES } from './elsewhen'

type Run = () => unknown

const [PAST, FUTURE] = EXTREMES
const now = (run: Run): unknown => run()
const past = (run: Run): unknown => elsewhen(PAST, run)
export const future = (run: Run): unknown => elsewhen(FUTURE, run)
/** All random numbers are near one end, so that every pick from a list differs. */
const low = (run: Run): unknown => elsewhen({ ...PAST, stride: 0.001 }, run)
const high = (run: Run): unknown => elsewhen({ ...FUTURE, stride: 0.999 }, run)
const soon = (run: Run): unknown => (awaitNextMillisecond(), run())

/** When to make the first run and the second. Two runs may agree by chance, so a difference has to outlast all. */
const ATTEMPTS = [
  [now, future],
  [low, high],
  [now, past],
  [now, soon],
  [past, future],
]
/** A table's size times the attempts to count past its keys. */
const MAX_COUNTING = 25e6

/** Seconds or milliseconds since 1970, or a date or time as text. Not the digits that a UUID has by chance. */
const TIME = /(^|[^\da-f])(\d{10}|\d{13})(?![\da-f])|\d[:/.]\d|\d{4}-\d\d-\d\d(?![\da-f])/
export const isTime = (value: unknown): boolean => tagOf(value) === 'Date' || TIME.test(String(value))

/** Only values of one sort stand in for each other. `undefined` for what is never made up. */
export function sortOf(value: unknown): string | undefined {
  if (typeof value === 'object') return tagOf(value) === 'Date' ? 'Date' : undefined
  const sort = typeof value
  return sort === 'undefined' || sort === 'symbol' || sort === 'function' || value !== value
    ? undefined
    : sort
}

export class Generated {
  /** The action types for which counting has proved to be of no use. */
  private readonly hopeless = new Set<string>()

  constructor(private readonly rules: Rules) {}

  /** Compares the result of `run` with `state` plus `delta`. Throws if the reducer does, as things are now. */
  compare(state: unknown, delta: Delta | undefined, type: string, run: Run): Compared {
    const { codecs, ignore, redact, rows } = this.rules
    let best: (Compared & { matches: number }) | undefined
    for (let attempt = 0, counted = 0; attempt < ATTEMPTS.length;) {
      const [first, second] = ATTEMPTS[attempt]
      const actual = first === now ? run() : orNone(() => first(run))
      const madeUp = new SecondRun(() => orNone(() => second(run)), codecs)
      const compared = compare(state, delta, actual, { codecs, ignore, redact, rows, madeUp })
      if (!compared.difference) return compared
      const { matches, crowd } = madeUp
      // A counter starts again in each process, and gives ids that are taken until it has passed them.
      if (attempt === 0 && crowd > 0 && !this.hopeless.has(type)) {
        if (++counted > Math.min(crowd + 1, MAX_COUNTING / crowd)) this.hopeless.add(type)
        continue
      }
      if (!best || matches > best.matches) best = { ...compared, matches }
      attempt++
    }
    return best!
  }
}

function orNone(run: Run): unknown {
  try {
    return run()
  } catch {
    return NONE
  }
}

/** The part under a key of a path that `MadeUp` is given. */
export function partAt(value: unknown, key: unknown, codecs: Codecs = {}): unknown {
  if (key === NONE) {
    const codec = codecFor(value, codecs)
    return codec === undefined ? NONE : codecs[codec].encode(value)
  }
  const kind = kindOf(value)
  return kind
    ? get(isList(kind) && !Array.isArray(value) ? itemsOf(value as object) : (value as object), key)
    : NONE
}

class SecondRun implements MadeUp {
  matches = 0
  /** The size of a table that lacks a key such as a counter gives. */
  crowd = 0

  private result: { state: unknown } | undefined
  /** The second run's keys, by the recorded ones that they stand for. */
  private readonly keys = new Map<unknown, unknown>()
  /** Recorded ids by the new ones, and the reverse. */
  private readonly ids = [new Map<unknown, unknown>(), new Map<unknown, unknown>()]

  constructor(
    private readonly run: Run,
    private readonly codecs: Codecs | undefined,
  ) {}

  isValue(path: readonly unknown[], expected: unknown, actual: unknown): boolean {
    const sort = sortOf(actual)
    return !!sort && sort === sortOf(expected) && this.match(expected, actual, this.at(path))
  }

  keysFor(path: readonly unknown[], missing: unknown[], extra: unknown[], actual: object): unknown[] {
    const other = extra.length > 0 && (this.at(path) as object)
    if (other && kindOf(other) === kindOf(actual)) {
      const own = extra.filter((key) => get(other, key) === NONE)
      const others = keysOf(other).filter((key) => get(actual, key) === NONE)
      const isPaired =
        own.length === missing.length &&
        own.length === others.length &&
        own.every(
          (key, at) => sortOf(key) === sortOf(missing[at]) && this.match(missing[at], key, others[at]),
        )
      if (isPaired) return (missing.forEach((key, at) => this.keys.set(key, others[at])), own)
    }
    if (missing.some((key) => sortOf(key) && /^\D*\d{1,9}$/.test(String(key))))
      this.crowd = keysOf(actual).length
    return []
  }

  private at(path: readonly unknown[]): unknown {
    let value = (this.result ??= { state: this.run() }).state
    for (const key of path) {
      const renamed = this.keys.has(key) ? partAt(value, this.keys.get(key)) : NONE
      value = renamed === NONE || isList(kindOf(value)) ? partAt(value, key, this.codecs) : renamed
    }
    return value
  }

  private match(expected: unknown, actual: unknown, other: unknown): boolean {
    if (sortOf(other) !== sortOf(actual) || actual?.valueOf() === other?.valueOf()) return false
    if (typeof actual === 'string' && !this.matchText(expected as string, actual, other as string))
      return false
    this.matches++
    return true
  }

  private matchText(expected: string, actual: string, other: string): boolean {
    if (/\d:\d\d/.test(actual)) return true
    // The words around an id are not made up.
    const [recorded, first, second] = [expected, actual, other].map(
      (text) => text.match(/[\p{L}\d]+|[^]/gu) ?? [],
    )
    if (!startsAlike(recorded, first, second)) return false
    if (!startsAlike(recorded.reverse(), first.reverse(), second.reverse())) return false
    // Two readings of the clock, or two short values, may be equal or not by chance.
    if (actual.length < 12 || isTime(actual)) return true
    const [byNew, byOld] = this.ids
    if ((byNew.get(actual) ?? expected) !== expected || (byOld.get(expected) ?? actual) !== actual)
      return false
    byNew.set(actual, expected)
    byOld.set(expected, actual)
    return true
  }
}

/** Whether `recorded` starts with the words that both runs start with, up to the first with a digit. */
function startsAlike(recorded: string[], first: string[], second: string[]): boolean {
  for (let at = 0; at < first.length && first[at] === second[at] && !/\d/.test(first[at]); at++)
    if (recorded[at] !== first[at]) return false
  return true
}
