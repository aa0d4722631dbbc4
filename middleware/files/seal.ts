// Spares a round the walk through what has not changed.
import type { Frame } from './keyOrders'
import type { Piece, Seal } from './piece'

/** Seals a piece, all of whose children occur only here, if each of them is sealed or has no children. */
export function sealUp(piece: Piece): void {
  const children = piece.children!.filter((child) => child !== undefined)
  if (children.some(({ children, seal }) => children && !seal?.isIntact)) return
  const seal: Seal = { isIntact: true, skipped: 0, outer: undefined, height: 0, frames: [] }
  const frames = new Set<Frame>()
  for (const child of children) {
    child.within = seal
    if (child.frame!.order) frames.add(child.frame!)
    seal.height = Math.max(seal.height, (child.seal?.height ?? 0) + (child.run ? 0 : 1))
    if (!child.seal) continue
    child.seal.outer = seal
    for (const frame of child.seal.frames) frames.add(frame)
  }
  seal.frames = [...frames]
  piece.seal = seal
}

/** Breaks the seals around a piece that a walk has reached. Tells whether this round has it already, inside them. */
export function breakOut(piece: Piece, round: number): boolean {
  let isPlaced = piece.placed === round
  for (let seal = piece.within; seal; seal = seal.outer) {
    seal.isIntact = false
    isPlaced ||= seal.skipped === round
  }
  if (isPlaced) return true
  piece.within = undefined
  if (piece.seal) piece.seal.outer = undefined
  return false
}
