export type { Command } from './record'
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
  undo,
  type HistoryAction,
} from './store/actions'
export { getHistory } from './store/connect'
export { formatHistory } from './store/format'
export { createHistoryMiddleware } from './store/middleware'
export { statusReducer, type StatusState } from './store/statusReducer'
export type {
  Checkpoint,
  History,
  HistoryEvent,
  HistoryMeta,
  HistoryOptions,
  HistoryStatus,
  Matcher,
  Path,
  Queue,
  StackOptions,
  StepInfo,
  TransactionTools,
} from './store/types'
export { withHistory } from './store/withHistory'
