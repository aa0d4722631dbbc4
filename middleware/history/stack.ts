// One stack: its part of the state, its record with the journal of open work, and who listens.
import type { Flags, Pattern, PlainAction } from '../base'
import { sameItems, type Rename } from '../delta'
import { Journal, type Scope } from '../journal'
import { actionsOf, Line, routeBetween, StepRecord, type Extras, type Step } from '../record'
import type { Context, Driver, StackPaths } from '../store'
import { Audience, type Announcer, type Subject } from './announcer'
import { Classifier } from './classify'
import { pathsOf } from './layout'
import { Lens, type Claim } from './lens'
import type { Settings } from './settings'
import { Traffic } from './traffic'
import type { HistoryStatus, StepInfo, StepRange } from './types'

export class Stack implements Subject {
  readonly name: string
  readonly driver: Driver
  readonly record: StepRecord
  readonly journal: Journal
  readonly audience: Audience
  readonly classifier: Classifier
  readonly traffic: Traffic
  /** Queues that have been neither committed nor cancelled. */
  readonly queues = new Set<{ length: number; renames: Rename[] }>()

  private ownLens = new Lens()
  private readonly followLens: Lens | undefined
  private claims = ''
  private ownPaths: StackPaths = { track: [], exclude: [], follow: [] }
  private isRemoved = false
  /** The handle's answers, for as long as they hold. */
  private lastStatus: HistoryStatus | undefined
  private lists: { version: number; byName: Map<string, StepInfo[]> } | undefined
  private line: Line<StepInfo> | undefined

  constructor(
    readonly settings: Settings,
    announcer: Announcer,
  ) {
    this.name = settings.name
    this.driver = announcer.driver
    this.record = new StepRecord(settings.limit, settings, settings.maxBytes)
    this.audience = new Audience(this, announcer)
    this.classifier = new Classifier(settings, this.record, this.audience)
    this.journal = new Journal(this.record, this.classifier)
    this.traffic = new Traffic(this.journal, this.record)
    if (settings.follow.length > 0)
      this.followLens = new Lens(
        settings.follow.map((keys) => [keys, 'own']),
        settings,
      )
  }

  get lens(): Lens {
    return this.ownLens
  }

  get paths(): StackPaths {
    return this.ownPaths
  }

  get removed(): boolean {
    return this.isRemoved
  }

  get version(): number {
    return this.record.tree.version
  }

  get dirty(): boolean {
    const { record, journal } = this
    // The current step is never gone, so the mark needs no check of that.
    return record.saves.mark.step !== record.tree.current || journal.hasPendingChanges()
  }

  now(): number {
    return this.settings.now()
  }

  /** Runs an operation on this stack, once the store is in the present, and announces its net effect. */
  act(operation: () => void): void {
    this.driver.act(() => {
      this.audience.touch()
      operation()
    })
  }

  /** What work that is asked for now belongs to. */
  scopeOf({ owners }: Context = this.driver.context): Scope | undefined {
    return this.journal.scopeAmong(owners)
  }

  /** Takes these paths as its own. What it gains or loses by that is an unrecorded change. */
  own(claims: [Pattern, Claim][], state: unknown): void {
    const text = JSON.stringify(claims)
    if (text === this.claims) return
    this.claims = text
    this.ownLens = new Lens(claims, this.settings)
    this.ownPaths = pathsOf(claims, this.settings)
    this.journal.drift(this.lens.pick(state))
  }

  /** The values of the followed paths. */
  followed(state = this.driver.state): unknown {
    return this.followLens?.pick(state)
  }

  /** What a step needs to put the followed paths back, given their values before it. */
  followedSince(before: unknown, state = this.driver.state): Extras['follow'] {
    return this.followLens && { before, after: this.followLens.pick(state) }
  }

  /** The whole state with this tracked part, and these followed values. */
  stateWith(tracked: unknown, followed: unknown, around = this.driver.state): unknown {
    const state = this.lens.put(around, tracked)
    return this.followLens && followed !== undefined ? this.followLens.put(state, followed, false) : state
  }

  /** Gives something its final name in the record and in all open work. `state` is the whole state after the action. */
  rekey(rename: Rename, state: unknown): void {
    this.journal.rekey(rename)
    this.journal.drift(this.lens.pick(state))
    for (const { renames } of this.queues) renames.push(rename)
    this.audience.touch()
  }

  /** Empties the record, and makes it clean. See `Journal.reset`. */
  reset(isFinal = false): void {
    this.traffic.reset()
    this.journal.reset(isFinal)
    this.audience.touch()
  }

  /** Its handle goes on answering, as that of an empty stack. */
  remove(): void {
    for (const scope of this.journal.transactions) this.journal.abandon(scope)
    this.isRemoved = true
    this.ownLens = new Lens()
    this.journal.drift(undefined)
    this.reset(true)
  }

  flags(): Flags {
    const { position, length, version } = this.record.tree
    if (this.lists?.version !== version) this.lists = undefined
    if (this.line?.isWorthKeeping() === false) this.line = undefined
    return { canUndo: position > 0, canRedo: position < length, dirty: this.dirty }
  }

  status(): HistoryStatus {
    const { current, position, length } = this.record.tree
    const status: HistoryStatus = {
      canUndo: position > 0,
      canRedo: position < length,
      dirty: this.dirty,
      busy: this.traffic.isBusy,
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

  steps({ start, end }: StepRange = {}): StepInfo[] {
    const { tree } = this.record
    if (start === undefined && end === undefined)
      return (this.line ??= new Line(tree, (step) => this.infoOf(step))).read()
    const within = (index: number): number =>
      Math.min(Math.max(index < 0 ? index + tree.length : index, 0), tree.length)
    const [from, to] = [within(start ?? 0), within(end ?? Infinity)]
    return this.list(`${from} ${to}`, () => routeBetween(tree.at(from), tree.at(Math.max(from, to))).redone)
  }

  allSteps(): StepInfo[] {
    return this.list('all', () => this.record.tree.all())
  }

  infoOf(step: Step): StepInfo {
    const { id, label, time } = step
    const parent = step.parent ? this.record.tree.idOf(step.parent) : 0
    return { id, parent, label, time, actions: actionsOf(step) as PlainAction[] }
  }

  /** With a limit of 0, a step is gone as soon as it is made. */
  postStep(step: Step | undefined, merged = false): void {
    if (step?.parent && this.audience.hears('step'))
      this.audience.post('step', { step: this.infoOf(step), merged })
  }

  postConflicts(conflicts: unknown[][]): void {
    if (conflicts.length === 0 || !this.audience.hears('conflict')) return
    const paths: unknown[][] = []
    const byLastKey = new Map<unknown, unknown[][]>()
    for (const path of conflicts) {
      const alike = byLastKey.get(path.at(-1)) ?? []
      if (!this.lens.owns(path) || alike.some((other) => sameItems(other, path))) continue
      byLastKey.set(path.at(-1), [...alike, path])
      paths.push(path)
    }
    if (paths.length > 0) this.audience.post('conflict', { paths })
  }

  private list(name: string, find: () => Step[]): StepInfo[] {
    if (this.lists?.version !== this.version) this.lists = { version: this.version, byName: new Map() }
    const { byName } = this.lists
    if (!byName.has(name))
      byName.set(
        name,
        find().map((step) => this.infoOf(step)),
      )
    return byName.get(name)!
  }

  startWaiting(): boolean {
    const start = this.traffic.takeNext()
    if (start) this.audience.guard(start)
    return !!start
  }
}
