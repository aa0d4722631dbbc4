export { deepCopy, deepFreeze } from './copy'
export { awaitNextMillisecond, elsewhen, EXTREMES } from './elsewhen'
export { entryName, MADE_UP, printDifference, printList, thrown, type ReplayFailure } from './failure'
export { future, Generated, isTime, partAt, sortOf } from './generated'
export { parseTrace, toTrace } from './parseTrace'
export type { Earlier, Recorded } from './recorded'
export { Recorder, type TraceOptions } from './recorder'
export {
  checkReplay,
  reducerOf,
  replay,
  replayTrace,
  rulesFor,
  type ReplayOptions,
  type ReplayResult,
} from './replay'
export { absentKeys, changedDefault, gainedKeys, initialStateOf } from './start'
export { startTrace, type Tracing } from './startTrace'
export type { Veil } from './veil'
