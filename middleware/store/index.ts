export {
  becameClean,
  becameDirty,
  clearHistory,
  clearRedo,
  endStep,
  goTo,
  MAIN,
  markSaved,
  markUnsaved,
  PREFIX,
  redo,
  revert,
  statusChanged,
  undo,
  type HistoryAction,
} from './actions'
export { openCheckpoint } from './checkpoint'
export { isOfPersist, isOurs } from './classify'
export { getCore, getHistory, type HasDispatch } from './connect'
export { Core, type Tapped } from './core'
export { destinationOf } from './destination'
export { formatHistory } from './format'
export { running, type Frame, type RootReducer } from './frame'
export { handleOf } from './handle'
export { bookkeepingIn, claimsOf } from './layout'
export { Lens, type Claim } from './lens'
export type { Mark } from './marks'
export { createHistoryMiddleware } from './middleware'
export { callsAlong, preview } from './move'
export type { Outcome } from './observe'
export { STACK_RULES } from './options'
export { createRestore, endsOf, restoreIn, withRestore, type Restore } from './restore'
export { Stack } from './stack'
export { statusReducer, type StatusState } from './statusReducer'
export type {
  Checkpoint,
  History,
  HistoryEvent,
  HistoryMeta,
  HistoryOptions,
  HistoryStatus,
  Queue,
  StackOptions,
  StepInfo,
  TransactionTools,
} from './types'
export { withHistory } from './withHistory'
export { netCalls, reversed, type Call } from './work'
