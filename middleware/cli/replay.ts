import { existsSync } from 'node:fs'
import { fail } from '../base'
import {
  Encoder,
  formatOf,
  messageOf,
  readJson,
  TRACE,
  traceIn,
  withoutRestore,
  type AnyReducer,
} from '../files'
import { replayTrace, type ReplayFailure, type ReplayOptions } from '../trace'
import { read, replace } from '../testing'
import { counted, DIFFERENT, print, progress, UNUSABLE } from './terminal'
import { updateTrace } from './update'

interface Options extends ReplayOptions {
  update?: boolean
  json?: boolean
}

interface Report extends Partial<Omit<ReplayFailure, 'ok' | 'reason'>> {
  file: string
  status: 'match' | 'updated' | 'unusable' | ReplayFailure['reason']
  entries?: number
  /** The file that `--update` wrote. */
  written?: string
}

const STATUSES: Record<Report['status'], { word: string; exit: number }> = {
  match: { word: 'ok', exit: 0 },
  updated: { word: 'updated', exit: 0 },
  difference: { word: 'FAILED', exit: DIFFERENT },
  throws: { word: 'FAILED', exit: DIFFERENT },
  'no expectations': { word: 'UNCHECKED', exit: UNUSABLE },
  unusable: { word: 'UNUSABLE', exit: UNUSABLE },
}

/** Returns the exit status. One bad file does not keep the others from being replayed. */
export function replayFiles(files: string[], reducer: AnyReducer, options: Options): number {
  const reports = files.map((file) => {
    const line = progress(file)
    let report: Report
    try {
      report = replayFile(file, reducer, options, line.show)
    } catch (error) {
      report = { file, status: 'unusable', message: messageOf(error) }
    }
    line.clear()
    if (!options.json) print(describe(report))
    return report
  })
  const exit = reports.reduce((worst, { status }) => Math.max(worst, STATUSES[status].exit), 0)
  print(
    options.json
      ? JSON.stringify({ ok: exit === 0, files: reports.map(toJson) }, null, 2)
      : summarise(reports),
  )
  return exit
}

function replayFile(
  file: string,
  reducer: AnyReducer,
  options: Options,
  onProgress: (done: number, total: number) => void,
): Report {
  const json = readJson(read(file))
  const trace = traceIn(json, options)
  const entries = trace.entries.length
  const onEntry = (index: number): void => onProgress(index, entries)
  const failed = ({ reason, index, action, path, expected, actual, message }: ReplayFailure): Report => ({
    file,
    status: reason,
    entries,
    ...(reason !== 'no expectations' && { index, action: withoutRestore(action), path, expected, actual }),
    message,
  })

  const isOurs = formatOf(json) === TRACE
  if (isOurs || !options.update) {
    const result = replayTrace(trace, reducer, options, onEntry)
    if (result.ok) return { file, status: 'match', entries }
    if (!options.update) return failed(result)
  }
  const text = updateTrace(trace, reducer, options, onEntry)
  if (typeof text !== 'string') return failed(text)
  const check = replayTrace(traceIn(readJson(text), options), reducer, options, onEntry)
  if (!check.ok) {
    const advice =
      'Not updated: a second run differs from the first. Make the reducer deterministic, or --ignore the path.'
    return failed({ ...check, message: `${check.message}\n${advice}` })
  }
  const written = isOurs ? file : `${file.replace(/(\.json)?(\.gz)?$/i, '')}.trace.json`
  if (!isOurs && existsSync(written) && String(read(written)) !== text)
    fail(`${written} is in the way. Update that file instead, or remove it.`)
  replace(written, text)
  return { file, status: 'updated', entries, written }
}

function describe({ file, status, entries, written = file, message }: Report): string {
  const size = entries === undefined ? '' : ` (${counted(entries, 'entry', 'entries')})`
  const head = `${STATUSES[status].word.padEnd(9)} ${file}${written === file ? '' : ` -> ${written}`}${size}`
  return message === undefined ? head : `${head}\n${message.replace(/^/gm, '  ')}\n`
}

function summarise(reports: Report[]): string {
  const words = reports.map(({ status }) => STATUSES[status].word.toLowerCase())
  const counts = [...new Set(words)].map(
    (word) => `${words.filter((other) => other === word).length} ${word}`,
  )
  const differs = reports.some(({ status }) => status === 'difference')
  const advice = differs && !reports.some(({ message }) => message?.includes('Not updated'))
  return `${counted(reports.length, 'file')}: ${counts.join(', ')}.${advice ? ' If the change is intended, add --update.' : ''}`
}

/** Values are written as in a trace. */
function toJson(report: Report): object {
  const json = { ...report }
  const encoder = new Encoder({})
  for (const key of ['action', 'path', 'expected', 'actual'] as const)
    if (key in report) encoder.put(json, key, report[key])
  return json
}
