import { readJson, type FileContent } from '../files/json'
import { traceIn } from '../files/open'
import { codecs } from '../files/options'
import type { Trace } from '../files/traceFile'
import type { Codecs } from '../files/values'
import { isObject } from '../store/errors'
import { checkOptions } from '../store/options'

/** Reads a trace or a Redux DevTools export. A bad file throws, naming the cause and the place. */
export function parseTrace(file: FileContent, options: { codecs?: Codecs } = {}): Trace {
  checkOptions(options, { codecs }, 'parseTrace')
  return traceIn(readJson(file), options)
}

export function toTrace(given: Trace | FileContent, codecs?: Codecs): Trace {
  const isParsed = isObject(given) && 'hasExpectations' in given && Array.isArray(given.entries)
  return isParsed ? (given as unknown as Trace) : parseTrace(given, { codecs })
}
