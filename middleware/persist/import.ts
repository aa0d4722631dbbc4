import { callback, checkOptions, fail, PREFIX, show } from '../base'
import type { Codecs } from '../delta'
import {
  codecs,
  firstDifference,
  mapStack,
  readHistory,
  readJson,
  stepsBelow,
  version,
  type FileContent,
  type SavedHistory,
  type SavedStack,
} from '../files'
import { getCore, type Core, type Stack } from '../history'
import type { HasDispatch } from '../store'
import { dormitoryOf, upToDate } from './dormant'
import { codecsOf } from './export'
import { withArrivedKeys } from './initial'
import type { Versioning } from './migrate'
import { lensOf, outerFirst, pathsOf, putAll, samePaths } from './paths'
import { rebase, startOf, type Baseline } from './rebase'
import { has, slicesOf } from './shape'
import { keepLateSlices } from './slices'
import { upgraded } from './upgrade'

export const IMPORT = { type: `${PREFIX}import` }

/** Replaces the tracked state and the record of each stack in the file: all of them, or, if it throws, none. */
export function importHistory(
  store: HasDispatch,
  file: FileContent,
  options: Versioning & { codecs?: Codecs } = {},
): void {
  checkOptions(options, { codecs, version, migrate: callback }, 'importHistory')
  const core = getCore(store)
  const settings = { ...options, codecs: codecsOf(core, options) }
  const history = upgraded(core, readHistory(readJson(file), settings), settings)
  core.stack().act(() => {
    const busy = [...core.stacks.values()].find((stack) => stack.traffic.isWorking)
    if (busy) {
      fail(
        `cannot import while the stack ${show(busy.name)} has a transaction, command or move under way. ` +
          'Wait for it: `await history.until((status) => !status.busy)`.',
      )
    }
    load(core, history)
    for (const error of history.errors) core.report(error)
  })
}

type Baselines = ReadonlyMap<Stack, Baseline>

/** Takes on a whole file, in place of any that came before. */
export function load(core: Core, { stacks, initialKeys }: SavedHistory, baselines?: Baselines): void {
  const dormitory = dormitoryOf(core)
  const absent = stacks.filter(({ name }) => !core.stacks.has(name))
  install(core, stacks, baselines, () => {
    dormitory.outline = initialKeys
    dormitory.stacks = new Map()
    for (const saved of absent) keepDormant(core, saved)
  })
}

/** For a stack that the store lacks, once the store has been given its state. */
export function keepDormant(core: Core, saved: SavedStack): void {
  const dormitory = dormitoryOf(core)
  const isInStore = !firstDifference(saved.state, lensOf(saved).pick(core.driver.state))
  dormitory.stacks.set(saved.name, { saved, isInStore })
  core.watchers.add((dormitory.watcher ??= () => wake(core)))
}

/** Gives the stacks that have just been added their records. */
function wake(core: Core): void {
  const { stacks } = dormitoryOf(core)
  for (const [name, dormant] of stacks) {
    const stack = core.stacks.get(name)
    if (!stack || stack.traffic.isWorking || core.driver.isHolding) continue
    core.driver.batch(() => {
      // It may have got steps already, in the operation that added it.
      const start = startOf(stack)
      let saved = upToDate(dormant, stack.lens.put(core.driver.state, start.state))
      if (!dormant.isInStore) saved = { ...saved, state: withArrivedKeys(core, saved) }
      install(core, [saved], new Map([[stack, start]]), () => stacks.delete(name))
    })
  }
}

function install(core: Core, file: SavedStack[], baselines: Baselines | undefined, landed: () => void): void {
  const whole = putAll(file, core.driver.state)
  let state = core.driver.state
  const plans = new Map<Stack, SavedStack>()
  for (const saved of outerFirst(file)) {
    const stack = core.stacks.get(saved.name)
    const plan = stack && adapt(core, stack, saved, whole)
    const baseline = stack && baselines?.get(stack)
    if (plan) plans.set(stack, baseline ? rebase(core, stack, plan, baseline, whole) : plan)
    state = plan ? stack.lens.put(state, plans.get(stack)!.state) : lensOf(saved).put(state, saved.state)
  }
  // A path may have passed to a stack that the file lacks. To that one it is an unrecorded change.
  for (const stack of core.stacks.values()) {
    if (plans.has(stack)) continue
    const part = stack.lens.pick(whole)
    const baseline = baselines?.get(stack)
    state = stack.lens.put(
      state,
      baseline ? stack.record.merge(baseline.state, stack.journal.present, part) : part,
    )
  }

  const land = (): void => {
    for (const [stack, { name, anchor, root, current, saved, lastId }] of plans) {
      const { record } = stack
      stack.journal.drift(stack.lens.pick(state))
      const inFile = file.find((saved) => saved.name === name)!.state
      keepLateSlices(
        core,
        stack,
        slicesOf(stack.journal.present, (key) => has(inFile, key)),
      )
      stack.reset()
      record.load(
        record.diff(anchor, stack.journal.present) ? anchor : stack.journal.present,
        root,
        current,
        saved ?? null,
      )
      record.lastId = Math.max(record.lastId, lastId)
      record.trim()
      stack.audience.touch('move')
    }
    landed()
  }
  core.driver.write(IMPORT, state, land)
}

/** Fits a saved stack to the paths that the stack has now. `whole` is the state with all of the file in it. */
function adapt(core: Core, stack: Stack, saved: SavedStack, whole: unknown): SavedStack {
  const paths = pathsOf(core, stack)
  if (!samePaths(paths.follow, saved.follow))
    for (const step of stepsBelow(saved.root)) step.extras = undefined
  if (samePaths(paths.track, saved.track) && samePaths(paths.exclude, saved.exclude)) return saved
  const [old, now] = [lensOf(saved), lensOf(paths)]
  return mapStack(saved, {
    state: (tracked) => now.pick(old.put(whole, tracked)),
    // A step that changed only what is no longer tracked would be an undo that does nothing.
    content: (step, hasChanges) => (hasChanges ? step : undefined),
    options: stack.record.options,
  })
}
