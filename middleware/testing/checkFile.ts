// Replays one file, or updates it: what the command and `toReplay` both do.
import { fail } from '../base'
import {
  formatOf,
  lineOfEntry,
  messageOf,
  printPath,
  printValue,
  readJson,
  rewriteJson,
  readText,
  TRACE,
  TRACE_FIELDS,
  traceIn,
  withoutRestore,
} from '../files'
import type { AnyReducer, Trace } from '../files'
import {
  awaitNextMillisecond,
  changedDefault,
  MADE_UP,
  replayTrace,
  rulesFor,
  type ReplayFailure,
} from '../trace'
import { exists, read, replace } from './disk'
import { Refusal, updateTrace, type UpdateOptions } from './update'

export interface CheckOptions extends UpdateOptions {
  /** Whether to update a trace that differs, and also to make one of a Redux DevTools export. */
  update?: 'traces' | 'all'
}

export interface Report extends Partial<Omit<ReplayFailure, 'ok' | 'reason'>> {
  file: string
  status: 'match' | 'updated' | 'unusable' | ReplayFailure['reason']
  entries?: number
  /** Where the entry that failed is in the file. */
  line?: number
  unchecked?: number
  warnings?: string[]
  /** The file that an update wrote. */
  written?: string
}

export interface Checked {
  report: Report
  /** Only this changes the disk. Until it is called, an `updated` report is a promise. */
  write?: () => Report
}

const NOT_UPDATED = 'Not updated:'

export const isPass = ({ status }: Report): boolean => status === 'match' || status === 'updated'

/** Whether an update is what would help, if the change is intended. */
export const wantsUpdate = ({ status, message = '' }: Report): boolean =>
  status === 'difference' && !message.includes(NOT_UPDATED) && !message.includes(MADE_UP)

const unusable = (file: string, error: unknown): Report => ({
  file,
  status: 'unusable',
  message: messageOf(error),
})

/** Never throws, so that one bad file does not keep others from being replayed. */
export function checkFile(
  file: string,
  reducer: AnyReducer,
  options: CheckOptions,
  onProgress?: (done: number, total: number) => void,
): Checked {
  try {
    return check(file, reducer, options, onProgress)
  } catch (error) {
    return { report: unusable(file, error) }
  }
}

function check(
  file: string,
  reducer: AnyReducer,
  options: CheckOptions,
  onProgress?: (done: number, total: number) => void,
): Checked {
  const bytes = read(file)
  const source = readText(bytes).replace(/^\ufeff+/, '')
  const json = readJson(source)
  const trace = traceIn(json, options)
  const isOurs = formatOf(json) === TRACE
  const entries = trace.entries.length
  const onEntry = (index: number): void => onProgress?.(index, entries)
  const failed = (
    { reason, index, action, path, expected, actual, message }: ReplayFailure,
    why?: string,
  ): Checked => ({
    report: {
      file,
      status: reason,
      entries,
      ...(isOurs && !/\.gz$/i.test(file) && { line: lineOfEntry(source, index) }),
      ...(reason !== 'no expectations' && { index, action: withoutRestore(action), path, expected, actual }),
      message: why ? `${message}\n${NOT_UPDATED} ${why}` : message,
    },
  })
  const passed = (status: Report['status'], of: Trace, unchecked?: number, given: string[] = []): Report => {
    const warnings = [...given, ...warningsOf(of, reducer, options)]
    return {
      file,
      status,
      entries,
      ...(unchecked && { unchecked }),
      ...(warnings.length > 0 && { warnings }),
    }
  }

  const updates = options.update === 'all' || (options.update === 'traces' && isOurs)
  const result = isOurs || !updates ? replayTrace(trace, reducer, options, onEntry) : undefined
  if (result?.ok && !options.migrate) return { report: passed('match', trace, result.unchecked) }
  if (result && !result.ok && !updates) return failed(result)

  let updated: ReturnType<typeof updateTrace>
  try {
    updated = updateTrace(trace, reducer, options, onEntry)
  } catch (error) {
    if (!(error instanceof Refusal)) throw error
    return result && !result.ok ? failed(result, error.message) : fail(`${NOT_UPDATED} ${error.message}`)
  }
  if (!('text' in updated))
    return failed(
      updated,
      'there is no state to expect. If the starting state has an old shape, pass --migrate.',
    )
  const mark = bytes[0] === 0xef ? '\ufeff' : ''
  const text = isOurs ? mark + rewriteJson(source, updated.text, TRACE_FIELDS) : updated.text
  const next = traceIn(readJson(text), options)
  awaitNextMillisecond()
  const again = replayTrace(next, reducer, options, onEntry)
  if (!again.ok)
    return failed(
      again,
      'a second run differs from the first. Make the reducer deterministic, or ignore the path.',
    )
  if (text === mark + source) return { report: passed('match', trace, again.unchecked) }

  const written = isOurs ? file : `${file.replace(/(\.json)?(\.gz)?$/i, '')}.trace.json`
  if (!isOurs && exists(written) && readText(read(written)) !== text)
    fail(`${written} is in the way. Update that file instead, or remove it.`)
  const report = { ...passed('updated', next, again.unchecked, updated.warnings), written }
  const write = (): Report => {
    try {
      return (replace(written, text), report)
    } catch (error) {
      return unusable(file, error)
    }
  }
  return { report, write }
}

function warningsOf(trace: Trace, reducer: AnyReducer, options: CheckOptions): string[] {
  const changed = changedDefault(trace, reducer, rulesFor(trace, options))
  if (!changed) return []
  const [was, is] = [changed.expected, changed.actual].map((value) => printValue(value, 60))
  return [
    `This trace began at the initial state, where ${printPath(changed.path)} was ${was} and now is ${is}. ` +
      'It still starts from the old value: record it again, or change that with --update --migrate.',
  ]
}
