// Listens to a store, keeps its trace, and shows that without its secrets.
import type { PlainAction } from '../base'
import { diff, patch, Trail, type Codecs, type Delta, type DeltaOptions } from '../delta'
import { chainOf, Redactor, withoutRestore, writeTrace } from '../files'
import { Texts } from '../record'
import { endsOf, isOfPersist, restoreIn, withRestore, type Driver, type Outcome, type Tapped } from '../store'
import { Backlog } from './backlog'
import { callStack } from './callStack'
import { keepable, movesIn } from './crossed'
import { Log } from './log'
import type { Earlier, Recorded } from './recorded'
import { redactEntries } from './redactEntries'
import { originOf, type Origin } from './start'
import type { Veil } from './veil'

export interface TraceOptions {
  /** The most entries kept; older ones fold into the starting state. Default: 10,000. */
  limit?: number
  /** Older entries also go while the trace is estimated to hold more. Default: 100,000,000. */
  maxBytes?: number
  /** Key names whose values appear in no file. */
  redact?: readonly string[]
  codecs?: Codecs
}

/** Stands for a change that no traced action made. */
const GAP: PlainAction = { type: '@@retrace/gap' }
const NO_OUTCOMES = new Map<string, Outcome>()

export class Recorder {
  callStacks = false
  /** Whether an action whose reducer threw gets an entry. A replay does not run it. */
  failures = false
  redactor: Redactor | undefined
  veil: Veil = {}

  private readonly backlog = new Backlog()
  /** Without what is still in the backlog. */
  private taken: Log
  private readonly texts = new Texts()
  private readonly trail = new Trail()
  private isPaused = false

  constructor(
    private readonly driver: Driver,
    private readonly options: TraceOptions & { onChange?: () => void; origin?: Origin } = {},
  ) {
    driver.settle()
    this.taken = new Log(driver.state)
    this.alsoRedact(options.redact ?? [])
    driver.taps.add(this.tap)
  }

  /** The entries kept are those from `first` up to, but not including, `end`. */
  get first(): number {
    return this.log.first
  }

  get end(): number {
    return this.log.end
  }

  /** An estimate of what the entries hold. */
  get bytes(): number {
    return this.log.bytes
  }

  /** The store's codecs, and those given for the trace. */
  get reading(): DeltaOptions {
    const [own, given] = [this.driver.observer?.codecs, this.options.codecs]
    return { codecs: own && given ? { ...own, ...given } : (own ?? given) }
  }

  get paused(): boolean {
    return this.isPaused
  }

  set paused(paused: boolean) {
    this.settle()
    this.isPaused = paused
    if (!paused && this.driver.taps.has(this.tap)) this.catchUp(this.driver.state)
  }

  settle(): void {
    this.driver.settle()
    this.backlog.finish()
  }

  stop(): void {
    this.settle()
    this.driver.taps.delete(this.tap)
  }

  /** The latest state becomes the starting one. */
  clear(): void {
    this.log.clear()
  }

  /** Drops all entries for those of actions that it did not see, up to the present. */
  restart({ start, taps }: Earlier): void {
    this.settle()
    this.taken = new Log(start)
    this.redactor?.learn(start)
    for (const tapped of taps) this.tap({ ...tapped, duration: NaN, outcomes: NO_OUTCOMES })
    this.backlog.finish()
    if (!this.isPaused) this.catchUp(this.driver.state)
  }

  at(index: number): Recorded | undefined {
    return this.log.at(index)
  }

  /** The state after an entry. At `first - 1` that is the starting state. */
  stateAt(index: number): unknown {
    return this.log.stateAt(index)
  }

  /** Hides these keys too, also in the entries so far. */
  alsoRedact(keys: readonly string[]): void {
    const known = this.redactor?.keys ?? []
    if (keys.every((key) => known.includes(key))) return
    const entries = this.log.between()
    const redactor = (this.redactor = new Redactor([...new Set([...known, ...keys])], this.reading.codecs))
    redactor.learn(this.stateAt(this.first - 1))
    for (const entry of entries) {
      const before = this.stateAt(entry.index - 1)
      redactor.learn(entry.action)
      entry.brought = redactor.learn(this.stateAt(entry.index), before)
    }
  }

  redact(value: unknown): unknown {
    return this.redactor ? this.redactor.hide(value) : value
  }

  shownAction(index: number): PlainAction | undefined {
    const entry = this.at(index)
    if (!entry) return undefined
    const action = this.veil.action?.(entry.action, index + 1) ?? entry.action
    return this.redactor ? this.redactor.hideAction(action, entry.brought) : action
  }

  /** A whole state as it may be seen. `similar` is one that was shown before. */
  shownState(state: unknown, index: number, similar?: unknown): unknown {
    const veiled = this.veil.state ? this.veil.state(state, index + 1) : state
    return this.redactor ? this.redactor.hide(veiled, similar) : veiled
  }

  shownDelta(index: number): Delta | undefined {
    const delta = this.at(index)?.delta
    if (!delta || !this.redactor) return delta
    const after = this.stateAt(index)
    return diff(this.redact(patch(after, [delta], true)), this.redact(after), this.reading)
  }

  export(): string {
    const { driver, redactor, veil } = this
    const options = { codecs: this.reading.codecs, redact: redactor?.keys }
    this.settle()
    const start = this.stateAt(this.first - 1)
    const kept = this.log.between()
    const moves = movesIn(kept)
    const entries = kept.map((entry, at) =>
      entry.restore
        ? { ...entry, action: withRestore(entry.action, entry.restore), move: entry.move ?? moves[at] }
        : entry,
    )
    const origin =
      this.options.origin ??
      originOf(veil.state ? veil.state(start, this.first) : start, driver.reducer, options)
    const about = { ...options, ...origin }
    if (!redactor && !veil.state && !veil.action) return writeTrace(start, entries, about)
    const shown = this.shownState(start, this.first - 1)
    return writeTrace(
      shown,
      redactEntries({ real: start, shown }, entries, this, driver.reducer, options),
      about,
    )
  }

  private get log(): Log {
    this.backlog.finish()
    return this.taken
  }

  // The driver guards its taps, so nothing thrown here reaches `dispatch`.
  private readonly tap = (tapped: Tapped & { time?: number }): void => {
    if (this.isPaused || ('error' in tapped && !this.failures)) return
    const { action, time = this.driver.now() } = tapped
    const caller = this.callStacks ? callStack() : undefined
    const take = (): void => {
      this.catchUp(action ? tapped.before : tapped.after, time)
      if (action) this.add(action, tapped, time, caller)
    }
    this.backlog.add(() => this.driver.guard(take), action)
    // What a move crossed can be read only now.
    if (action && restoreIn(action)) this.backlog.finish()
    this.options.onChange?.()
  }

  private catchUp(state: unknown, time = this.driver.now()): void {
    const { taken } = this
    if (state !== taken.latest && diff(taken.latest, state, this.reading))
      this.add(GAP, { after: state, duration: 0, outcomes: NO_OUTCOMES }, time)
    else taken.latest = state
  }

  private add(
    action: PlainAction,
    tapped: Omit<Tapped, 'action' | 'before'>,
    time: number,
    caller?: string,
  ): void {
    const { after, duration, outcomes, diffs } = tapped
    const threw = 'error' in tapped ? { error: tapped.error } : undefined
    const { taken, redactor, reading } = this
    const before = taken.latest
    const live = threw ? undefined : restoreIn(action)
    // The live restore holds two whole states, so only its delta is kept.
    const restore = live && { delta: live.delta }
    const restored = live ? (endsOf(live)?.to ?? patch(before, live.delta ? [live.delta] : [])) : before
    const passage = live && endsOf(live)?.passage?.()
    const reduced = diff(restored, after, reading, this.trail, diffs)
    const kept = withoutRestore(action)
    redactor?.learn(kept)
    const entry: Recorded = {
      index: taken.end,
      action: this.texts.shrink(kept),
      time,
      duration,
      outcomes: outcomes.size > 0 ? outcomes : NO_OUTCOMES,
      delta: restore?.delta && reduced ? diff(before, after, reading) : chainOf(restore?.delta, reduced),
      restore,
      passage: passage && keepable(passage),
      reduced,
      // redux-persist handles its actions outside the app's reducer, from what is in storage.
      unchecked: action === GAP || !!threw || live?.exact || isOfPersist(action),
      callStack: caller,
      threw,
      brought: redactor?.learn(after, before),
      unlisted: action !== GAP && this.veil.lists?.(kept, after) === false,
    }
    const { limit = 10_000, maxBytes = 100_000_000 } = this.options
    taken.add(entry, after)
    taken.trim(limit, maxBytes)
  }
}
