// The edits between two versions of a text, as a writer sees them: whole words, unless letters only came or went.
import { commonLength, findSplices, type TextSplice } from './text'

/** Puts `text` in place of the old text from `from` up to `to`. */
export interface Edit {
  from: number
  to: number
  text: string
}

/** In scripts that have no spaces, each character is a word. */
const LETTER = /(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{N}\p{M}_]/u
/** Any other character stays with what modifies it or is joined to it, as in an emoji. */
// A literal, since Metro lowers only those for a Hermes that lacks \p.
const WORD =
  /(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{N}\p{M}_])+|\S(?:[\p{M}\p{Emoji_Modifier}]|\u200d\S)*/gu
/** Anything longer is no word, and is compared letter by letter. */
const LONGEST_WORD = 32
/** A stretch with more changes than this counts as rewritten. */
const MAX_CHANGES = 400

/** Whether a word would run on from the end of one text into the other. */
export const joins = (left: string, right: string): boolean =>
  LETTER.test([...left.slice(-2)].at(-1) ?? '') && LETTER.test([...right.slice(0, 2)][0] ?? '')

export function editsBetween(before: string, after: string): Edit[] {
  return changedStretches(before, after).flatMap(({ from, to, text }) =>
    byWords(before.slice(from, to), text).map((edit) => withSpaceAfter(before, shifted(edit, from))),
  )
}

/** Words that come or go between two spaces could have either. They get the one after them. */
function withSpaceAfter(before: string, edit: Edit): Edit {
  const { from, to, text } = edit
  const space = before[to] ?? ''
  const canShift = /\s/.test(space) && (from === to ? text[0] === space : !text && before[from] === space)
  return canShift ? { from: from + 1, to: to + 1, text: text && text.slice(1) + space } : edit
}

const shifted = ({ from, to, text }: Edit, by: number): Edit => ({ from: from + by, to: to + by, text })

/** The splices between the texts, each widened to whole words. */
function changedStretches(before: string, after: string): Edit[] {
  const splices: TextSplice[] = []
  findSplices(before, after, 0, splices)
  const widen = (at: number, step: -1 | 1): number => {
    const next = (): string => before[step < 0 ? at - 1 : at] ?? ' '
    for (let left = 2 * LONGEST_WORD; left > 0 && /\S/.test(next()); left--) at += step
    return /[\udc00-\udfff]/.test(before[at] ?? '') && at > 0 ? at + step : at
  }
  const stretches: { from: number; to: number; growthBefore: number; growth: number }[] = []
  let growth = 0
  for (const { at, removed, inserted } of splices) {
    const [from, to] = [widen(at - growth, -1), widen(at - growth + removed.length, 1)]
    const last = stretches.at(-1)
    const joined = last && last.to >= from ? stretches.pop()! : { from, growthBefore: growth }
    growth += inserted.length - removed.length
    stretches.push({ ...joined, to: Math.max(to, last?.to ?? 0), growth })
  }
  return stretches.map(({ from, to, growthBefore, growth }) => ({
    from,
    to,
    text: after.slice(from + growthBefore, to + growth),
  }))
}

function byWords(before: string, after: string): Edit[] {
  return between(before, after, WORD).flatMap(({ from, to, text }) => {
    // The spaces around the words are no change.
    for (; from < to && before[from] === text[0] && /\s/.test(text[0]); from++) text = text.slice(1)
    for (; from < to && before[to - 1] === text.at(-1) && /\s/.test(before[to - 1]); to--)
      text = text.slice(0, -1)
    if (from === to || !text) return from < to || text ? [{ from, to, text }] : []
    return byLetters(before.slice(from, to), text).map((edit) => shifted(edit, from))
  })
}

/** Two words may share letters by chance, so a word that is not just longer or shorter is replaced whole. */
function byLetters(before: string, after: string): Edit[] {
  const most = Math.min(before.length, after.length)
  const start = commonLength(before, after, most, false)
  const end = commonLength(before, after, most - start, true)
  if (start + end === most && !/[\ud800-\udbff]/.test(before[start - 1] ?? ''))
    return [{ from: start, to: before.length - end, text: after.slice(start, after.length - end) }]

  const isLong = before.length > LONGEST_WORD && !/\s/.test(before)
  const edits = isLong || most <= LONGEST_WORD ? between(before, after, /./gsu) : []
  const isPlain = ({ from, to, text }: Edit, index: number): boolean =>
    (from === to || !text) && (index === 0 || from - edits[index - 1].to > 1)
  const isKept = isLong || (most > 2 && edits.length > 0 && edits.every(isPlain))
  return isKept ? edits : [{ from: 0, to: before.length, text: after }]
}

/** What differs between the tokens that the two texts have in common. */
function between(before: string, after: string, token: RegExp): Edit[] {
  const [old, now] = [before, after].map((text) => [...text.matchAll(token)])
  const edits: Edit[] = []
  let [from, start] = [0, 0]
  const differ = (to: number, end: number): void => {
    const text = after.slice(start, end)
    if (text !== before.slice(from, to)) edits.push({ from, to, text })
  }
  for (const [x, y] of common(
    old.map(([text]) => text),
    now.map(([text]) => text),
  )) {
    differ(old[x].index, now[y].index)
    from = old[x].index + old[x][0].length
    start = now[y].index + now[y][0].length
  }
  differ(before.length, after.length)
  return edits
}

/** The index pairs of a longest common subsequence, by Myers' method; none if the lists differ too much. */
function common(a: string[], b: string[]): [number, number][] {
  /** The furthest that a diagonal is reached: `x` after a run of equal tokens that began at `start`. */
  type Reach = { start: number; x: number; diagonal: number; last: Reach | undefined }
  const furthest: Reach[] = []
  for (let changes = 0; changes <= MAX_CHANGES; changes++) {
    for (let diagonal = -changes; diagonal <= changes; diagonal += 2) {
      const slot = MAX_CHANGES + 1 + diagonal
      const [left, above] = [furthest[slot - 1], furthest[slot + 1]]
      const last = left && (!above || left.x >= above.x) ? left : above
      const start = last ? last.x + +(last === left) : 0
      let x = start
      while (x < a.length && a[x] === b[x - diagonal]) x++
      furthest[slot] = { start, x, diagonal, last }
      if (x < a.length || x - diagonal < b.length) continue
      const pairs: [number, number][] = []
      for (let run: Reach | undefined = furthest[slot]; run; run = run.last)
        for (let at = run.x - 1; at >= run.start; at--) pairs.push([at, at - run.diagonal])
      return pairs.reverse()
    }
  }
  return []
}
