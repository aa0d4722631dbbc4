// Where an entry has really changed, what the reducer makes up may be at other paths than before. It still gets the
// recorded values, since later actions name them: by the name of its field, or else by its looks.
import { buildList, diff, itemsOf, kindOf, isList, NONE, updateKeyed, type Delta } from '../../delta'
import { codecFor, compare, eachChange, renameKeys, type Codecs, type MadeUp } from '../../files'
import { future, isTime, partAt, sortOf } from '../../trace'

interface Found {
  value: unknown
  /** The name of the field that holds it, also in a list. For a key, that of the table and `{}`. */
  slot: string
}

interface Spot extends Found {
  path: unknown[]
  isKey: boolean
}

const slotOf = (path: readonly unknown[]): string => String(path.findLast((key) => typeof key === 'string'))
const keySlotOf = (table: unknown): string => `${String(table)}{}`
const textOf = (value: unknown): string => String(value?.valueOf())

/** The result of `run` on `state`, with made-up values from `recorded` where it has them. */
export function withRecordedValues(
  run: () => unknown,
  state: unknown,
  recorded: Delta | undefined,
  codecs?: Codecs,
): unknown {
  const result = run()
  const spots = spotsIn(result, run, codecs)
  if (spots.length === 0) return result
  const madeUp = new Set(spots.map(({ value }) => textOf(value)))
  const fixed = new Set(foundIn(diff(state, result)).map(({ value }) => textOf(value)))
  const offers = foundIn(recorded).filter(
    ({ value }) => madeUp.has(textOf(value)) || !fixed.has(textOf(value)),
  )

  const chosen = new Map<string, unknown>()
  const used = new Set<string>()
  const tests: ((spot: Found, offer: Found) => boolean)[] = [
    (spot, offer) => spot.slot === offer.slot,
    (spot, offer) => looksAlike(spot.value, offer.value),
  ]
  for (const test of tests)
    for (const spot of spots) {
      if (chosen.has(textOf(spot.value))) continue
      const fitting = offers.filter(
        (offer) => sortOf(offer.value) === sortOf(spot.value) && test(spot, offer),
      )
      const offer =
        fitting.find(({ value }) => !used.has(textOf(value))) ?? fitting.find(({ value }) => isTime(value))
      if (!offer) continue
      chosen.set(textOf(spot.value), offer.value)
      used.add(textOf(offer.value))
    }
  // Keys are renamed after what is under them.
  return spots.reduceRight((changed: unknown, { value, path, isKey }) => {
    const given = chosen.get(textOf(value)) ?? value
    const cast = typeof value === 'string' ? String(given) : typeof value === 'number' ? Number(given) : given
    const change = (part: unknown): unknown => (isKey ? renameKeys(part as object, [value], [cast]) : cast)
    return changeAt(changed, path, change, codecs)
  }, result)
}

function looksAlike(a: unknown, b: unknown): boolean {
  if (isTime(a) || isTime(b)) return isTime(a) === isTime(b)
  const [x, y] = [textOf(a), textOf(b)]
  // Two random ids, or two numbers of a counter.
  return (x.length >= 8 && x.length === y.length) || x.replace(/\d+$/, '0') === y.replace(/\d+$/, '0')
}

function spotsIn(result: unknown, run: () => unknown, codecs?: Codecs): Spot[] {
  const spots: Spot[] = []
  const madeUp: MadeUp = {
    isValue: (path, value, other) =>
      !!sortOf(value) &&
      sortOf(value) === sortOf(other) &&
      !!spots.push({ value, slot: slotOf(path), path: [...path], isKey: false }),
    keysFor(path, keys, others) {
      if (keys.length !== others.length) return []
      for (const value of keys)
        spots.push({ value, slot: keySlotOf(path.at(-1)), path: [...path], isKey: true })
      return others
    },
  }
  compare(result, undefined, future(run), { codecs, madeUp })
  return spots
}

function foundIn(delta: Delta | undefined): Found[] {
  const found: Found[] = []
  eachChange(delta, 'inserted', (value, path) => {
    if (typeof path.at(-1) === 'string') found.push({ value: path.at(-1), slot: keySlotOf(path.at(-2)) })
    if (sortOf(value)) found.push({ value, slot: slotOf(path) })
  })
  return found
}

function changeAt(
  value: unknown,
  path: unknown[],
  change: (part: unknown) => unknown,
  codecs: Codecs = {},
): unknown {
  if (path.length === 0) return change(value)
  const [key, ...rest] = path
  const part = changeAt(partAt(value, key, codecs), rest, change, codecs)
  if (key === NONE) return codecs[codecFor(value, codecs)!].decode(part)
  if (!isList(kindOf(value))) return updateKeyed(value as object, [key], () => part)
  return buildList(
    value as object,
    itemsOf(value as object).map((item, at) => (at === key ? part : item)),
  )
}
