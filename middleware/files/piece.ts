// An object as a file has it: read once, and kept with its text for the next file.
import { isObject } from '../base'
import { formOf, simpleText } from './forms'
import type { Frame, KeyOrder, KeyOrders } from './keyOrders'
import { isLongText, LongTexts, Runs } from './runs'
import type { Codecs } from './values'

/** What the writers of changes and actions hand their values to. */
export interface Sink {
  /** Writes `value` to `parent[key]`. The last two make paths for messages. */
  put(
    parent: object,
    key: string,
    value: unknown,
    base?: unknown[],
    name?: (path: unknown[]) => unknown[],
  ): void
}

export class Piece {
  /** Unset until it is read. */
  frame: Frame | undefined
  /** The text of each part, as last written, and the pieces of those that have one. */
  texts: string[] = []
  children: (Piece | undefined)[] | undefined
  text: string | undefined
  hasNoForm = false
  /** Set if this is only some of a wide container's parts. Such runs are that container's children. */
  run: Run | undefined

  /** The last rounds in which it was placed, met again and written. */
  placed = 0
  repeated = 0
  written = 0
  /** The parts that are stand-ins in this round. */
  cuts: Set<number> | undefined
  /** Its own seal, and that of its container. */
  seal: Seal | undefined
  within: Seal | undefined
  /** Its id stays from file to file, so that the text that refers to it does. */
  shared: { id: number; reference: string; text?: string } | undefined

  constructor(readonly value: unknown) {}
}

/** Says that nothing inside a piece occurred anywhere else in the last file, so that its text stands by itself. */
export interface Seal {
  /** Until something inside is reached by another way. */
  isIntact: boolean
  /** The last round that passed over it. */
  skipped: number
  /** The seal of the container. */
  outer: Seal | undefined
  /** How many levels of objects are inside, and the frames of the plain ones. */
  height: number
  frames: Frame[]
}

interface Run {
  parts: readonly unknown[]
  length: number
  /** Where it stood in the container that it was made for. */
  at: number
  piece: Piece
}

/** The JSON around some values, at the top of a file. */
export class Line extends Piece {
  /** Turns a path in each of its values into one in the state. */
  pathsOf: ((path: unknown[]) => unknown[])[] = []
}

/** JSON that no value has: a real key that starts with `$` gets a second one, and a string escapes its quotes. */
const GAP = { $: 0 }
const BARE: Frame = { open: '', lead: () => '', close: '' }
/** Even, so that no run parts a key from its value. */
const RUN = 64

/** Reads values into pieces. */
export class PieceReader {
  private readonly byValue = new WeakMap<object, Piece>()
  private readonly longTexts = new LongTexts()
  private readonly runs = new Runs<Run>(RUN)

  constructor(
    readonly codecs: Codecs,
    private readonly orders: KeyOrders,
  ) {}

  lineOf(value: unknown): Line {
    return this.fill(new Line(undefined), BARE, [value])
  }

  /** A line for the JSON that `build` gives, with the values that it has put there. */
  line(build: (sink: Sink) => unknown): Line {
    const line = new Line(undefined)
    const values: unknown[] = []
    const gap = (value: unknown, pathOf = (path: unknown[]) => path): object => {
      values.push(value)
      line.pathsOf.push(pathOf)
      return GAP
    }
    const json = build({
      put(parent, key, value, base = [], name = (path) => path) {
        Object.assign(parent, { [key]: { toJSON: () => gap(value, (path) => [...base, ...name(path)]) } })
      },
    })
    const text = JSON.stringify(json, (_, value: unknown) => (isLongText(value) ? gap(value) : value))
    const around = text.split(JSON.stringify(GAP))
    return this.fill(line, { open: '', lead: leadsFrom(around), close: around.at(-1)! }, values)
  }

  /** Throws if the value has no form. */
  read(piece: Piece): void {
    const form = formOf(piece.value, this.codecs)
    const { parts } = form
    const frame = Array.isArray(form.frame) ? this.orders.find(form.frame).frame : form.frame
    if (parts.length <= 4 * RUN) return void this.fill(piece, frame, parts)
    const sort = (frame: Frame): Frame | KeyOrder => frame.order ?? frame
    const runs = this.runs.split(
      parts.length,
      (run, at) =>
        sort(run.piece.frame!) === sort(frame) &&
        (!frame.order || at === run.at) &&
        run.parts.every((part, index) => Object.is(part, parts[at + index])),
      (from, to) =>
        this.runOf(
          frame,
          Array.from({ length: to - from }, (_, at) => parts[from + at]),
          from,
        ).run!,
    )
    piece.frame = frame
    piece.children = runs.map((run) => run.piece)
    piece.texts = runs.map(() => '')
  }

  runOf(frame: Frame, parts: readonly unknown[], at: number): Piece {
    const piece = this.fill(new Piece(undefined), frame, parts)
    piece.run = { parts, length: parts.length, at, piece }
    return piece
  }

  private fill<Filled extends Piece>(piece: Filled, frame: Frame, parts: readonly unknown[]): Filled {
    const texts = new Array<string>(parts.length)
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index]
      const text = isObject(part)
        ? undefined
        : isLongText(part)
          ? this.longTexts.quote(part)
          : simpleText(part)
      if (text === undefined) (piece.children ??= new Array<Piece>(parts.length))[index] = this.pieceOf(part)
      texts[index] = text ?? ''
    }
    piece.frame = frame
    piece.texts = texts
    return piece
  }

  private pieceOf(value: unknown): Piece {
    if (Object(value) !== value) return new Piece(value)
    let piece = this.byValue.get(value as object)
    if (!piece) this.byValue.set(value as object, (piece = new Piece(value)))
    return piece
  }
}

const leadsFrom =
  (texts: string[]) =>
  (index: number): string =>
    texts[index]

/** A longer part is not copied into its container's text, but linked. */
const WORTH_LINKING = 2048

/** `join` makes one flat string, which is quick to copy later. `+` only links, and copies nothing now. */
export function textOf({ frame, texts, children, run }: Piece): string {
  const { open, lead, close } = frame!
  let linked = ''
  let short = run ? [] : [open]
  for (
    let index = 0, at = run?.at ?? 0;
    index < texts.length;
    at += children?.[index]?.run?.length ?? 1, index++
  ) {
    // What leads a run is its container's, since it depends on where the run stands.
    if (index > 0 || !run) short.push(lead(at))
    if (texts[index].length < WORTH_LINKING) short.push(texts[index])
    else {
      linked += short.join('') + texts[index]
      short = []
    }
  }
  if (!run) short.push(close)
  return linked + short.join('')
}
