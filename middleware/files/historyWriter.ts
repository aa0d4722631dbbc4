// Writes the history format. A writer that is used again reuses the text of each step, and of each part of a state,
// until that changes.
import { diff, sameItems, type Delta } from '../delta'
import { actionsOf, type Step } from '../record'
import { longTextOf, putAction } from './actions'
import { writeChanges } from './changes'
import { HISTORY, layOut, listOf, writeDocument } from './document'
import { writeHolds } from './holds'
import { KeyOrders } from './keyOrders'
import type { Line } from './piece'
import { Pieces } from './pieces'
import { printValue } from './print'
import { stepsBelow, type SavedHistory, type SavedStack } from './savedStack'
import type { Codecs } from './values'

export class HistoryWriter {
  private readonly orders = new KeyOrders()
  private stacks = new Map<string, StackWriter>()
  private outline: { of: unknown; text: string | undefined } | undefined

  constructor(private readonly codecs: Codecs = {}) {}

  write({ stacks, stateVersion, initialKeys, save, base, sinceBase }: SavedHistory): string {
    const { orders, codecs } = this
    orders.nextRound()
    const writerOf = (name: string): StackWriter =>
      this.stacks.get(name) ?? new StackWriter(new Pieces(codecs, orders))
    this.stacks = new Map(stacks.map(({ name }) => [name, writerOf(name)]))
    if (!this.outline || this.outline.of !== initialKeys)
      this.outline = { of: initialKeys, text: JSON.stringify(initialKeys) }
    const written = stacks.map((stack) => this.stacks.get(stack.name)!.write(stack))
    const changes = base && this.writeBase(sinceBase)
    // Version 1 is enough for the rest. A reader that knew nothing of this field would restore the wrong shape.
    return writeDocument(HISTORY, stateVersion ? 2 : 1, {
      stateVersion: stateVersion ? `${stateVersion}` : undefined,
      save: JSON.stringify(save),
      base: JSON.stringify(base),
      sinceBase: changes,
      initialKeys: this.outline.text,
      stacks: listOf(written, 1),
      holds: writeHolds(stacks),
      keyOrders: listOf(orders.lines(), 1),
    })
  }

  private writeBase(changes: Delta | undefined): string {
    const pieces = new Pieces(this.codecs, this.orders)
    const line = pieces.reader.line((sink) => writeChanges(changes, sink) ?? [])
    pieces.place(line, () => 'the changes since the last save')
    return pieces.write(line)
  }
}

/** A step as it was last written. */
interface StepLine {
  /** All that `head` was made from. */
  madeOf: unknown[]
  head: Line
  actions: ActionLine[]
}

interface ActionLine {
  action: object
  piece: Line
  /** Whether it has a long text, and if so the action before it that has one: it is written as edits to that. */
  isEdit: boolean
  follows: object | undefined
}

class StackWriter {
  private lines = new Map<number, StepLine>()
  /** Reading a long text out of a step's action takes many edits, so the newest is kept. */
  private newest: { action: object; text: string } | undefined

  constructor(private readonly pieces: Pieces) {}

  write(stack: SavedStack): string {
    const { pieces } = this
    const { name, track, exclude, follow, root, current, saved, lastId } = stack
    const idOf = (step: Step): number => (step === root ? 0 : step.id)
    const within = (place: string) => (): string => `${place} of the stack ${printValue(name)}`
    pieces.nextRound()

    const state = pieces.reader.lineOf(stack.state)
    const drift = diff(stack.anchor, stack.state, stack.options)
    const unrecorded = drift && pieces.reader.line((sink) => writeChanges(drift, sink))
    pieces.place(state, within('the state'))
    if (unrecorded) pieces.place(unrecorded, within('the state'))
    const steps = stepsBelow(root)
    const lines = steps.map((step) => this.lineOf(step, idOf(step.parent!)))
    this.lines = new Map(lines.map((line, index) => [steps[index].id, line]))
    lines.forEach(({ head }, index) => pieces.place(head, () => within(`step ${steps[index].id}`)()))
    // No move needs the actions, so a callback in one does not stop the export. They go last: what they share
    // with the state is then written in full.
    this.placeActions(steps, lines)

    const fields = {
      name: JSON.stringify(name),
      track: JSON.stringify(track),
      exclude: exclude.length > 0 ? JSON.stringify(exclude) : undefined,
      follow: follow.length > 0 ? JSON.stringify(follow) : undefined,
      current: `${idOf(current)}`,
      saved: `${saved ? idOf(saved) : null}`,
      lastId: `${lastId}`,
      state: pieces.write(state),
      unrecorded: unrecorded && pieces.write(unrecorded),
    }
    const heads = lines.map(({ head }) => pieces.write(head))
    const texts = lines.map(({ actions }, index) => {
      let text = `${heads[index].slice(0, -1)},"actions":[`
      actions.forEach(({ piece }, at) => (text += (at > 0 ? ',' : '') + pieces.write(piece)))
      return `${text}]}`
    })
    return layOut({ ...fields, steps: listOf(texts, 3) }, 2)
  }

  private lineOf({ id, label, time, drift, delta, extras }: Step, parent: number): StepLine {
    const follow = extras?.follow
    const madeOf = [parent, label, time, drift, delta, follow?.before, follow?.after, !follow]
    const last = this.lines.get(id)
    if (last && sameItems(last.madeOf, madeOf)) return last
    const head = this.pieces.reader.line((sink) => {
      const followed = follow && {}
      if (followed) sink.put(followed, 'before', follow.before)
      if (followed) sink.put(followed, 'after', follow.after)
      const [unrecorded, changes] = [writeChanges(drift, sink), writeChanges(delta, sink)]
      return { id, parent, label, time: Number(time) || 0, unrecorded, changes, follow: followed }
    })
    return { madeOf, head, actions: last?.actions ?? [] }
  }

  private placeActions(steps: Step[], lines: StepLine[]): void {
    let follows: object | undefined
    let written: StackWriter['newest']
    const textBefore = (): string =>
      !follows
        ? ''
        : ([written, this.newest].find((known) => known?.action === follows)?.text ?? longTextOf(follows))
    const lineOf = (action: object): ActionLine => {
      let isEdit = false
      const piece = this.pieces.reader.line((sink) => {
        const line = { json: {} }
        const text = putAction(sink, line, 'json', action, textBefore)
        if ((isEdit = text !== undefined)) written = { action, text: text! }
        return line.json
      })
      return { action, piece, isEdit, follows: isEdit ? follows : undefined }
    }
    lines.forEach((line, index) => {
      line.actions = actionsOf(steps[index]).map((action, at) => {
        let made = line.actions[at]
        if (made?.action !== action || (made.isEdit && made.follows !== follows)) made = lineOf(action)
        if (made.isEdit) follows = action
        this.pieces.place(made.piece)
        return made
      })
    })
    if (written?.action === follows) this.newest = written
  }
}
