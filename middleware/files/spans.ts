// Where things are in the text of a file, however a formatter has laid it out. The text is known to be JSON.
import { isObject } from '../base'

interface Member {
  /** Its name in an object, or its place in an array. */
  key: string | number
  /** Where it starts, with its name if it has one. */
  start: number
  valueStart: number
  end: number
}

/** The members of the object or array that `text` is. */
function membersOf(text: string): Member[] {
  const members: Member[] = []
  const token = /["[\]{},:]/g
  const skipSpace = (at: number, by = 1): number => {
    while (/\s/.test(text[at])) at += by
    return at
  }
  let [depth, start, colon] = [0, 0, -1]
  for (let match; (match = token.exec(text));) {
    const { 0: sign, index } = match
    if (sign === '"') token.lastIndex = endOfString(text, index)
    else if (sign === '[' || sign === '{') start = ++depth === 1 ? skipSpace(index + 1) : start
    else if (depth > 1) depth -= sign === ']' || sign === '}' ? 1 : 0
    else if (sign === ':') colon = index
    else if (start < index) {
      const isNamed = colon > start
      const key = isNamed ? JSON.parse(text.slice(start, colon)) : members.length
      members.push({
        key,
        start,
        valueStart: isNamed ? skipSpace(colon + 1) : start,
        end: skipSpace(index - 1, -1) + 1,
      })
      start = skipSpace(index + 1)
    }
  }
  return members
}

function endOfString(text: string, start: number): number {
  let at = start + 1
  while (text[at] !== '"') at += text[at] === '\\' ? 2 : 1
  return at + 1
}

const valueOf = (text: string, { valueStart, end }: Member): string => text.slice(valueStart, end)

/** Counts lines from 1. */
export function lineOfEntry(text: string, index: number): number | undefined {
  const list = membersOf(text).findLast(({ key }) => key === 'entries')
  const entry = list && membersOf(valueOf(text, list))[index]
  return entry && text.slice(0, list.valueStart + entry.start).split('\n').length
}

/**
 * The JSON of `fresh`, in the text of `old` wherever that says the same. Members that only `old` has at its top
 * level stay, unless they are among `owned`.
 */
export function rewriteJson(old: string, fresh: string, owned: readonly string[]): string {
  const newline = old.includes('\r\n') ? '\r\n' : '\n'
  const indent = /\n([ \t]+)/.exec(old)?.[1] ?? ''
  // Our own layout has an entry on a line.
  const isSpread = /\n\s*"action"\s*:/.test(old)

  /** `margin` is the indentation of the line that the value starts on. */
  const insert = (text: string, margin: string): string =>
    (isSpread
      ? JSON.stringify(JSON.parse(text), null, indent).replaceAll('\n', `\n${margin}`)
      : text
    ).replaceAll('\n', newline)

  const rewrite = (from: string, to: string, margin: string, keeps?: (key: unknown) => boolean): string => {
    if (from === to || isSameJson(JSON.parse(from), JSON.parse(to))) return from
    const [had, has] = [from, to].map((text) => (/^\s*[[{]/.test(text) ? membersOf(text) : []))
    if (had.length === 0 || has.length === 0 || typeof had[0].key !== typeof has[0].key)
      return insert(to, margin)
    const opening = from.slice(0, had[0].start)
    const inner = /\n([ \t]*)$/.exec(opening)?.[1] ?? margin
    const comma = had.length > 1 ? from.slice(had[0].end, had[1].start) : `,${/\s*$/.exec(opening)![0]}`
    const colon = /:\s*$/.exec(from.slice(had[0].start, had[0].valueStart))?.[0]
    const members = pair(from, had, to, has, keeps).map(([was, is]) => {
      if (!was) return (colon ? JSON.stringify(is!.key) + colon : '') + insert(valueOf(to, is!), inner)
      const value = is ? rewrite(valueOf(from, was), valueOf(to, is), inner) : valueOf(from, was)
      return from.slice(was.start, was.valueStart) + value
    })
    return opening + members.join(comma) + from.slice(had.at(-1)!.end)
  }
  return rewrite(old, fresh, '', (key) => !owned.includes(key as string))
}

type Pair = [was: Member | undefined, is: Member | undefined]

/** The members to write, each with what it was. */
function pair(
  from: string,
  had: Member[],
  to: string,
  has: Member[],
  keeps?: (key: unknown) => boolean,
): Pair[] {
  if (typeof had[0].key === 'number') {
    const isSame = (back: number): boolean =>
      isSameJson(JSON.parse(valueOf(from, had.at(-back)!)), JSON.parse(valueOf(to, has.at(-back)!)))
    let tail = 0
    while (had.length !== has.length && tail < Math.min(had.length, has.length) && isSame(tail + 1)) tail++
    return has.map((is, at): Pair => {
      if (at >= has.length - tail) return [had.at(at - has.length), is]
      return [at < had.length - tail ? had[at] : undefined, is]
    })
  }
  const [before, after] = [had, has].map((members) => new Map(members.map((member) => [member.key, member])))
  if (had.length === has.length && had.every(({ key }) => after.has(key)))
    return had.map((was) => [was, after.get(was.key)])
  const pairs = has.map((is): Pair => [before.get(is.key), is])
  had.forEach(
    (was, at) => void (!after.has(was.key) && keeps?.(was.key) && pairs.splice(at, 0, [was, undefined])),
  )
  return pairs
}

/** The order of an object's keys does not count, since `keyOrders` has it. */
function isSameJson(a: unknown, b: unknown): boolean {
  if (!isObject(a) || !isObject(b)) return a === b
  const keys = Object.keys(a)
  return (
    Array.isArray(a) === Array.isArray(b) &&
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && isSameJson(a[key], b[key]))
  )
}
