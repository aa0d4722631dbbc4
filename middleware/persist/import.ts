import { checkOptions, fail, PREFIX, show } from '../base'
import type { Codecs } from '../delta'
import {
  codecs,
  firstDifference,
  mapStack,
  readHistory,
  readJson,
  stepsBelow,
  type FileContent,
  type SavedStack,
} from '../files'
import { getCore, type Core, type Stack } from '../history'
import type { HasDispatch } from '../store'
import { dormitoryOf, upToDate } from './dormant'
import { lensOf, pathsOf, samePaths } from './paths'
import { rebase, startOf, type Baseline } from './rebase'
import { keepLateSlices } from './slices'

export const IMPORT = { type: `${PREFIX}import` }

/** Replaces the tracked state and the record of each stack in the file: all of them, or, if it throws, none. */
export function importHistory(
  store: HasDispatch,
  file: FileContent,
  options: { codecs?: Codecs } = {},
): void {
  checkOptions(options, { codecs }, 'importHistory')
  const core = getCore(store)
  const stacks = readHistory(readJson(file), options).stacks
  core.stack().act(() => {
    const busy = [...core.stacks.values()].find((stack) => stack.traffic.isWorking)
    if (busy) {
      fail(
        `cannot import while the stack ${show(busy.name)} has a transaction, command or move under way. ` +
          'Wait for it: `await history.until((status) => !status.busy)`.',
      )
    }
    load(core, stacks)
  })
}

type Baselines = ReadonlyMap<Stack, Baseline>

/** Takes on a whole file, in place of any that came before. */
export function load(core: Core, file: SavedStack[], baselines?: Baselines): void {
  const dormitory = dormitoryOf(core)
  const absent = file.filter(({ name }) => !core.stacks.has(name))
  install(core, file, baselines, () => {
    dormitory.stacks = new Map(absent.map((saved) => [saved.name, { saved, isInStore: false }]))
  })
  for (const dormant of dormitory.stacks.values())
    dormant.isInStore = !firstDifference(dormant.saved.state, lensOf(dormant.saved).pick(core.driver.state))
  if (absent.length > 0) core.watchers.add((dormitory.watcher ??= () => wake(core)))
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
      const saved = upToDate(dormant, stack.lens.put(core.driver.state, start.state))
      install(core, [saved], new Map([[stack, start]]), () => stacks.delete(name))
    })
  }
}

function install(core: Core, file: SavedStack[], baselines: Baselines | undefined, landed: () => void): void {
  // The shortest paths go first, so that a stack inside another finds its place.
  const depthOf = ({ track }: SavedStack): number => Math.min(...track.map((keys) => keys.length), 1e9)
  const ordered = [...file].sort((a, b) => depthOf(a) - depthOf(b))
  const whole = ordered.reduce((state, saved) => lensOf(saved).put(state, saved.state), core.driver.state)

  let state = core.driver.state
  const plans = new Map<Stack, SavedStack>()
  for (const saved of ordered) {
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
      keepLateSlices(core, stack, file.find((saved) => saved.name === name)!.state)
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
