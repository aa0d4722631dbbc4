// Deltas of long strings.
import type { Delta, Splice } from './types'

export type TextSplice = Splice<'text', string>

/** Up to this length, keeping both strings is no dearer than a splice. */
export const SHORT_TEXT = 64
const WORTH_SPLITTING = 256
const ANCHOR_LENGTH = 32
const MAX_PIECES = 128

/**
 * The splices from one string to another, or none if the two have too little in common. The answer is the same
 * for any `caret`, but comes sooner if the first change is next to it.
 */
export function diffText(before: string, after: string, caret?: number): TextSplice[] {
  const splices: TextSplice[] = []
  findSplices(before, after, 0, splices, caret)
  let size = 0
  for (let index = 0; index < splices.length; index++) {
    const splice = splices[index]
    size += splice.removed.length + splice.inserted.length
    splice.removed = detach(splice.removed)
    splice.inserted = detach(splice.inserted)
  }
  return size > Math.max(before.length, after.length) ? [] : splices
}

export function findSplices(
  before: string,
  after: string,
  at: number,
  splices: TextSplice[],
  caret = 0,
): void {
  const most = Math.min(before.length, after.length)
  const start = partingNear(before, after, caret) ?? commonLength(before, after, most, false)
  const end = commonLength(before, after, most - start, true)
  const removed = before.slice(start, before.length - end)
  const inserted = after.slice(start, after.length - end)
  at += start
  if (Math.min(removed.length, inserted.length) > WORTH_SPLITTING) {
    // Edits far apart leave a long unchanged middle: find a piece of it in both, and split there.
    for (const share of [0.5, 0.25, 0.75]) {
      const from = Math.floor(removed.length * share)
      const to = findNear(inserted, removed.slice(from, from + ANCHOR_LENGTH), from)
      if (to < 0) continue
      findSplices(removed.slice(0, from), inserted.slice(0, to), at, splices)
      findSplices(removed.slice(from), inserted.slice(to), at + to, splices)
      return
    }
  }
  if (removed || inserted) splices.push({ kind: 'text', at, removed, inserted })
}

/** Where two strings first differ, if that is within a character of `caret`. */
function partingNear(a: string, b: string, caret: number): number | undefined {
  if (caret === 0 || a.slice(0, caret - 1) !== b.slice(0, caret - 1)) return undefined
  for (let at = caret - 1; at <= caret + 1; at++) if (a[at] !== b[at]) return at
}

function findNear(text: string, anchor: string, near: number): number {
  const next = text.indexOf(anchor, near)
  const previous = text.lastIndexOf(anchor, near)
  return previous < 0 || (next >= 0 && next - near < near - previous) ? next : previous
}

const piece = (text: string, from: number, to: number, fromEnd: boolean): string =>
  fromEnd ? text.slice(text.length - to, text.length - from) : text.slice(from, to)

// Halving lets the engine compare blocks of memory, which is far faster than a loop over characters.
export function commonLength(a: string, b: string, most: number, fromEnd: boolean): number {
  let low = 0
  let high = most
  // After a single insertion or removal, all the rest is the same, so that is tried first.
  let middle = fromEnd ? most : (most + 1) >>> 1
  while (low < high) {
    if (piece(a, low, middle, fromEnd) === piece(b, low, middle, fromEnd)) low = middle
    else high = middle - 1
    middle = (low + high + 1) >>> 1
  }
  return low
}

// In V8 a slice of 13 characters or more keeps its whole parent alive.
function detach(slice: string): string {
  return slice.length < 13 ? slice : ` ${slice}`.slice(1)
}

/** Applies many splices while copying the text only now and then: it is held as pieces around a cursor. */
export function patchText(text: string, deltas: readonly Delta[], backwards: boolean): string {
  let left: string[] = []
  let right = [text]
  let cursor = 0
  const whole = (): string => left.concat(right.reverse()).join('')
  for (const delta of deltas) {
    if (delta.kind !== 'text') continue
    const removed = backwards ? delta.inserted : delta.removed
    const inserted = backwards ? delta.removed : delta.inserted
    if (left.length + right.length > MAX_PIECES) {
      right = [whole()]
      left = []
      cursor = 0
    }
    for (let behind = cursor - delta.at; behind > 0 && left.length > 0;) {
      const piece = left.pop()!
      if (piece.length > behind) left.push(piece.slice(0, -behind))
      right.push(piece.slice(-behind))
      behind -= piece.length
    }
    take(right, delta.at - cursor, left)
    take(right, removed.length)
    if (inserted) left.push(inserted)
    cursor = delta.at + inserted.length
  }
  return whole()
}

function take(right: string[], count: number, into?: string[]): void {
  while (count > 0 && right.length > 0) {
    const piece = right.pop()!
    if (piece.length > count) right.push(piece.slice(count))
    into?.push(piece.slice(0, count))
    count -= piece.length
  }
}
