// What each kind of entry does to the tracked state and to the record. An entry is played when it happens, and
// again, in the same way, whenever the ledger replays it.
import type { PlainAction } from '../base'
import type { Delta } from '../delta'
import { actionsOf, rekeySteps, travelRepaired, type Extras, type Step, type StepRecord } from '../record'
import { asCommand, type Call } from './calls'
import { actionsIn, callsIn, hasEffect, since, sinceReset, type Entry, type Place } from './entry'
import { remake, walk } from './remake'
import { gathererOf, isHidden, type Scope } from './scope'

/** What the stack's options say about an action. They are asked only if it becomes a step. */
export interface Naming {
  labelOf(action: PlainAction): string
  mergeKeyOf(action: PlainAction): unknown
  canMerge(time: number): boolean
}

export type Effect = 'step' | 'merged' | 'no change' | 'transaction'

export class Player implements Place {
  /** The tracked part of the store's state. */
  present: unknown
  /** The state that the record is kept on: the present, less what hidden transactions did. */
  settled: unknown
  /** The scopes that gather and have yet to commit. */
  underWay: readonly Scope[] = []
  /** Where moves have met unrecorded changes. */
  readonly conflicts: unknown[][] = []

  constructor(
    private readonly record: StepRecord,
    private readonly naming: Naming,
  ) {}

  /** `before` and `after` are the present around the entry when it was last played. */
  play(entry: Entry, earlier: Entry[], before: unknown, after: unknown): Effect {
    const { kind, scope } = entry
    if (entry.rename) rekeySteps(this.record, entry.rename)
    if (kind === 'open') {
      entry.place = { present: this.present, settled: this.settled, underWay: this.underWay }
      if (gathererOf(scope) === scope) this.underWay = [...this.underWay, scope!]
    } else if (kind === 'commit') return this.commit(entry, earlier)
    else if (kind === 'edit') entry.apply!()
    else if (kind === 'reset') this.record.load(this.settled)
    else if (kind !== 'move' || !this.move(entry, earlier)) return this.change(entry, earlier, before, after)
    return 'no change'
  }

  /** The short way, for a change that is in no scope. */
  playAlone(entry: Entry, after: unknown): Effect {
    const before = this.present
    this.present = this.settled = after
    return this.step(entry, before, entry.delta, undefined)
  }

  /** The step of a background transaction, while the record has it. */
  stepOf(scope: Scope, entries: Entry[]): Step | undefined {
    const entry = entries.findLast(({ id, scope: own }) => id && gathererOf(own) === scope)
    return entry && this.record.tree.find(entry.id!)
  }

  labelOf(entry: Entry): string | undefined {
    return (entry.label ??=
      entry.action && (entry.kind === 'move' ? entry.action.type : this.naming.labelOf(entry.action)))
  }

  private change(entry: Entry, earlier: Entry[], before: unknown, after: unknown): Effect {
    const { record, present, settled } = this
    const { id } = entry
    entry.id = undefined
    this.present = remake(record, entry, before, after, present)
    const actual = present === before ? entry.delta : record.diff(present, this.present)
    const gatherer = gathererOf(entry.scope)
    if (gatherer?.background !== false)
      this.settled = settled === present ? this.present : remake(record, entry, before, after, settled)
    entry.delta = actual
    if (entry.kind !== 'change') return 'no change'
    const delta = settled === present ? actual : record.sketch(settled, this.settled)
    if (gatherer) {
      if (gatherer.background && (delta || entry.calls))
        this.join(gatherer, this.stepOf(gatherer, earlier), entry, settled, id)
    } else if (delta || entry.calls) return this.step(entry, settled, delta, id)
    else if (actual) entry.joins = true
    return hasEffect(entry) ? 'transaction' : 'no change'
  }

  private step(entry: Entry, before: unknown, delta: Delta | undefined, id: number | undefined): Effect {
    const { record, naming, settled: after } = this
    const { action, time = 0 } = entry
    const follow = entry.follow && this.underWay.filter(isHidden).reduce(this.unselect, entry.follow)
    const key = (entry.mergeKey ??= action && naming.mergeKeyOf(action))
    const { current } = record.tree
    if (
      key !== undefined &&
      key === record.burst?.key &&
      (entry.isReplayed ? id === current.id : naming.canMerge(time))
    ) {
      const step = record.amend(before, after, delta, action, time)
      if (step && (follow || entry.calls)) {
        const { commands, follow: first } = step.extras ?? {}
        step.extras = {
          ...step.extras,
          commands: entry.calls ? [...(commands ?? []), ...entry.calls.map(asCommand)] : commands,
          follow: follow && { before: first?.before, after: follow.after },
        }
      }
      entry.id = step?.id
      return 'merged'
    }
    const label = this.labelOf(entry) ?? 'command'
    const content = { label, time, actions: action ?? [], extras: extrasOf(entry.calls, follow) }
    entry.id = record.add(before, after, delta, content, key, id).id
    return 'step'
  }

  /** Puts a change into a background transaction's step, wherever that stands by now. */
  private join(
    scope: Scope,
    step: Step | undefined,
    entry: Entry,
    before: unknown,
    id: number | undefined,
  ): void {
    const { record, settled } = this
    const actions = [...(step ? actionsOf(step) : []), ...actionsIn([entry])]
    const made = step?.extras?.commands?.map((command) => ({ command, undone: false })) ?? []
    const follow = entry.follow && { before: scope.follow, after: entry.follow.after }
    // Times rise along the line.
    const time = step && step !== record.tree.current ? step.time : entry.time!
    const content = {
      label: scope.label!,
      time,
      actions,
      extras: extrasOf([...made, ...callsIn([entry])], follow),
    }
    if (step) record.rewrite(step, before, settled, content)
    else entry.id = record.add(before, settled, record.diff(before, settled), content, undefined, id).id
  }

  /** Returns false if its steps are no longer there. */
  private move(entry: Entry, earlier: Entry[]): boolean {
    const { record, present, settled } = this
    const ends = record.endsOf(entry.journey!)
    if (!ends) return false
    const conflicts = entry.isReplayed ? [] : this.conflicts
    const move = (state: unknown): unknown => travelRepaired(record, ends[1], state, conflicts, entry.repair)
    this.settled = record.land(ends[0], move, settled, conflicts)
    this.present = settled === present ? this.settled : record.merge(settled, present, this.settled)
    if (earlier.length > 0) entry.delta = record.diff(present, this.present)
    return true
  }

  private commit(entry: Entry, earlier: Entry[]): Effect {
    const { record, settled: before, underWay } = this
    const scope = entry.scope!
    const { id } = entry
    entry.id = undefined
    this.underWay = underWay.filter((other) => other !== scope)
    if (!underWay.includes(scope) || scope.background) return 'no change'

    const entries = since(earlier, ...underWay.filter(isHidden))
    const hidden = this.underWay.filter(isHidden)
    const isSettled = (entry: Entry): boolean => !hidden.includes(gathererOf(entry.scope)!)
    let state = hidden.length > 0 ? entries[0].place!.present : this.present
    const claim = (entry: Entry): void => void (entry.joins &&= entry.joins === true ? scope : entry.joins)
    if (hidden.length === 0) entries.forEach(claim)
    else
      walk(state, entries, isSettled, (entry, before, after) => {
        const previous = state
        state = remake(record, entry, before, after, previous)
        if (entry.joins && record.diff(previous, state)) claim(entry)
      })
    this.settled = state

    const own = sinceReset(entries).filter(
      (other) =>
        other.joins === scope || (gathererOf(other.scope) === scope && (hasEffect(other) || other.actions)),
    )
    const actions = entries.reduce((listed, { rename }) => (rename ? rename(listed) : listed), actionsIn(own))
    const label = scope.label ?? (own[0] && this.labelOf(own[0])) ?? 'command'
    const content = { label, time: entry.time!, actions, extras: extrasOf(callsIn(own), entry.follow) }
    entry.id = record.addIfAny(before, state, content, id)?.id
    // The record has what others did meanwhile before the step, but the step's actions never saw it.
    if (entries.some((other) => other.delta && gathererOf(other.scope) !== scope)) record.noteDrift()
    return entry.id ? 'step' : 'no change'
  }

  /** A step that comes before a transaction's must not bring back a selection that the transaction made. */
  readonly unselect = (follow: Follow, { last, follow: first }: Scope): Follow => {
    if (!last) return follow
    const without = (followed: unknown): unknown => this.record.merge(last.follow, followed, first)
    return { before: without(follow.before), after: without(follow.after) }
  }
}

type Follow = NonNullable<Extras['follow']>

const extrasOf = (calls: Call[] | undefined, follow: Follow | undefined): Extras | undefined =>
  calls?.length ? { commands: calls.map(asCommand), follow } : follow && { follow }
