import { checkOptions } from '../base'
import {
  codecs,
  redact,
  Redactor,
  stepsBelow,
  TreeBuilder,
  writeHistory,
  type Codecs,
  type SavedStack,
} from '../files'
import { getCore, type Core, type HasDispatch, type Stack } from '../store'
import { dormitoryOf, upToDate } from './dormant'
import { pathsOf } from './paths'
import { withSlices } from './slices'

export interface ExportOptions {
  codecs?: Codecs
  /** Key names whose values the file must not hold. They are imported as "[redacted]". */
  redact?: readonly string[]
}

/** The text of a history file: every stack's tracked state, tree, position and saved mark. */
export function exportHistory(store: HasDispatch, options: ExportOptions = {}): string {
  checkOptions(options, { codecs, redact }, 'exportHistory')
  const core = getCore(store)
  const stacks = savedStacks(core)
  const redactor = options.redact?.length ? new Redactor(options.redact, options.codecs) : undefined
  // A secret in an untracked part may have been copied into a tracked one.
  redactor?.learn(core.state)
  return writeHistory(stacks, { codecs: options.codecs, redactor })
}

/** Without what open transactions did, and without the steps beyond a command, which no file can hold. */
export function savedStacks(core: Core): SavedStack[] {
  core.settle()
  const dormant = dormitoryOf(core).stacks
  return [
    ...[...core.stacks.values()].filter(({ name }) => !dormant.has(name)).map((stack) => save(core, stack)),
    ...Array.from(dormant.values(), (stack) => upToDate(stack, core.state)),
  ]
}

function save(core: Core, stack: Stack): SavedStack {
  const { record } = stack
  let start = record.tree.current
  while (start.parent && !start.extras?.commands) start = start.parent
  const tree = new TreeBuilder()
  const copies = new Map([[start, tree.root]])
  for (const step of stepsBelow(start, (step) => !step.extras?.commands))
    copies.set(step, tree.add(step.id, copies.get(step.parent!)!, step, step.drift, step.delta))
  return {
    name: stack.name,
    ...pathsOf(core, stack),
    state: withSlices(stack.settled, dormitoryOf(core).slices.get(stack)),
    anchor: record.anchor,
    root: tree.root,
    current: copies.get(record.tree.current)!,
    saved: record.saved && copies.get(record.saved),
    lastId: record.lastId,
  }
}
