// Takes in what another tab has saved, as an unrecorded change.
import { PREFIX, startsWith, type Keys } from '../base'
import { diff, type Codecs } from '../delta'
import {
  firstDifference,
  Fitting,
  patchWith,
  withoutSteps,
  type SavedHistory,
  type SavedStack,
} from '../files'
import type { Core } from '../history'
import { dormitoryOf, upToDate } from './dormant'
import { keepDormant } from './import'
import { initialStateOf, withUnknownKeys } from './initial'
import { goesFirst, NO_SAVES, type Base, type Version, type Versions } from './lineage'
import { mergeTabs } from './mergeTabs'
import { lensOf, outerFirst, pathsOf, putAll, type Part } from './paths'
import { startOf } from './rebase'
import { has, slicesOf, withSlices } from './shape'
import { share } from './share'
import { keepLateSlices } from './slices'

export const TAKE_IN = { type: `${PREFIX}takeIn` }

/** What another tab has saved, in today's shape. */
export interface Theirs {
  file: SavedHistory
  stacks: SavedStack[]
  /** The save that it builds on, if it brings that along. */
  offered: Version | undefined
}

/** `migrated` brings stacks to today's shape. Their steps are left out, since each tab undoes only its own. */
export function theirsIn(
  file: SavedHistory,
  migrated: (stacks: SavedStack[]) => SavedStack[],
  codecs: Codecs,
): Theirs {
  const stacks = migrated(file.stacks.map((stack) => withoutSteps(stack, stack.state)))
  try {
    if (!file.base) return { file, stacks, offered: undefined }
    const state = putAll(file.stacks, {})
    new Fitting(state, codecs).apply(file.sinceBase, 'sinceBase', true)
    const base = patchWith(state, file.sinceBase, true)
    const then = migrated(file.stacks.map((stack) => withoutSteps(stack, lensOf(stack).pick(base))))
    return { file, stacks, offered: { lineage: file.base, state: putAll(then, {}), names: [] } }
  } catch {
    // The document is good without it.
    return { file, stacks, offered: undefined }
  }
}

/** Returns their save as a version, unless the store had all of it already. */
export function takeIn(
  core: Core,
  { file, stacks, offered }: Theirs,
  versions: Versions,
  codecs: Codecs,
): Version | undefined {
  const lineage = file.save ?? NO_SAVES
  const found = versions.baseFor(lineage, offered, (...states) => core.stack().record.merge(...states))
  if (!found) return undefined
  const { driver } = core
  const dormant = dormitoryOf(core).stacks
  const own = partsOf(core)
  const added = stacks.filter(({ name }) => !own.some((part) => part.name === name))
  const ours = putAll(own, driver.state)
  const base = baseOf(core, found, ours, stacks)
  const theirs = withUnknownKeys(core, stacks, file.initialKeys, base)

  const isOursFirst = goesFirst(versions.lineage, lineage)
  let state = driver.state
  const merged = outerFirst([...own, ...added]).map((part) => {
    const stack = core.stacks.get(part.name)
    const { options } = (stack ?? core.stack()).record
    const alike = { itemKey: options.itemKey, codecs }
    const lens = lensOf(part)
    const here = lens.pick(ours)
    const then = share(lens.pick(base), here, alike)
    const there = share(share(lens.pick(theirs), then, alike), here, alike)
    const outcome = mergeTabs([then, here, there], isOursFirst, options)
    const [result, conflicts] = [share(outcome.state, here, alike), outcome.conflicts]
    const doubt = found.isExact ? undefined : firstDifference(here, there, alike)
    if (doubt) conflicts.push(doubt.path)
    if (result !== here) state = (stack?.lens ?? lens).put(state, result)
    const isChanged = !!diff(then, there, options)
    return { part, stack, there, result, isChanged, paths: conflicts.flatMap((path) => ownedAt(part, path)) }
  })

  const tracked = putAll(
    merged.map(({ part, there }) => ({ ...part, state: there })),
    {},
  )
  const version = { lineage, state: tracked, names: stacks.map(({ name }) => name) }
  const land = (): void => {
    const hadIt = (name: string): boolean => found.version.names.includes(name)
    versions.join(version, found.version)
    for (const { part, stack, result, isChanged, paths } of merged) {
      const saved = dormant.get(part.name)?.saved ?? added.find(({ name }) => name === part.name)
      // A stack that one tab has removed stays so, unless the other still has it open or has changed it.
      const isRemoved =
        hadIt(part.name) && (dormant.has(part.name) ? !version.names.includes(part.name) : !isChanged)
      if (!saved) keepLateSlices(core, stack!, result)
      else if (isRemoved) dormant.delete(part.name)
      else keepDormant(core, { ...saved, state: result })
      if (paths.length > 0) (stack ?? core.stack()).audience.post('conflict', { paths })
    }
  }
  driver.batch(() => (state === driver.state ? land() : driver.write(TAKE_IN, state, land)))
  return version
}

/** What each stack has now, with the work that is still open. */
function partsOf(core: Core): (Part & { name: string })[] {
  const { stacks: dormant, slices } = dormitoryOf(core)
  return [
    ...[...core.stacks.values()]
      .filter(({ name }) => !dormant.has(name))
      .map((stack) => ({
        name: stack.name,
        ...pathsOf(core, stack),
        state: withSlices(stack.lens.pick(core.driver.state), slices.get(stack)),
      })),
    ...Array.from(dormant.values(), (stack) => upToDate(stack, core.driver.state)),
  ]
}

/** A stack or a slice that both tabs have got since their base started out alike. */
function baseOf(core: Core, { version }: Base, ours: unknown, theirs: SavedStack[]): unknown {
  let base = version.state
  for (const saved of theirs) {
    const [lens, stack] = [lensOf(saved), core.stacks.get(saved.name)]
    if (!version.names.includes(saved.name) && !diff(lens.pick(base), {}))
      base = lens.put(base, stack ? startOf(stack).state : lens.pick(ours))
  }
  const isInjected = (key: string): boolean =>
    !has(base, key) && has(ours, key) && theirs.some(({ state }) => has(state, key))
  return withSlices(base, slicesOf(initialStateOf(core), isInjected))
}

/** A conflict above a stack's paths is one at each of them. */
const ownedAt = (part: Part, path: unknown[]): unknown[][] =>
  lensOf(part).owns(path)
    ? [path]
    : part.track.filter((keys) => startsWith(keys, path as Keys)).map((keys) => [...keys])
