// The trace format.
import * as v from 'valibot'
import type { Keys, PlainAction } from '../base'
import type { Delta } from '../delta'
import { restoreIn, withRestore } from '../store'
import { ActionReader, ActionWriter } from './actions'
import { chainOf, changes, readChanges, writeChanges } from './changes'
import { Decoder, type ReadOptions } from './decode'
import { checkShape, checkVersion, keyOrders, TRACE, writeJson } from './document'
import { Encoder } from './encode'
import { Fitting } from './fit'
import { moveFields, readMoves, writeMoves, type Move } from './moves'
import { withoutRestore } from './run'
import type { Codecs } from './values'

export interface TraceEntry {
  /** A move carries what it restores, so a reducer wrapped in `withHistory` can take it as it is. */
  readonly action: PlainAction
  /** Internal: from the state before to the state after. */
  readonly delta?: Delta
  /** Internal: the part of that which the reducer did. In a move, it starts from the restored state. */
  readonly reduced?: Delta
  /** The reducer alone does not explain this change, so a replay takes it as recorded. */
  readonly unchecked?: boolean
  /** Internal: how a move came about. */
  readonly move?: Move
}

export interface Trace {
  /** `undefined` if the file leaves it to the reducer. */
  readonly initialState: unknown
  readonly entries: readonly TraceEntry[]
  /** False for a Redux DevTools export that holds only actions. */
  readonly hasExpectations: boolean
  /** The keys whose values were hidden. */
  readonly redact: readonly string[]
  readonly codecs?: Codecs
  /** Internal: it began at the reducer's initial state. */
  readonly fromInitial?: boolean
  /** Internal: the keys that the initial state had then, and the starting state had lost. */
  readonly lacks?: readonly Keys[]
}

export interface WrittenEntry extends Omit<TraceEntry, 'delta'> {
  readonly reduced: Delta | undefined
}

const schema = v.object({
  redact: v.optional(v.array(v.string()), []),
  fromInitial: v.optional(v.boolean()),
  lacks: v.optional(v.array(v.array(v.string()))),
  initialState: v.unknown(),
  entries: v.array(
    v.strictObject({ action: v.unknown(), unchecked: v.optional(v.boolean()), move: changes, changes }),
  ),
  ...moveFields,
  keyOrders,
})

export const TRACE_FIELDS: readonly string[] = Object.keys(schema.entries)

export function writeTrace(
  initialState: unknown,
  entries: readonly WrittenEntry[],
  { redact = [], codecs = {}, fromInitial, lacks }: Partial<Trace>,
): string {
  const encoder = new Encoder(codecs)
  const actions = new ActionWriter(encoder)
  const head = {
    redact: redact.length > 0 ? redact : undefined,
    fromInitial: fromInitial || undefined,
    lacks: lacks?.length ? lacks : undefined,
  }
  encoder.put(head, 'initialState', initialState)
  const lines = entries.map(({ action, reduced, unchecked }) => {
    const line = {}
    const restore = restoreIn(action)
    actions.put(line, 'action', withoutRestore(action))
    return Object.assign(line, {
      unchecked: unchecked || undefined,
      move: restore && (writeChanges(restore.delta, encoder) ?? []),
      changes: writeChanges(reduced, encoder),
    })
  })
  return writeJson(TRACE, { ...head, entries: lines, ...writeMoves(entries), keyOrders: encoder.keyOrders })
}

export function readTrace(json: unknown, options: ReadOptions): Trace {
  checkVersion(json)
  const file = checkShape(schema, json)
  const decoder = new Decoder(file.keyOrders, options, false)
  const initialState = decoder.take(file.initialState, ['initialState'])
  const actions = new ActionReader(decoder)
  const fitting = new Fitting(initialState, options.codecs)
  const moves = readMoves(file)
  const entries = file.entries.map((line, index): TraceEntry => {
    const place = (field: string): unknown[] => ['entries', index, field]
    const action = actions.take(line.action, place('action'))
    const restored = readChanges(line.move, decoder, place('move'))
    const reduced = readChanges(line.changes, decoder, place('changes'))
    const delta = chainOf(restored, reduced)
    fitting.apply(delta, `entry ${index}`)
    return {
      action: line.move ? withRestore(action, { delta: restored }) : withoutRestore(action),
      delta,
      reduced,
      ...(line.unchecked && { unchecked: true }),
      ...(moves.has(index) && { move: moves.get(index) }),
    }
  })
  const { redact, fromInitial, lacks } = file
  const origin = { ...(fromInitial && { fromInitial }), ...(lacks && { lacks }) }
  return { initialState, entries, hasExpectations: true, redact, codecs: options.codecs, ...origin }
}
