// What makes the check impossible throws, so that `.not` cannot pass by it.
import { fail } from '../base'
import { printable, tagOf, type AnyReducer, type FileContent, type Trace } from '../files'
import { checkReplay, replay, type ReplayOptions } from '../trace'
import { annotations, placeOf } from './annotate'
import { checkFile, isPass, wantsUpdate, type Report } from './checkFile'
import { findFiles, pathOf } from './disk'
import { verdict, type Verdict } from './verdict'

/** What Vitest and Jest give a matcher as `this`. */
interface Runner {
  isNot?: boolean
  snapshotState?: { _updateSnapshot?: string; snapshotUpdateState?: string }
}

/** A glob may start with a bracket too, but not as JSON does. */
const isName = (given: unknown): given is string | URL =>
  tagOf(given) === 'URL' || (typeof given === 'string' && !/^\s*$|\n|^\s*[[{]\s*(["{[\]}]|$)/.test(given))

export function toReplay(
  this: unknown,
  reducer: unknown,
  given: Trace | FileContent,
  options: ReplayOptions = {},
): Verdict {
  checkReplay(reducer, options, 'toReplay')
  if (!isName(given)) {
    const result = replay(given, reducer as AnyReducer, options)
    if (!result.ok && result.reason === 'no expectations')
      fail(`The trace cannot be checked. ${result.message}`)
    const advice = 'To update a trace with `-u`, pass its path.'
    return verdict(
      result.ok ? undefined : `The trace does not replay. ${result.message}\n${advice}`,
      'The trace replays with no difference.',
    )
  }
  const { isNot, snapshotState } = (this ?? {}) as Runner
  const updates = !isNot && (snapshotState?.snapshotUpdateState ?? snapshotState?._updateSnapshot) === 'all'
  const pattern = pathOf(given)
  const reports = findFiles([pattern]).map((file) => {
    const { report, write } = checkFile(file, reducer as AnyReducer, {
      ...options,
      update: updates ? 'traces' : undefined,
    })
    return write?.() ?? report
  })
  for (const { file, status, warnings = [] } of reports)
    if (status === 'updated')
      console.warn([`redux-retrace: updated ${printable(file)}.`, ...warnings].join('\n'))

  const failures = reports.filter((report) => !isPass(report))
  const marks = isNot ? '' : failures.map(annotations).join('')
  if (marks) process.stdout.write(`\n${marks}`)
  const lines = failures.map(describe)
  if (reports.length > 1) lines.unshift(`${failures.length} of ${reports.length} traces do not replay.`)
  const advice = failures.some(wantsUpdate)
    ? '\nIf that is intended, run the tests with `-u`, or `retrace replay` with `--update`.'
    : ''
  const message = lines.join('\n\n') + advice
  if (failures.some(({ status }) => status === 'unusable' || status === 'no expectations')) fail(message)
  return verdict(
    failures.length > 0 ? message : undefined,
    `${printable(pattern)} replays with no difference.`,
  )
}

function describe(report: Report): string {
  const { status, message, line } = report
  const file = printable(report.file)
  if (status === 'unusable') return `${file}: ${message}`
  if (status === 'no expectations') return `${file} cannot be checked. ${message}`
  const [heading, ...details] = message!.split('\n')
  const place = line === undefined ? [] : [`  entry:    ${printable(placeOf(report))}`]
  return [`${file} does not replay. ${heading}`, ...place, ...details].join('\n')
}
