import type { Delta } from '../delta'
import type { Recorded, Recorder } from '../trace'
import { describe, readField } from './describe'
import { Draft } from './draft'
import type { Host } from './host'
import { clip, type Row } from './protocol'
import { callOf, isRequest, requestIn, type Request } from './requests'
import type { Sides, Traits, View } from './view'

/** Read once, since hiding secrets copies the whole action. */
const traitsOf = new WeakMap<Recorded, Traits & Request>()

/** Why an action made no step, if it did not. */
function noteOn(
  { outcomes, restore, delta, action, duration }: Recorded,
  hasHistory: boolean,
): string | undefined {
  if (restore) return 'move'
  if (action.type === '@@retrace/gap') return 'not traced'
  // What became of an action that came before the trace is not known.
  if (!hasHistory || Number.isNaN(duration)) return delta ? undefined : 'no change'
  const all = [...outcomes.values()]
  if (all.includes('step')) return undefined
  if (all.includes('transaction')) return 'in a transaction'
  return all.find((outcome) => outcome !== 'no change') ?? (delta ? 'untracked' : 'no change')
}

const textOf = (reason: unknown): string =>
  typeof reason === 'string' ? clip(reason) : describe(reason).text

/** An entry's id is its running index plus 1. Good until the trace changes. */
export class TraceView implements View {
  readonly lanes = 0
  readonly options = {}
  readonly size: number
  readonly dropped: number
  readonly current: number
  readonly isUnlisted: View['isUnlisted']
  private readonly trace: Recorder

  constructor(private readonly host: Host) {
    this.trace = host.trace
    this.dropped = this.trace.first
    this.size = this.trace.end - this.trace.first + 1
    this.isUnlisted = this.trace.veil.lists && ((index) => this.trace.at(this.entryAt(index))!.unlisted)
    const { visit } = host.past
    // While an imported trace is not being shown, the app is at none of its rows.
    this.current = visit ? Math.max(0, this.indexOf(visit.id)) : host.file?.trace ? 0 : this.size - 1
  }

  idAt(index: number): number {
    return index === 0 ? 0 : this.dropped + index
  }

  indexOf(id: number): number {
    if (id === 0) return 0
    return id > this.dropped && id < this.dropped + this.size ? id - this.dropped : -1
  }

  /** The recorder's own index for a row. */
  entryAt(index: number): number {
    return this.dropped + index - 1
  }

  row(index: number): Row {
    const place = index === this.current ? 'current' : index < this.current ? 'past' : 'ahead'
    if (index === 0) {
      const isLoad = this.dropped === 0 && !this.host.file?.trace
      return {
        id: 0,
        place,
        label: 'Start',
        ...(isLoad && { note: 'page loaded', time: performance.timeOrigin }),
      }
    }
    const entry = this.trace.at(this.entryAt(index))!
    const skipped = this.host.whatIf?.skipped.has(entry.index) || undefined
    const { type: label, outcome, reason } = this.traits(index)
    const row: Row = { id: this.idAt(index), place, label, detail: this.detail(index), skipped }
    if (outcome === 'rejected') row.failure = { kind: outcome, text: textOf(this.redact(reason)) }
    if (entry.threw) row.failure = { kind: 'threw', text: textOf(this.redact(entry.threw.error)) }
    // A file holds neither times nor what became of an action.
    if (this.host.file?.trace) return row
    const [time, duration] = [entry.time, entry.duration].map((ms) => (Number.isFinite(ms) ? ms : undefined))
    return {
      ...row,
      time,
      duration,
      note: outcome === 'not sent' ? outcome : noteOn(entry, !!this.host.core),
    }
  }

  traits(index: number): Traits & Request {
    const entry = this.trace.at(this.entryAt(index))!
    let traits = traitsOf.get(entry)
    if (!traits) {
      const type = clip(
        String((this.trace.veil.action?.(entry.action, entry.index + 1) ?? entry.action).type),
      )
      const request = isRequest(entry.action) ? requestIn(this.action(index)) : undefined
      const kind =
        request || entry.threw ? `${type} ${request?.endpoint} ${request?.outcome} ${!entry.threw}` : type
      traitsOf.set(entry, (traits = { type, kind, ...request }))
    }
    return traits
  }

  private detail(index: number): string | undefined {
    const { endpoint, argument } = this.traits(index)
    return endpoint && clip(callOf(endpoint, this.redact(argument)))
  }

  draft(id: number): Draft {
    const index = this.indexOf(id)
    if (index <= 0) throw new Error('The trace no longer has this action.')
    return new Draft(this.trace.at(this.entryAt(index))!.action, this.action(index))
  }

  parts(): number {
    return 0
  }

  hasText(index: number, matches: (text: string) => boolean): boolean {
    const detail = this.detail(index)
    return matches(this.traits(index).type) || (detail !== undefined && matches(detail))
  }

  delta(index: number): Delta | undefined {
    return this.trace.at(this.entryAt(index))?.delta
  }

  sides(index: number): Sides {
    const at = this.entryAt(index)
    return { before: this.trace.stateAt(at - 1), after: this.trace.stateAt(at) }
  }

  state(index: number): unknown {
    return (this.host.whatIf ?? this.trace).stateAt(this.entryAt(index))
  }

  difference(index: number): ReturnType<View['difference']> {
    const at = this.entryAt(index)
    if (at < (this.host.whatIf?.differs?.index ?? Infinity)) return {}
    const note = 'From the recorded state to the one that it would have been.'
    return { before: this.trace.stateAt(at), after: this.state(index), note }
  }

  action(index: number): unknown {
    return this.trace.shownAction(this.entryAt(index))
  }

  caller(index: number): string | undefined {
    const entry = this.trace.at(this.entryAt(index))
    const stack = entry?.threw && readField(Object(entry.threw.error), 'stack')
    return typeof stack === 'string' ? stack : entry?.callStack
  }

  shown(state: unknown, index: number): unknown {
    return this.trace.shownState(state, this.entryAt(index))
  }

  redact(value: unknown): unknown {
    return this.trace.redact(value)
  }
}
