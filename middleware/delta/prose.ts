// The three-way merge of a text.
import { editsBetween, joins, type Edit } from './words'

const overlap = (a: Edit, b: Edit): boolean => a.from < b.to && b.from < a.to
const areSame = (a: Edit, b: Edit): boolean => a.from === b.from && a.to === b.to && a.text === b.text

/** Makes in `actual` the edits that lead from `base` to `target`. Where edits overlap theirs stand, unless the step `overwrites`. */
export function mergeProse(
  base: string,
  actual: string,
  target: string,
  overwrites: boolean,
): { text: string; hasConflict: boolean } {
  const made = editsBetween(base, actual)
  const mine = giveWay(base, editsBetween(base, target), made)
  const theirs = giveWay(base, made, mine)
  const edits = new Set(theirs)
  let hasConflict = false
  const joinsLeft = (at: number, text: string): boolean => joins(base.slice(Math.max(0, at - 2), at), text)
  const joinsRight = (at: number, text: string): boolean => joins(text, base.slice(at, at + 2))
  const runsOn = ({ from, text }: Edit): number => +joinsLeft(from, text) - +joinsRight(from, text)
  /** The step's words can be taken out from around a gap, and from around whole words that stay apart from the rest. */
  const fitsAround = (edit: Edit, { from, to, text }: Edit): boolean =>
    !edit.text &&
    (!text ||
      (from === to &&
        ![from, edit.from].some((at) => joinsLeft(at, text)) &&
        ![to, edit.to].some((at) => joinsRight(at, text))))

  for (const edit of mine) {
    const near = around(edit, theirs)
    if (near.some((other) => areSame(edit, other))) continue
    const met = near.filter((other) => overlap(edit, other))
    const fits = met.every((other) => fitsAround(edit, other))
    const isShared = (other: Edit): boolean =>
      /\S/.test(base.slice(Math.max(edit.from, other.from), Math.min(edit.to, other.to)))
    hasConflict ||= !fits || met.some(isShared)
    if (!fits && (!overwrites || met.some((other) => !other.text))) continue
    if (!fits) for (const other of met) edits.delete(other)
    edits.add(edit)
  }

  let text = ''
  let at = 0
  // Of two insertions at one point, one that goes on with the word before it comes first.
  for (const edit of [...edits].sort((a, b) => a.from - b.from || a.to - b.to || runsOn(b) - runsOn(a))) {
    text += base.slice(at, edit.from) + edit.text
    at = Math.max(at, edit.to)
  }
  return { text: text + base.slice(at), hasConflict }
}

/** The edits that overlap or touch one. */
function around({ from, to }: Edit, edits: Edit[]): Edit[] {
  let first = 0
  for (let high = edits.length; first < high;) {
    const middle = (first + high) >>> 1
    if (edits[middle].to < from) first = middle + 1
    else high = middle
  }
  let end = first
  while (end < edits.length && edits[end].from <= to) end++
  return edits.slice(first, end)
}

/**
 * Words come and go with the space after them, but at the end of a sentence with the one before. An edit that meets
 * one of those takes the space before it too, so that the two do not want the same one.
 */
function giveWay(base: string, edits: Edit[], others: Edit[]): Edit[] {
  return edits.map((edit) => {
    const { from, to, text } = edit
    const space = base[from - 1] ?? ''
    const canShift =
      /\s/.test(space) && (from === to ? text.endsWith(space) : !text && base[to - 1] === space)
    const mustShift =
      canShift && around(edit, others).some((other) => overlap(edit, other) && /\s/.test(base[other.from]))
    return mustShift ? { from: from - 1, to: to - 1, text: text && space + text.slice(0, -1) } : edit
  })
}
