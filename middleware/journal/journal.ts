// While any work is open on a stack, every change is an entry in one list, with the scope that it belongs to.
// Each way of closing is a replay of that list: without some entries, or with some gathered into one step.
import type { PlainAction } from '../base'
import { diff, Trail, type Delta, type Pair, type Rename } from '../delta'
import {
  isAtOrBeyond,
  type Journey,
  type Repair,
  type SavePoint,
  type Step,
  type StepRecord,
} from '../record'
import type { Call } from './calls'
import {
  actionsIn,
  callsIn,
  compact,
  hasEffect,
  openingOf,
  since,
  sinceReset,
  type Entry,
  type Rerun,
} from './entry'
import { Ledger, type Draft } from './ledger'
import { Player, type Effect, type Naming } from './player'
import { overwritten } from './remake'
import { gathererOf, isHidden, isWithin, type Scope } from './scope'

export type Ending = Pick<Entry, 'time' | 'follow'>

export class Journal {
  private readonly player: Player
  private readonly ledger: Ledger
  private scopes: Scope[] = []
  /** Counts changes, which tells whether a transaction went on after a save. */
  private edits = 0
  /** Along the present, while the record has its own along the settled state. */
  private trail = new Trail()

  constructor(
    private readonly record: StepRecord,
    naming: Naming,
  ) {
    this.player = new Player(record, naming)
    this.ledger = new Ledger(record, this.player)
  }

  get present(): unknown {
    return this.player.present
  }

  get settled(): unknown {
    return this.player.settled
  }

  /** The present when the list began. */
  get oldest(): unknown {
    return this.ledger.entries[0].place!.present
  }

  /** Oldest first. */
  get open(): readonly Scope[] {
    return this.scopes
  }

  /** The open checkpoints that are in no transaction. */
  get checkpoints(): Scope[] {
    return this.scopes.filter(({ gathers }) => !gathers)
  }

  /** The open transactions that are part of no other. While there is one, actions may have to be run again. */
  get transactions(): readonly Scope[] {
    return this.player.underWay
  }

  /** The step of a background transaction, once it has one. */
  stepOf(scope: Scope): Step | undefined {
    return scope.background ? this.player.stepOf(scope, this.ledger.entries) : undefined
  }

  /** The step that an open scope began at. */
  startOf(scope: Scope): Step {
    const { entries } = this.ledger
    return entries[openingOf(entries, scope)].snapshot!.current
  }

  /** What an open scope has done so far. */
  workOf(scope: Scope): { actions: PlainAction[]; calls: Call[] } {
    const own = this.entriesOf(scope).filter(hasEffect)
    return { actions: actionsIn(own), calls: callsIn(own) }
  }

  hasChanged(scope: Scope): boolean {
    return this.entriesOf(scope).some(hasEffect)
  }

  /** Whether anything else has changed the state since an open scope began. */
  hasMetOthers(scope: Scope): boolean {
    return this.since(scope).some((entry) => entry.delta && !entry.rename && !isWithin(entry.scope, scope))
  }

  /** Whether open transactions have changed what no step holds yet. */
  hasHiddenChanges(): boolean {
    const { underWay, settled, present } = this.player
    const hasCalls = (scope: Scope): boolean => isHidden(scope) && this.workOf(scope).calls.length > 0
    return underWay.length > 0 && (!!this.record.diff(settled, present) || underWay.some(hasCalls))
  }

  /** Whether they have changed anything, in a step or not. */
  hasPendingChanges(): boolean {
    const { underWay } = this.player
    return underWay.length > 0 && (this.hasHiddenChanges() || underWay.some((scope) => this.stepOf(scope)))
  }

  /** Where unrecorded changes have overwritten what an open transaction did. */
  overwritten(scope: Scope): unknown[][] {
    return overwritten(this.record, this.since(scope), scope, this.present)
  }

  /** What work belongs to: the innermost open one of the transactions that asked for it, else of the checkpoints. */
  scopeAmong(owners: readonly object[]): Scope | undefined {
    const { scopes } = this
    if (scopes.length === 0) return undefined
    let scope = owners.findLast((owner) => scopes.includes(owner as Scope)) as Scope | undefined
    for (const inner of scopes) if (inner.kind === 'checkpoint' && inner.parent === scope) scope = inner
    return scope
  }

  /** The delta for an action's entry. While a transaction is open, that may be replayed alone, and so is never rough. */
  deltaTo(after: unknown, shared?: Pair[]): Delta | undefined {
    const { present, underWay } = this.player
    return underWay.length === 0
      ? this.record.sketch(present, after, shared)
      : diff(present, after, this.record.options, this.trail, shared)
  }

  /** Takes in an unrecorded change. */
  drift(present: unknown, action?: PlainAction, rerun?: Rerun): void {
    const { player } = this
    if (player.underWay.length === 0) player.present = player.settled = present
    else
      this.ledger.enter(
        { kind: 'unrecorded', delta: this.record.diff(player.present, present), action, rerun },
        present,
      )
  }

  /** Takes in an action or a command. */
  change(entry: Entry, present = this.player.present): Effect {
    if (this.scopes.length === 0) return this.player.playAlone(entry, present)
    const { scope, delta, calls, time, follow } = entry
    const gatherer = gathererOf(scope)
    // An entry of its own holds the step's place, since this one may be rolled back alone.
    if (gatherer?.background && (delta || calls) && !this.stepOf(gatherer))
      this.ledger.enter({ kind: 'change', scope: gatherer, calls: [], time })
    const effect = this.ledger.enter(entry, present)
    if (effect !== 'no change') this.edits++
    if (!gatherer) return effect
    for (let owner = scope; owner?.gathers; owner = owner.parent)
      owner.last = { time: time!, follow: follow?.after }
    const step = effect === 'transaction' && this.stepOf(gatherer)
    if (step) this.record.saves.retarget(undefined, (point) => isAtOrBeyond(point.step, step))
    return effect
  }

  /** Returns the move's conflicts. */
  move(
    scope: Scope | undefined,
    action: PlainAction,
    journey: Journey,
    calls: Call[],
    repair?: Repair,
  ): unknown[][] {
    this.edits++
    this.ledger.enter({ kind: 'move', scope, action, journey, calls, repair })
    return this.player.conflicts.splice(0)
  }

  /** The entries before this one keep the old name, and a replay renames what they make when it gets here. */
  rekey(rename: Rename): void {
    const present = rename(this.present)
    const delta = this.scopes.length > 0 ? this.record.diff(this.present, present) : undefined
    this.ledger.enter({ kind: 'rekey', delta, rename, rerun: rename, isPure: true }, present)
    for (const scope of this.scopes) Object.assign(scope, rename({ follow: scope.follow, last: scope.last }))
  }

  /** Changes the record alone, which only a checkpoint takes back. */
  edit(apply: () => void): void {
    this.ledger.enter({ kind: 'edit', scope: this.scopeAmong([]), apply })
  }

  /** Empties the record, and commits the checkpoints. With `isFinal`, transactions can no longer roll back past it. */
  reset(isFinal: boolean): void {
    const { ledger, player } = this
    for (const scope of this.checkpoints) this.close(scope)
    for (const scope of this.scopes) scope.follow = scope.last = undefined
    ledger.tidy(isFinal ? [] : this.scopes)
    if (isFinal) Object.assign(player, { settled: player.present, underWay: [] })
    ledger.enter({ kind: 'reset' })
    if (isFinal) for (const scope of this.scopes) ledger.enter({ kind: 'open', scope })
  }

  begin(scope: Scope): void {
    const { mark, count } = this.record.saves
    scope.saves = { mark, count }
    this.record.endStep()
    this.scopes = [...this.scopes, scope]
    this.ledger.enter({ kind: 'open', scope })
  }

  /** Closes a scope and keeps what it did. Returns its step, if it has one. */
  commit(scope: Scope, ending: Ending): Step | undefined {
    const { ledger, record } = this
    const outliving = this.scopes.filter(
      (other) => other.kind === 'transaction' && isWithin(other.parent, scope),
    )
    this.close(scope)
    if (scope.gathers && outliving.length > 0) {
      // They are to have steps of their own, for which it is too late but at the end.
      if (gathererOf(scope) === scope) for (const other of outliving) other.background = false
      this.regroup(this.since(scope))
    }
    const early = this.stepOf(scope)
    if (early && !early.delta && !early.extras?.commands) {
      scope.background = false
      this.regroup(this.since(scope))
    }
    const step =
      ledger.enter({ kind: 'commit', scope, ...ending }) === 'step' ? record.tree.current : this.stepOf(scope)
    if (!this.hasHiddenChanges())
      record.saves.retarget(record.tree.current, ({ edits }) => edits === this.edits)
    ledger.tidy(this.scopes)
    return step
  }

  /** Closes a checkpoint as if it had been a transaction. */
  squash(scope: Scope, ending: Ending): Step | undefined {
    const { tree, saves } = this.record
    const savedLast = saves
      .points()
      .filter(({ step, order }) => step === tree.current && order > scope.saves!.count)
    this.close(scope)
    const firstChanged = this.firstStepOf(scope)
    const entries = compact(this.since(scope), scope, (entry) => this.player.labelOf(entry))
    scope.gathers = true
    this.regroup(entries, firstChanged)
    const step = this.commit(scope, ending)
    saves.retarget(tree.current, (point) => savedLast.includes(point))
    return step
  }

  /** Takes back what a scope did, and returns the conflicts. Once the store has followed, `abandon` closes it. */
  rollBack(scope: Scope): unknown[][] {
    const { saves } = this.record
    const runsOn = ({ kind, scope: inner }: Entry): boolean =>
      kind === 'open' && !scope.gathers && inner!.gathers && !inner!.closed
    const unselected = (entry: Entry): Entry =>
      entry.follow ? { ...entry, follow: this.player.unselect(entry.follow, scope) } : entry
    // A save made inside a checkpoint is a fact about the world outside, and stands.
    if (!scope.gathers && saves.mark.order <= scope.saves!.mark.order) saves.mark = scope.saves!.mark
    this.edits++
    return this.ledger.replay(
      this.since(scope).map(unselected),
      (entry) => !isWithin(entry.scope, scope) || runsOn(entry),
      this.firstStepOf(scope),
    )
  }

  /** A transaction that began in a cancelled checkpoint runs on, and is rolled back when it ends. */
  abandon(scope: Scope): void {
    const inside = this.scopes.filter((other) => isWithin(other, scope))
    for (const inner of inside) inner.cancelled = true
    for (const inner of scope.gathers ? inside.reverse() : [scope]) this.close(inner)
    this.ledger.tidy(this.scopes)
  }

  /** Where the record stands, for a save that begins now. */
  beginSave(): SavePoint {
    const { saves, tree } = this.record
    this.record.endStep()
    return this.hasHiddenChanges() ? saves.begin(undefined, this.edits) : saves.begin(tree.current)
  }

  /** Calls `read` while the record and the settled state have nothing of any open transaction. */
  withoutPending<Result>(read: () => Result): Result {
    const early = this.transactions.filter((scope) => this.stepOf(scope))
    if (early.length === 0) return read()
    const draft = this.draft()
    try {
      for (const scope of early) this.rollBack(scope)
      return read()
    } finally {
      draft.discard()
    }
  }

  draft(): Draft {
    return this.ledger.draft()
  }

  /** Closes the checkpoints in it too. What else began in it goes on in its parent. */
  private close(scope: Scope): void {
    for (const inner of this.scopes)
      if (inner.parent === scope && inner.kind === 'checkpoint') this.close(inner)
    scope.closed = true
    this.scopes = this.scopes.filter((other) => other !== scope)
    for (const inner of this.scopes) if (inner.parent === scope) inner.parent = scope.parent
    this.trail = new Trail()
    this.ledger.refine()
    this.record.endStep()
  }

  /** Replays entries that belong in other steps than they are in. The store's state stays as it is. */
  private regroup(entries: Entry[], firstChanged?: number): void {
    const { present } = this
    this.ledger.replay(entries, () => true, firstChanged)
    if (this.present !== present) this.drift(present)
  }

  private since(scope: Scope): Entry[] {
    return since(this.ledger.entries, scope)
  }

  private entriesOf(scope: Scope): Entry[] {
    return sinceReset(this.since(scope)).filter((entry) => isWithin(entry.scope, scope))
  }

  /** Steps from this id on have something of the scope's in them. */
  private firstStepOf(scope: Scope): number {
    const early = this.stepOf(gathererOf(scope) ?? scope)
    return this.entriesOf(scope).reduce(
      (first, entry) =>
        Math.min(
          first,
          entry.id ??
            (entry.journey ? entry.journey.lastId + 1 : hasEffect(entry) && early ? early.id : first),
        ),
      Infinity,
    )
  }
}
