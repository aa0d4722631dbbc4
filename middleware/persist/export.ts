import { checkOptions } from '../base'
import {
  codecs,
  cutStack,
  HistoryWriter,
  redact,
  Redactor,
  redactStacks,
  version,
  type Codecs,
  type SavedStack,
} from '../files'
import { getCore, type Core, type Stack } from '../history'
import type { HasDispatch } from '../store'
import { dormitoryOf, upToDate } from './dormant'
import { initialKeysOf } from './initial'
import { pathsOf } from './paths'
import { withSlices } from './shape'

export interface ExportOptions {
  /** The version of the shape of your state. Default: 0. */
  version?: number
  codecs?: Codecs
  /** Key names whose values the file must not hold. They are imported as "[redacted]". */
  redact?: readonly string[]
}

/** The text of a history file: every stack's tracked state, tree, position and saved mark. */
export function exportHistory(store: HasDispatch, options: ExportOptions = {}): string {
  checkOptions(options, { version, codecs, redact }, 'exportHistory')
  const core = getCore(store)
  const redactor = options.redact?.length ? new Redactor(options.redact, codecsOf(core, options)) : undefined
  // A secret in an untracked part may have been copied into a tracked one.
  core.driver.settle()
  redactor?.learn(core.driver.state)
  return writeHistory(core, { ...options, redactor })
}

export function writeHistory(
  core: Core,
  options: Omit<ExportOptions, 'redact'> & { redactor?: Redactor; veil?: (stack: SavedStack) => SavedStack },
): string {
  const { redactor, veil } = options
  const stacks = savedStacks(core).map((stack) => veil?.(stack) ?? stack)
  return new HistoryWriter(codecsOf(core, options)).write({
    stateVersion: options.version,
    initialKeys: initialKeysOf(core, stacks),
    stacks: redactor ? redactStacks(stacks, redactor) : stacks,
  })
}

/** The store's, and those of one call. */
export const codecsOf = (core: Core, { codecs }: { codecs?: Codecs }): Codecs => ({
  ...core.stack().record.options.codecs,
  ...codecs,
})

/** Without what open transactions did, and without the steps beyond a command, which no file can hold. */
export function savedStacks(core: Core): SavedStack[] {
  core.driver.settle()
  const dormant = dormitoryOf(core).stacks
  return [
    ...[...core.stacks.values()]
      .filter(({ name }) => !dormant.has(name))
      .map((stack) => stack.journal.withoutPending(() => save(core, stack))),
    ...Array.from(dormant.values(), (stack) => upToDate(stack, core.driver.state)),
  ]
}

function save(core: Core, stack: Stack): SavedStack {
  const { record } = stack
  record.refine()
  let start = record.tree.current
  while (start.parent && !start.extras?.commands) start = start.parent
  const whole = {
    name: stack.name,
    ...pathsOf(core, stack),
    state: withSlices(stack.journal.settled, dormitoryOf(core).slices.get(stack)),
    anchor: record.anchor,
    root: record.tree.root,
    current: record.tree.current,
    saved: record.saved,
    lastId: record.lastId,
  }
  return cutStack(whole, start, (step) => !step.extras?.commands)
}
