import type { EventDetails, HistoryEvent, HistoryStatus, StackOptions, StepInfo, StepRange } from '../history'
import type {
  Checkpoint,
  Commands,
  DefaultDispatch,
  Queue,
  TransactionOptions,
  TransactionTools,
} from '../work'

/** The handle of one stack. Its functions need no `this`. */
export interface History<State = unknown, Dispatch = DefaultDispatch> extends Commands {
  /** The same object until it changes. */
  status(): HistoryStatus
  /** The line's steps, oldest first. The same array until they change. A range costs no more on a long line. */
  steps(range?: StepRange): readonly StepInfo[]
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
  transaction<Result>(
    label: string,
    fn: (tools: TransactionTools<State, Dispatch>) => Result,
    options?: TransactionOptions,
  ): Result
}
