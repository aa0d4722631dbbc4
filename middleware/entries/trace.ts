export type { Codec, Codecs, Trace, TraceEntry } from '../files'
export {
  parseTrace,
  replay,
  startTrace,
  type ReplayFailure,
  type ReplayOptions,
  type ReplayResult,
  type TraceOptions,
  type Tracing,
} from '../trace'
