// The public types of options, status and events.
import type { Callback, Matcher, Path, PlainAction } from '../base'
import type { Codecs } from '../delta'

export interface MergeOptions {
  /** Actions with the same key merge; `undefined` never does. Without it, all share one key. */
  by?: Callback<PlainAction, unknown>
  /** A pause of this many ms starts a new step. */
  idle?: number
  /** A step this many ms old takes no more actions. */
  max?: number
}

export interface StackOptions {
  /** What the stack records and restores. Default: the whole state. */
  track?: readonly Path[]
  /** Parts of that which it leaves alone. */
  exclude?: readonly Path[]
  /** Put back by moves, but a change to it alone is no step: the selection, say. */
  follow?: readonly Path[]
  /** These actions' changes are unrecorded. */
  ignore?: Matcher
  /** After such an action the record is empty and clean. */
  resetOn?: Matcher
  /** Most steps on the line. Default: 1000. */
  limit?: number
  /** Drops the oldest steps while the record is estimated to hold more. The newest always stays. */
  maxBytes?: number
  merge?: MergeOptions
  /** Names a step after its first action. Default: the action's type. */
  label?: Callback<PlainAction, string | undefined>
  /** What identifies an object in an array. Default: the first that it has of `id`, `_id` and `uuid`. */
  itemKey?: string | Callback<Record<string, unknown>, unknown> | CallableFunction
  /** Strings there are prose: a move takes back its own words, and leaves those of others. */
  text?: readonly Path[]
  /** What a move does with a step that conflicts. Default: `'merge'`, which takes back what it can. */
  conflicts?: 'merge' | 'leave' | 'overwrite'
  /** Mends the whole state that a move is about to restore past an unrecorded change, or refuses it with `false`. */
  repair?: Callback<Record<string, unknown>, unknown> | CallableFunction
  /** Undo and redo go on past steps that would now change nothing. */
  skipEmpty?: boolean
  /** The clock. Default: `Date.now`. */
  now?: () => number
}

export interface HistoryOptions extends StackOptions {
  /** Lets moves and paths look into values of your own classes. Files, traces and the panel use them too. */
  codecs?: Codecs
  stacks?: Readonly<Record<string, StackOptions>>
}

/** What one action can say in `meta.history`. */
export interface HistoryMeta {
  ignore?: boolean
  label?: string
  mergeKey?: unknown
  /** The action gives something its final name. It is unrecorded, and every step takes on that name. */
  rekey?: readonly [from: string, to: string | number]
}

export interface HistoryStatus {
  readonly canUndo: boolean
  readonly canRedo: boolean
  readonly dirty: boolean
  /** A command's promise or an async transaction is pending, and moves wait. */
  readonly busy: boolean
  readonly position: number
  readonly length: number
  readonly undoLabel: string | undefined
  readonly redoLabel: string | undefined
}

export interface StepInfo {
  readonly id: number
  /** 0 for a step that follows the start. */
  readonly parent: number
  readonly label: string
  /** When its last action came. */
  readonly time: number
  readonly actions: readonly PlainAction[]
}

/** A part of the line, as for `slice`: a negative number counts from the end. */
export interface StepRange {
  start?: number
  end?: number
}

export interface EventDetails {
  step: { step: StepInfo; merged: boolean }
  beforeMove: { undone: StepInfo[]; redone: StepInfo[]; cancel(): void }
  move: { undone: StepInfo[]; redone: StepInfo[]; paths: unknown[][] }
  conflict: { paths: unknown[][] }
  error: { error: unknown }
}

export type HistoryEvent<Type extends keyof EventDetails> = EventDetails[Type] & {
  stack: string
  time: number
}
