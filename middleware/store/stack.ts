// One stack: its record, its part of the state, what is open on it, and who listens.
import type { Keys, PlainAction } from '../base'
import { actionsOf, StepRecord, type Extras, type SavePoint, type Step } from '../record'
import type { Flags } from './actions'
import type { Context } from './frame'
import { Lens, type Claim } from './lens'
import { Marks } from './marks'
import type { Settings } from './options'
import { Pending, type Transaction } from './pending'
import { AT_REST } from './statusReducer'
import type { EventDetails, History, HistoryStatus, StepInfo } from './types'
import type { Work } from './work'

/** A move or a `run` that has begun and not yet been recorded. */
export interface Errand {
  since: number
  /** What overtook it, so that it must not be. */
  voidedBy?: 'cancel' | 'reset'
}

export class Stack {
  readonly name: string
  lens = new Lens()
  readonly followLens: Lens | undefined
  /** The tracked part of the actual state. */
  present: unknown
  readonly record: StepRecord
  readonly marks: Marks
  readonly pending: Pending
  /** Queues that have been neither committed nor cancelled. */
  readonly queues = new Set<{ length: number }>()

  /** How many commands' promises are pending. */
  running = 0
  /** Settles when the commands of the last move or rollback have all been called. */
  flight: Promise<void> | undefined
  /** Moves that wait their turn. */
  waiting: { since: number; move: () => void }[] = []
  errands: Errand[] = []
  /** Counts recorded changes and moves. */
  edits = 0
  removed = false

  handle: History | undefined
  /** The handle's answers, for as long as they hold. */
  lists: { version: number; line?: StepInfo[]; all?: StepInfo[] } | undefined
  readonly listeners = new Set<(status: HistoryStatus) => void>()
  readonly handlers = new Map<keyof EventDetails, Set<(event: never) => void>>()
  /** What the store and the listeners were last told. */
  told: { flags: Flags; status?: HistoryStatus; version: number } = { flags: AT_REST, version: 0 }
  /** It has changes to announce, and whether they came from a move. */
  touched: false | 'edit' | 'move' = false

  private claims = ''
  private lastStatus: HistoryStatus | undefined
  private ticks = 0

  constructor(readonly settings: Settings) {
    this.name = settings.name
    this.record = new StepRecord(settings.limit, settings)
    this.marks = new Marks(this.record)
    this.pending = new Pending(this.marks)
    if (settings.follow.length > 0) this.followLens = Lens.of(settings.follow.map((keys) => [keys, 'own']))
  }

  /** The tracked state that the record is kept on: the present, less what open transactions did. */
  get settled(): unknown {
    return this.pending.open.length > 0 ? this.pending.without : this.present
  }

  get busy(): boolean {
    return this.running > 0 || this.pending.open.some((transaction) => transaction.async)
  }

  /** A move, a command or a transaction is under way. */
  get working(): boolean {
    return this.busy || this.record.moving || this.pending.open.length > 0
  }

  get dirty(): boolean {
    return this.record.saved !== this.record.tree.current || this.hasPendingChanges()
  }

  /** A number greater than any before, to tell which of two things began first. */
  tick(): number {
    return ++this.ticks
  }

  /** Returns whether the claims were new. */
  claim(claims: [Keys, Claim][]): boolean {
    const text = JSON.stringify(claims)
    if (text === this.claims) return false
    this.claims = text
    this.lens = Lens.of(claims)
    return true
  }

  /** Takes in an unrecorded change. */
  drift(present: unknown): void {
    const before = this.present
    this.present = present
    if (this.pending.open.length === 0) return
    const change = (tracked: unknown): unknown => this.record.merge(before, present, tracked)
    this.pending.without = change(this.pending.without)
    this.pending.note(change)
  }

  /** The open transaction that work done in this context belongs to. */
  ownerIn(context: Context): Transaction | undefined {
    const { open } = this.pending
    let owner = context.transactions.findLast((transaction) => open.includes(transaction))
    for (const other of open) if (owner && other.adopts && other.parent === owner) owner = other
    return owner
  }

  /** What a step needs to put the followed paths back, given their values before it and the state after it. */
  followed(before: unknown, state: unknown): Extras['follow'] {
    return this.followLens && { before, after: this.followLens.pick(state) }
  }

  beginSave(): SavePoint {
    const { record } = this
    record.endStep()
    return this.hasPendingChanges()
      ? record.saves.begin(undefined, this.edits)
      : record.saves.begin(record.tree.current)
  }

  status(): HistoryStatus {
    const { current, position, length } = this.record.tree
    const status: HistoryStatus = {
      canUndo: position > 0,
      canRedo: position < length,
      dirty: this.dirty,
      busy: this.busy,
      position,
      length,
      undoLabel: position > 0 ? current.label : undefined,
      redoLabel: current.next?.label,
    }
    const last = this.lastStatus
    const same =
      last && (Object.keys(status) as (keyof HistoryStatus)[]).every((key) => status[key] === last[key])
    return same ? last : (this.lastStatus = status)
  }

  infoOf(step: Step): StepInfo {
    const { id, label, time } = step
    return {
      id,
      parent: step.parent ? this.record.tree.idOf(step.parent) : 0,
      label,
      time,
      actions: actionsOf(step) as PlainAction[],
    }
  }

  startErrand(): Errand {
    const errand = { since: this.tick() }
    this.errands.push(errand)
    return errand
  }

  endErrand(errand: Errand): void {
    this.errands = this.errands.filter((other) => other !== errand)
  }

  /** Disowns the unfinished work begun after `since`. Returns what its transactions had done so far. */
  abandon(since: number, cause: 'cancel' | 'reset'): Work[] {
    this.waiting = this.waiting.filter((move) => move.since < since)
    for (const errand of this.errands) if (errand.since > since) errand.voidedBy ??= cause
    return this.pending.open.flatMap((transaction) => {
      if (transaction.since < since) {
        transaction.works = transaction.works.filter(({ joined = 0 }) => joined < since)
        return []
      }
      transaction.cancelled ||= cause === 'cancel'
      transaction.follow = undefined
      return transaction.works.splice(0)
    })
  }

  /** Empties the record, and makes it clean. Open checkpoints are committed. */
  reset(): void {
    this.marks.close()
    this.abandon(0, 'reset')
    this.record.load(this.settled)
  }

  hasPendingChanges(): boolean {
    const { open, without } = this.pending
    if (open.length === 0) return false
    return (
      open.some(({ works }) => works.some(({ calls }) => calls.length > 0)) ||
      !!this.record.diff(without, this.present)
    )
  }
}
