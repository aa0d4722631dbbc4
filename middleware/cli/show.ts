// Prints a file for a person: its entries or steps, each with what it changed.
import { fail } from '../base'
import type { Delta } from '../delta'
import {
  messageOf,
  openFile,
  printable,
  printPath,
  printValue,
  stepsBelow,
  withoutRestore,
  type Codecs,
  type SavedStack,
  type Trace,
} from '../files'
import type { Step } from '../record'
import { read } from '../testing'
import { counted, print } from './terminal'

const MAX_CHANGES = 12
const VALUE_WIDTH = 80

export function show(files: string[], codecs: Codecs | undefined): void {
  for (const file of files) {
    try {
      const opened = openFile(read(file), { codecs, lenient: true })
      const lines =
        opened.kind === 'trace'
          ? traceLines(opened.trace)
          : [`a history of ${counted(opened.stacks.length, 'stack')}`, ...opened.stacks.flatMap(stackLines)]
      print(`${file}: ${lines.join('\n')}`)
    } catch (error) {
      fail(`${file}: ${messageOf(error)}`)
    }
  }
}

function traceLines({ initialState, entries, hasExpectations, redact }: Trace): string[] {
  return [
    `a trace of ${counted(entries.length, 'entry', 'entries')}${hasExpectations ? '' : ', with no expectations'}`,
    ...(redact.length > 0 ? [`redacted: ${printValue(redact)}`] : []),
    `starts from: ${initialState === undefined ? "the reducer's initial state" : printValue(initialState)}`,
    ...entries.flatMap(({ action, delta, unchecked }, index) => {
      const { type, ...rest } = withoutRestore(action)
      const details = Object.keys(rest).length > 0 ? ` ${printValue(rest, 120)}` : ''
      return [
        `${String(index).padStart(5)}  ${printable(type)}${details}${unchecked ? ' (unchecked)' : ''}`,
        ...changeLines(delta),
      ]
    }),
  ]
}

function stackLines({ name, track, state, root, current, saved }: SavedStack): string[] {
  const steps = stepsBelow(root)
  const line = (step: Step, index: number): string => {
    const notes = [
      step.parent && step.parent !== (steps[index - 1] ?? root) && `branches from ${step.parent.id}`,
      step === current && 'current',
      step === saved && 'saved',
    ].filter(Boolean)
    const label = step.parent ? printable(step.label) : 'start'
    return `${String(step.id).padStart(5)}  ${label}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}`
  }
  const paths = track.map((keys) => (keys.length > 0 ? printPath(keys) : 'the whole state'))
  return [
    '',
    `stack ${printValue(name)}: ${counted(steps.length, 'step')}, tracks ${paths.join(', ') || 'nothing'}`,
    `state: ${printValue(state)}`,
    line(root, -1),
    ...steps.flatMap((step, index) => [line(step, index), ...changeLines(step.delta)]),
  ]
}

function changeLines(delta: Delta | undefined): string[] {
  const lines = delta ? describe(delta, []) : []
  if (lines.length > MAX_CHANGES)
    lines.splice(MAX_CHANGES, Infinity, `and ${lines.length - MAX_CHANGES} more`)
  return lines.map((line) => `         ${line}`)
}

function describe(delta: Delta, path: unknown[]): string[] {
  const value = (value: unknown): string => printValue(value, VALUE_WIDTH)
  if (delta.kind === 'chain') return delta.deltas.flatMap((part) => describe(part, path))
  if (delta.kind === 'key' || delta.kind === 'item') return describe(delta.delta, [...path, delta.key])
  if (delta.kind === 'coded') return describe(delta.delta, path)
  if (delta.kind === 'swap') return [`${printPath(path)}: ${value(delta.before)} -> ${value(delta.after)}`]
  if (delta.kind === 'order') return [`${printPath(path)}: reordered`]
  return (['removed', 'inserted'] as const).flatMap((side) => {
    const sign = side === 'removed' ? '-' : '+'
    if (delta.kind === 'entries')
      return delta[side].map(([key, item]) => `${printPath([...path, key])}: ${sign} ${value(item)}`)
    if (delta.kind === 'items') return delta[side].map((item) => `${printPath(path)}: ${sign} ${value(item)}`)
    return delta[side] ? [`${printPath(path)} at ${delta.at}: ${sign} ${value(delta[side])}`] : []
  })
}
