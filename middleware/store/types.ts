// The public types of the root entry.
import type { Callback, Matcher, Path, PlainAction } from '../base'
import type { Command } from '../record'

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
  merge?: MergeOptions
  /** Names a step after its first action. Default: the action's type. */
  label?: Callback<PlainAction, string | undefined>
  /** What identifies an object in an array. Default: `'id'`. */
  itemKey?: string | Callback<Record<string, unknown>, unknown> | CallableFunction
  /** The clock. Default: `Date.now`. */
  now?: () => number
}

export interface HistoryOptions extends StackOptions {
  stacks?: Readonly<Record<string, StackOptions>>
}

/** What one action can say in `meta.history`. */
export interface HistoryMeta {
  ignore?: boolean
  label?: string
  mergeKey?: unknown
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

export interface EventDetails {
  step: { step: StepInfo; merged: boolean }
  beforeMove: { undone: StepInfo[]; redone: StepInfo[]; cancel(): void }
  move: { undone: StepInfo[]; redone: StepInfo[] }
  conflict: { paths: unknown[][] }
  error: { error: unknown }
}

export type HistoryEvent<Type extends keyof EventDetails> = EventDetails[Type] & {
  stack: string
  time: number
}

/** Has `Symbol.dispose` wherever the program's `lib` knows of it. */
type Disposes = SymbolConstructor extends { readonly dispose: infer Key extends symbol }
  ? Record<Key, () => void>
  : unknown

export type Checkpoint = Disposes & {
  /** Keeps the steps made since it opened as they are. */
  commit(): void
  /** Makes their net change one step, or none. */
  squash(label?: string): void
  /** Puts state and record back as they were. Does nothing once it is closed. */
  cancel(): void
}

type Thunk<State, Dispatch> = { call(dispatch: Dispatch, getState: () => State): unknown }['call']

export interface Queue<State = unknown, Dispatch = DefaultDispatch> {
  /** Takes actions, moves and thunks. */
  push(...actions: (PlainAction | { type: string } | Thunk<State, Dispatch> | CallableFunction)[]): void
  readonly length: number
  /** Dispatches all in order. If one throws, all are rolled back. */
  commit(): void
  /** The same, as one step. */
  squash(label?: string): void
  cancel(): void
}

interface Commands {
  /** Calls `redo` and records the command, unless that returns or resolves to `false`. */
  run<Result>(command: Command<Result>): Result
  /** Records a command that has already run. */
  register(command: Command): void
}

export interface DefaultDispatch {
  <Result>(thunk: (dispatch: never, getState: never, extra: never) => Result): Result
  <A extends { type: string }>(action: A): A
}

/** After an `await`, only what goes through these belongs to the transaction. */
export interface TransactionTools<State = unknown, Dispatch = DefaultDispatch> extends Commands {
  dispatch: Dispatch
  getState(): State
  transaction<Result>(label: string, fn: (tools: TransactionTools<State, Dispatch>) => Result): Result
}

/** The handle of one stack. Its functions need no `this`. */
export interface History<State = unknown, Dispatch = DefaultDispatch> extends Commands {
  /** The same object until it changes. */
  status(): HistoryStatus
  /** The line's steps, oldest first. The same array until they change. */
  steps(): readonly StepInfo[]
  /** Every branch's steps, oldest first. */
  tree(): readonly StepInfo[]
  /** The whole state that `goTo({ id })` would restore. */
  stateAt(id: number): State
  /** Whether the current step could still take in another action. */
  inFlux(): boolean
  subscribe(listener: (status: HistoryStatus) => void): () => void
  until(predicate: (status: HistoryStatus) => unknown): Promise<HistoryStatus>
  on<Type extends keyof EventDetails>(type: Type, handler: (event: HistoryEvent<Type>) => void): () => void
  /** Awaits `write`, then marks saved the step that was current when it began. */
  save<Result>(write: (state: State) => Result): Promise<Awaited<Result>>
  /** What `fn` dispatches synchronously is unrecorded, in every stack. */
  unrecorded<Result>(fn: () => Result): Result
  configure(options: Pick<StackOptions, 'limit' | 'merge' | 'ignore' | 'label'>): void
  addStack(name: string, options?: StackOptions): History<State, Dispatch>
  removeStack(name: string): void
  stackNames(): string[]
  checkpoint(): Checkpoint
  queue(): Queue<State, Dispatch>
  /** Makes what `fn` does one step. On a throw or rejection it rolls back and rethrows. */
  transaction<Result>(label: string, fn: (tools: TransactionTools<State, Dispatch>) => Result): Result
}
