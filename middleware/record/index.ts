export { Line } from './line'
export { StepRecord, type Journey } from './record'
export type { Repair } from './repair'
export { travelRepaired } from './repair'
export { rekeySteps } from './rekey'
export { isRough, rough } from './rough'
export { routeBetween, type Route } from './route'
export type { SavePoint } from './saves'
export { firstOf, isShortcut, lastOf, type Leg } from './shortcuts'
export {
  actionsOf,
  createRoot,
  createStep,
  descendants,
  isAtOrBeyond,
  isGone,
  type Command,
  type Content,
  type Extras,
  type Step,
} from './step'
export { Texts } from './texts'
export { Tree, type Snapshot } from './tree'
