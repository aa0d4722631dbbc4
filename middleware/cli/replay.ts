// Replays files, and prints how that went.
import { Encoder, type AnyReducer } from '../files'
import {
  annotations,
  checkFile,
  isPass,
  placeOf,
  wantsUpdate,
  type CheckOptions,
  type Report,
} from '../testing'
import { counted, DIFFERENT, print, progress, UNUSABLE } from './terminal'

const STATUSES: Record<Report['status'], { word: string; exit: number }> = {
  match: { word: 'ok', exit: 0 },
  updated: { word: 'updated', exit: 0 },
  difference: { word: 'FAILED', exit: DIFFERENT },
  throws: { word: 'FAILED', exit: DIFFERENT },
  'no expectations': { word: 'UNCHECKED', exit: UNUSABLE },
  unusable: { word: 'UNUSABLE', exit: UNUSABLE },
}
const HELD_BACK = 'Not updated: another file failed, and a migration is made for all files or none.'

/** Returns the exit status. */
export function replayFiles(
  files: string[],
  reducer: AnyReducer,
  options: CheckOptions & { json?: boolean },
): number {
  const reports: Report[] = []
  const tell = (report: Report): void => {
    reports.push(report)
    if (!options.json) print(describe(report))
    const marks = annotations(report)
    if (marks) (options.json ? process.stderr : process.stdout).write(marks)
  }
  // A migration cannot be run twice on one file, so a failure must leave all as they were.
  const held = files.flatMap((file) => {
    const line = progress(file)
    const checked = checkFile(file, reducer, options, line.show)
    line.clear()
    if (options.migrate) return [checked]
    tell(checked.write?.() ?? checked.report)
    return []
  })
  const allPass = held.every(({ report }) => isPass(report))
  for (const { report, write } of held)
    tell(
      !write ? report : allPass ? write() : { file: report.file, status: 'difference', message: HELD_BACK },
    )

  const exit = reports.reduce((worst, { status }) => Math.max(worst, STATUSES[status].exit), 0)
  print(
    options.json
      ? JSON.stringify({ ok: exit === 0, files: reports.map(toJson) }, null, 2)
      : summarise(reports),
  )
  return exit
}

function describe(report: Report): string {
  const { file, status, entries, unchecked, written = file, message, warnings = [] } = report
  const counts =
    entries === undefined
      ? ''
      : ` (${counted(entries, 'entry', 'entries')}${unchecked ? `, ${unchecked} unchecked` : ''})`
  const head = `${STATUSES[status].word.padEnd(9)} ${placeOf(report)}${written === file ? '' : ` -> ${written}`}${counts}`
  const details = [
    ...(message === undefined ? [] : [message]),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ]
  return details.length === 0 ? head : `${head}\n${details.join('\n').replace(/^/gm, '  ')}\n`
}

function summarise(reports: Report[]): string {
  const words = reports.map(({ status }) => STATUSES[status].word.toLowerCase())
  const counts = [...new Set(words)].map(
    (word) => `${words.filter((other) => other === word).length} ${word}`,
  )
  const advice = reports.some(wantsUpdate) ? ' If the change is intended, add --update.' : ''
  const note = reports.some(({ unchecked }) => unchecked)
    ? '\nUnchecked are values of a class with no codec, and entries that did not come from the reducer.'
    : ''
  return `${counted(reports.length, 'file')}: ${counts.join(', ')}.${advice}${note}`
}

/** Values are written as in a trace. */
function toJson(report: Report): object {
  const json = { ...report }
  const encoder = new Encoder({})
  for (const key of ['action', 'path', 'expected', 'actual'] as const)
    if (key in report) encoder.put(json, key, report[key])
  return json
}
