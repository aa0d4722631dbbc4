// Turns values into text, and keeps that text for the next file.
//
// What a piece's text is depends on the rest of the file: an object is written in full only where it first occurs,
// and gets an id if it occurs again. So a round has two walks. `place` finds what occurs first and what again, and
// `write` joins anew only what comes out differently.
import { fail } from '../base'
import { formOf, standInFor } from './forms'
import type { KeyOrders } from './keyOrders'
import { PieceReader, textOf, type Line, type Piece } from './piece'
import { messageOf, printPath } from './print'
import { breakOut, sealUp } from './seal'
import { MAX_NESTING, Nesting, type Codecs } from './values'

/** The values among which ids hold. */
export class Pieces {
  readonly reader: PieceReader
  private readonly nesting = new Nesting()
  private round = 1
  private ids = 0
  private strictIn: (() => string) | undefined
  /** The way from the line to the piece that is being placed. */
  private readonly trail: Piece[] = []
  private readonly turns: number[] = []

  constructor(
    codecs: Codecs,
    private readonly orders: KeyOrders,
  ) {
    this.reader = new PieceReader(codecs, orders)
  }

  nextRound(): void {
    this.round++
  }

  /**
   * Lines are placed in the order in which they are read, and then written in that order. With `strictIn`, a value
   * without a form is an error about that place. Otherwise it gets a stand-in.
   */
  place(line: Line, strictIn?: () => string): void {
    this.strictIn = strictIn
    this.visit(line, 0, 0)
  }

  write(piece: Piece): string {
    const { round } = this
    const { children, texts, cuts } = piece
    piece.written = round
    if (children && !piece.seal?.isIntact) {
      let standsAlone = !cuts
      for (let index = 0; index < children.length; index++) {
        const child = children[index]
        if (!child) continue
        standsAlone &&= child.repeated !== round
        const text = cuts?.has(index)
          ? standInFor(child.value)
          : child.written === round
            ? child.shared!.reference
            : this.write(child)
        if (text === texts[index]) continue
        texts[index] = text
        piece.text = undefined
      }
      if (standsAlone) sealUp(piece)
    }
    const { shared } = piece
    if (piece.text === undefined) {
      piece.text = textOf(piece)
      if (shared) shared.text = undefined
    }
    return piece.repeated === round ? (shared!.text ??= `{"$id":[${shared!.id},${piece.text}]}`) : piece.text
  }

  /** `at` is where a run stands in its container. */
  private visit(piece: Piece, depth: number, at: number): void {
    const { round, orders, trail } = this
    const { frame, children, seal } = piece
    piece.placed = round
    piece.cuts = undefined
    if (frame!.order && (piece.frame = orders.use(frame!.order)) !== frame) piece.text = undefined
    if (!children) return
    if (seal?.isIntact) {
      seal.isIntact =
        depth + seal.height <= MAX_NESTING && seal.frames.every((inner) => orders.use(inner.order!) === inner)
      if (seal.isIntact) return void (seal.skipped = round)
    }
    if (!piece.run) trail[depth] = piece
    for (let index = 0; index < children.length; at += children[index++]?.run?.length ?? 1) {
      const child = children[index]
      if (!child) continue
      const isPlaced = breakOut(child, round)
      this.turns[depth] = at
      if (child.run) {
        // A run has no id, so each container in the file needs its own.
        if (isPlaced) children[index] = this.reader.runOf(child.frame!, child.run.parts, at)
        this.visit(children[index]!, depth, at)
      } else if (isPlaced && !(child.frame!.isCoded && trail.lastIndexOf(child, depth) >= 0)) {
        child.repeated = round
        child.shared ??= { id: ++this.ids, reference: `{"$ref":${this.ids}}` }
      } else if (this.admit(child, depth, isPlaced)) this.visit(child, depth + 1, 0)
      else (piece.cuts ??= new Set()).add(index)
    }
  }

  /** Whether a piece can be written in full at this place. Reads it, the first time. */
  private admit(piece: Piece, depth: number, isInItself: boolean): boolean {
    const { strictIn } = this
    try {
      if (this.nesting.isTooDeep(depth)) throw new Error(`it is nested more than ${MAX_NESTING} levels deep.`)
      if (isInItself) throw new Error('what its codec gives contains the value itself.')
      if (piece.frame) return true
      if (piece.hasNoForm && !strictIn) return false
      this.reader.read(piece)
      return true
    } catch (error) {
      if (strictIn)
        fail(`cannot write ${printPath(this.pathAt(depth))} in ${strictIn()}: ${messageOf(error)}`)
      piece.hasNoForm = !piece.frame
      return false
    }
  }

  private pathAt(depth: number): unknown[] {
    const { turns, reader } = this
    const [line, ...containers] = this.trail.slice(0, depth + 1)
    const path = containers.flatMap(({ value }, at) => formOf(value, reader.codecs).nameOf(turns[at + 1]))
    return (line as Line).pathsOf[turns[0]]?.(path) ?? path
  }
}
