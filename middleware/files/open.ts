// Tells the kinds of file apart.
import { isObject } from '../base'
import type { ReadOptions } from './decode'
import { formatOf, HISTORY, refuse, TRACE } from './document'
import { readHistory } from './historyFile'
import { readJson, type FileContent } from './json'
import { printValue } from './print'
import { readReduxDevtools } from './reduxDevtools'
import type { SavedHistory } from './savedStack'
import { readTrace, type Trace } from './traceFile'

export function openFile(
  file: FileContent,
  options: ReadOptions = {},
): { kind: 'trace'; trace: Trace } | ({ kind: 'history' } & SavedHistory) {
  const json = readJson(file)
  if (formatOf(json) === HISTORY) return { kind: 'history', ...readHistory(json, options) }
  return { kind: 'trace', trace: traceIn(json, options) }
}

export function traceIn(json: unknown, options: ReadOptions): Trace {
  const format = formatOf(json)
  if (format === TRACE) return readTrace(json, options)
  if (format === HISTORY) refuse('it is a history, not a trace. Load it with `importHistory`.')
  const trace = readReduxDevtools(json)
  if (trace) return { ...trace, codecs: options.codecs }
  const seen = format === undefined ? 'it has no "format"' : `its "format" is ${printValue(format, 40)}`
  const guess =
    isObject(json) && format === undefined ? ' It may be a bare state, which holds no actions.' : ''
  refuse(
    `it is neither a trace nor a Redux DevTools export: ${seen}.${guess} Record a trace with \`startTrace\`.`,
  )
}
