export { StepRecord, type RecordSnapshot } from './record'
export type { SavePoint } from './saves'
export { actionsOf, createRoot, createStep, descendants, isGone, routeBetween } from './step'
export type { Command, Content, Extras, Route, Step } from './step'
