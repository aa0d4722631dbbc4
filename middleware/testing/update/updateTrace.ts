// Makes a trace's expectations again, from what a reducer does now. It runs two timelines side by side, the recorded
// one and the new one. Wherever a recorded change still holds it is kept as it is, so that its line stays the same.
import { diff, merge, patch, type Delta } from '../../delta'
import {
  chainOf,
  compare,
  firstDifference,
  Fitting,
  INIT,
  printValue,
  runAction,
  withoutRestore,
  writeTrace,
} from '../../files'
import type { AnyReducer, Rules, Trace, TraceEntry, WrittenEntry } from '../../files'
import { restoreIn, withRestore } from '../../store'
import { deepFreeze, entryName, Generated, printList, reducerOf, rulesFor, thrown } from '../../trace'
import type { ReplayFailure, ReplayOptions } from '../../trace'
import { Effects, expectNoNewNaN } from './effects'
import { withRecordedValues } from './madeUp'
import { Moves } from './moves'
import { Refusal } from './refusal'
import { Shape } from './shape'
import { migrated, newStart, type Migrate } from './start'
import { Timeline } from './timeline'

export interface UpdateOptions extends ReplayOptions {
  migrate?: Migrate
}

/** A state, and the delta that leads to it. */
interface Change {
  state: unknown
  delta: Delta | undefined
}

/** The text of the new file. A reducer that throws leaves nothing to expect. Throws a `Refusal`. */
export function updateTrace(
  trace: Trace,
  reducer: AnyReducer,
  options: UpdateOptions,
  onEntry?: (index: number) => void,
): { text: string; warnings: string[] } | ReplayFailure {
  const update = new Update(trace, reducer, options)
  for (const [index, entry] of trace.entries.entries()) {
    onEntry?.(index)
    const failure = update.add(index, entry)
    if (failure) return failure
  }
  return update.finish()
}

class Update {
  private readonly rules: Rules
  private readonly start: unknown
  private readonly recorded: Timeline
  private readonly updated: Timeline
  private readonly shapes: [recorded: Shape, updated: Shape]
  private readonly moves: Moves
  private readonly generated: Generated
  private readonly reduce: ReturnType<typeof reducerOf>
  private readonly effects = new Effects()
  private readonly entries: WrittenEntry[] = []
  /** The moves that could not be worked out again. */
  private readonly carried: number[] = []
  /** Whether a migration, or an entry so far, has changed what a move may restore. */
  private hasDiverged: boolean

  constructor(
    private readonly trace: Trace,
    reducer: AnyReducer,
    private readonly options: UpdateOptions,
  ) {
    const rules = (this.rules = { ...rulesFor(trace, options), rows: undefined })
    const isInitial = trace.initialState === undefined && !trace.hasExpectations
    const given = isInitial ? undefined : newStart(trace, reducer, rules, options.migrate)
    this.start = deepFreeze(trace.hasExpectations ? given : runAction(reducer, given, INIT))
    this.recorded = new Timeline(trace.initialState)
    this.updated = new Timeline(this.start)
    this.shapes = [new Shape(trace.initialState), new Shape(this.start)]
    this.moves = new Moves(trace, this.recorded, this.updated, rules)
    this.generated = new Generated(rules)
    this.reduce = reducerOf(trace, reducer)
    this.hasDiverged = !!options.migrate && !!firstDifference(trace.initialState, this.start, rules)
  }

  add(index: number, entry: TraceEntry): ReplayFailure | undefined {
    const { unchecked } = entry
    const restore = restoreIn(entry.action)
    const action = withoutRestore(entry.action)
    const wasReduced = entry.reduced
    const { move, ...restored } = restore
      ? this.restore(index, entry, restore.delta)
      : { move: undefined, state: this.updated.state, delta: undefined }

    let reduced: Change
    if (unchecked) {
      const from = restore?.delta ? patch(this.recorded.state, [restore.delta]) : this.recorded.state
      reduced = this.carry(from, wasReduced, restored.state)
    } else {
      try {
        reduced = this.run(index, action, wasReduced, deepFreeze(restored.state))
      } catch (error) {
        return thrown(index, entry, error)
      }
      if (reduced.delta !== wasReduced && this.trace.hasExpectations)
        expectNoNewNaN(index, entry, reduced.delta)
    }
    this.hasDiverged ||= reduced.delta !== wasReduced
    this.recorded.add(entry.delta)
    this.updated.add(chainOf(restored.delta, reduced.delta), deepFreeze(reduced.state))
    this.shapes[0].add(wasReduced, !unchecked)
    this.shapes[1].add(reduced.delta, !unchecked)
    this.entries.push({
      action: restore ? withRestore(action, { delta: restored.delta }) : action,
      reduced: reduced.delta,
      unchecked,
      move,
    })
  }

  finish(): { text: string; warnings: string[] } {
    const { trace, carried, shapes } = this
    const dead = this.effects.dead()
    const [was, is] = shapes
    const isRenamed = [...is.written].some((name) => !was.written.has(name))
    const stale = [...was.written].filter((name) => isRenamed && !is.written.has(name) && is.given.has(name))
    const warnings = [
      dead &&
        `These action types no longer have an effect: ${dead}. If they were renamed, rename them in the file.`,
      stale.length > 0 &&
        `The reducer no longer writes ${printList(stale.map((name) => printValue(name)))}, which the trace's state still has. ` +
          'If that was renamed, bring the state along with --migrate.',
      carried.length > 0 &&
        `The moves at these entries could not be worked out again, and restore what was recorded: ${printList(carried.map(String))}.`,
    ].filter((warning) => typeof warning === 'string')
    const fromInitial = trace.fromInitial || (!trace.hasExpectations && trace.initialState === undefined)
    return {
      text: writeTrace(this.start, this.entries, { ...trace, fromInitial, codecs: this.rules.codecs }),
      warnings,
    }
  }

  private run(
    index: number,
    action: TraceEntry['action'],
    recorded: Delta | undefined,
    state: unknown,
  ): Change {
    const { rules, trace } = this
    let given: unknown
    const run = (): unknown => (given = this.reduce(index, state, action))
    let result: unknown
    if (this.options.generated && trace.hasExpectations) {
      const { difference, aligned } = this.generated.compare(state, recorded, action.type, run)
      result = difference ? withRecordedValues(run, state, recorded, rules.codecs) : aligned
    } else result = run()
    this.effects.note(action.type, !!recorded || !trace.hasExpectations, state, given)
    return trace.hasExpectations
      ? this.settle(state, result, recorded)
      : { state: result, delta: diff(state, result) }
  }

  private restore(
    index: number,
    entry: TraceEntry,
    delta: Delta | undefined,
  ): Change & Pick<TraceEntry, 'move'> {
    const { state } = this.updated
    // What an import or another tool put in place has no steps behind it.
    if (!this.trace.hasExpectations || (entry.unchecked && !entry.move))
      return { move: undefined, ...this.carry(this.recorded.state, delta, state) }
    const { move, restored } = this.moves.workOut(entry, delta)
    if (!this.hasDiverged && this.fits(state, delta))
      return { move, delta, state: delta ? patch(state, [delta]) : state }
    if (restored) return { move, ...this.settle(state, restored.state, delta) }
    if (!this.shapes[0].equals(this.shapes[1]) && !(move && this.options.migrate)) {
      const why = move?.crossed
        ? "depends on its stack's options"
        : move
          ? 'crosses steps that the trace does not hold'
          : 'does not say which entries it crossed'
      throw new Refusal(
        `the state has a new shape, and the move at ${entryName(index, entry).replace('E', 'e')} would bring back the old one: ` +
          `it ${why}. ${move ? 'Pass --migrate, or record' : 'Record'} the trace again.`,
      )
    }
    if (this.hasDiverged && !this.options.migrate) this.carried.push(index)
    return { move, ...this.carry(this.recorded.state, delta, state) }
  }

  /** What did not come from the reducer stands as recorded, and what the reducer now adds to the state stays. */
  private carry(recorded: unknown, delta: Delta | undefined, state: unknown): Change {
    if (!delta) return { state, delta }
    const { migrate } = this.options
    const base = this.trace.hasExpectations ? recorded : state
    const [from, to] = [base, patch(base, [delta])].map((one) => (migrate ? migrated(one, migrate) : one))
    return this.settle(state, merge(from, to, state, { codecs: this.rules.codecs }), delta)
  }

  /** Keeps the recorded delta if it leads from `before` to `after`, and the recorded values where none is compared. */
  private settle(before: unknown, after: unknown, recorded: Delta | undefined): Change {
    const { rules } = this
    const { difference, aligned } = compare(before, recorded, after, rules)
    if (!difference && this.fits(before, recorded)) return { state: aligned, delta: recorded }
    const state = rules.ignore?.length || rules.redact?.length ? aligned : after
    return { state, delta: diff(before, state) }
  }

  private fits(state: unknown, delta: Delta | undefined): boolean {
    try {
      new Fitting(state, this.rules.codecs).apply(delta, '')
      return true
    } catch {
      return false
    }
  }
}
