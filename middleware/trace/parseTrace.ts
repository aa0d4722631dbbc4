import { checkOptions, isObject } from '../base'
import { codecs, readJson, traceIn, type Codecs, type FileContent, type Trace } from '../files'

/** Reads a trace or a Redux DevTools export. A bad file throws, naming the cause and the place. */
export function parseTrace(file: FileContent, options: { codecs?: Codecs } = {}): Trace {
  checkOptions(options, { codecs }, 'parseTrace')
  return traceIn(readJson(file), options)
}

export function toTrace(given: Trace | FileContent, codecs?: Codecs): Trace {
  const isParsed = isObject(given) && 'hasExpectations' in given && Array.isArray(given.entries)
  return isParsed ? (given as unknown as Trace) : parseTrace(given, { codecs })
}
