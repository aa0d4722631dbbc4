export type { Trace, TraceEntry } from '../files'
export { checkReducer, matchers, shrink, type Problem, type RetraceMatchers } from '../testing'
export { parseTrace, replay, type ReplayFailure, type ReplayOptions, type ReplayResult } from '../trace'
