export { createHistoryMiddleware, formatHistory, getHistory, type History } from './api'
export {
  becameClean,
  becameDirty,
  clearHistory,
  clearRedo,
  endStep,
  goTo,
  markSaved,
  markUnsaved,
  redo,
  revert,
  statusChanged,
  takeBack,
  undo,
  type HistoryAction,
  type Matcher,
  type Path,
} from './base'
export {
  statusReducer,
  type HistoryEvent,
  type HistoryMeta,
  type HistoryOptions,
  type HistoryStatus,
  type StackOptions,
  type StatusState,
  type StepInfo,
} from './history'
export type { Codec, Codecs } from './delta'
export type { Command } from './record'
export { withHistory } from './store'
export type { Checkpoint, Queue, TransactionOptions, TransactionTools } from './work'
