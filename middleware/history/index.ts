// Stacks and their paths, what a change means for them, moves and signals.
export { isOurs, renamingOf } from './classify'
export { Core, getCore } from './core'
export { destinationOf, stepById } from './destination'
export { bookkeepingIn, checkNoSharedPath, claimsOf } from './layout'
export { Lens, type Claim } from './lens'
export { callsAlong, requestMove } from './move'
export { preview } from './preview'
export { repairRollback } from './repair'
export { rewrite, type Plan } from './rewrite'
export { reverseInTurn } from './routines'
export { CONFIGURABLE, ROOT_RULES, STACK_RULES, toSettings, type Settings } from './settings'
export { Stack } from './stack'
export { statusReducer, type StatusState } from './statusReducer'
export { requestTakeBack } from './takeBack'
export type {
  EventDetails,
  HistoryEvent,
  HistoryMeta,
  HistoryOptions,
  HistoryStatus,
  StackOptions,
  StepInfo,
  StepRange,
} from './types'
