// The public types of work.
import type { PlainAction } from '../base'
import type { Command } from '../record'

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

export interface Commands {
  /** Calls `redo` and records the command, unless that returns or resolves to `false`. */
  run<Result>(command: Command<Result>): Result
  /** Records a command that has already run. */
  register(command: Command): void
}

export interface DefaultDispatch {
  <Result>(thunk: (dispatch: never, getState: never, extra: never) => Result): Result
  <A extends { type: string }>(action: A): A
}

export interface TransactionOptions {
  /** For work that the user does not wait for: its step stands where it made its first change, and later steps can be undone meanwhile. */
  background?: boolean
}

/** After an `await`, only what goes through these belongs to the transaction. */
export interface TransactionTools<State = unknown, Dispatch = DefaultDispatch> extends Commands {
  dispatch: Dispatch
  getState(): State
  transaction<Result>(
    label: string,
    fn: (tools: TransactionTools<State, Dispatch>) => Result,
    options?: TransactionOptions,
  ): Result
}
