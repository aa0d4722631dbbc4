export { deepCopy, deepFreeze } from './copy'
export { parseTrace, toTrace } from './parseTrace'
export type { Recorded } from './recorded'
export { Recorder, type TraceOptions } from './recorder'
export {
  printDifference,
  replay,
  replayTrace,
  rulesFor,
  thrown,
  type ReplayFailure,
  type ReplayOptions,
  type ReplayResult,
} from './replay'
export { startTrace, type Tracing } from './startTrace'
