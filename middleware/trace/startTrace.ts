import { checkOptions, count } from '../base'
import { codecs, redact } from '../files'
import { getDriver, type HasDispatch } from '../store'
import { Recorder, type TraceOptions } from './recorder'

export interface Tracing {
  /** The text of the trace file. It can be called at any time, also after `stop`. */
  export(): string
  stop(): void
}

/** Records every action that reaches the reducer from now on, with its effect. */
export function startTrace(store: HasDispatch, options: TraceOptions = {}): Tracing {
  checkOptions(options, { limit: count, maxBytes: count, redact, codecs }, 'startTrace')
  const recorder = new Recorder(getDriver(store), { ...options })
  return { export: () => recorder.export(), stop: () => recorder.stop() }
}
