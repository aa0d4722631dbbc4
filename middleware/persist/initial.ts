// The reducer's initial state: its outline for a file, and what it has gained since a file was written.
import { kindOf } from '../delta'
import { INIT, mapStack, type Outline, type SavedStack } from '../files'
import type { Core } from '../history'
import { dormitoryOf } from './dormant'
import { gainsOf, outlineOf, touches, withGains } from './gained'
import { lensOf, putAll, type Part, type Paths } from './paths'
import { has, slicesOf } from './shape'

/** What is known of a store's initial state. */
interface Known {
  reducer: unknown
  state: unknown
  /** The slices that the store had then. With another, the reducer may have changed. */
  slices: Set<string>
  outline?: { of: string; keys: Outline }
}

const known = new WeakMap<Core, Known>()

const slicesIn = (state: unknown): string[] =>
  kindOf(state) === 'object' ? Object.keys(state as object) : []

/** Its `state` is `undefined` if the reducer needs a preloaded one. `others` may have slices that were injected a moment ago. */
function initialOf(core: Core, others: Part[] = []): Known {
  const { driver } = core
  const { origin } = driver
  let last = known.get(core)
  if (!last && origin?.state !== undefined) last = { ...origin, slices: new Set(slicesIn(origin.state)) }
  const slices = slicesIn(driver.state)
  const wanted = [...slices, ...others.flatMap(({ state }) => slicesIn(state))]
  if (!last || last.reducer !== driver.rootReducer || wanted.some((key) => !last!.slices.has(key))) {
    let state: unknown
    try {
      state = driver.runAside(undefined, INIT)
    } catch {
      // It has no initial state, or refuses unknown actions.
    }
    last = { reducer: driver.rootReducer, state: state ?? last?.state, slices: new Set(slices) }
  }
  known.set(core, last)
  return last
}

export const initialStateOf = (core: Core): unknown => initialOf(core).state

const trackedIn = (state: unknown, parts: Paths[]): unknown =>
  putAll(
    parts.map((paths) => ({ ...paths, state: lensOf(paths).pick(state) })),
    {},
  )

/** For a slice that has not been injected, it is what the file had. */
export function initialKeysOf(core: Core, stacks: SavedStack[]): Outline | undefined {
  const initial = initialOf(core)
  if (initial.state === undefined) return undefined
  const isLate = (key: string): boolean =>
    !has(initial.state, key) && stacks.some(({ state }) => has(state, key))
  const late = slicesOf(dormitoryOf(core).outline, isLate) as Outline & object
  const of = JSON.stringify([stacks.map(({ track, exclude }) => [track, exclude]), late])
  if (initial.outline?.of !== of) {
    const keys = outlineOf(trackedIn(initial.state, stacks), core.stack().record.options)
    initial.outline = { of, keys: keys && { ...keys, ...late } }
  }
  return initial.outline.keys
}

function gainsIn(core: Core, outline: Outline | undefined, parts: Part[]) {
  const initial = outline ? initialOf(core, parts).state : undefined
  const tracked = initial === undefined ? undefined : trackedIn(initial, parts)
  return { initial, gains: gainsOf(outline, tracked, putAll(parts, {}), core.stack().record.options) }
}

/** Gives each gained key its initial value, in every state. A stack that gains none stays the same object. */
export function withGainedKeys(core: Core, stacks: SavedStack[], outline: Outline | undefined): SavedStack[] {
  const { initial, gains } = gainsIn(core, outline, stacks)
  return stacks.map((stack) => {
    const source = gains && lensOf(stack).pick(initial)
    if (!touches(gains, source)) return stack
    const { options } = (core.stacks.get(stack.name) ?? core.stack()).record
    return mapStack(stack, {
      state: (state) => withGains(state, gains, source),
      content: (step) => step,
      options,
    })
  })
}

/** The same for slices that have just been injected. To their steps, the keys are an unrecorded change. */
export function withArrivedKeys(core: Core, part: Part): unknown {
  const { outline } = dormitoryOf(core)
  const initial = lensOf(part).pick(initialStateOf(core))
  const isArriving = (key: string): boolean => has(part.state, key) && has(outline, key) && has(initial, key)
  const then = slicesOf(outline, isArriving) as Outline
  const gains = gainsOf(then, slicesOf(initial, isArriving), part.state, core.stack().record.options)
  return withGains(part.state, gains, initial)
}

/** Another tab has not removed what its release does not know: it is put back from `base`. */
export function withUnknownKeys(
  core: Core,
  parts: Part[],
  outline: Outline | undefined,
  base: unknown,
): unknown {
  // The tabs may each have injected slices that the other has not.
  const initial = initialStateOf(core)
  const { gains } = gainsIn(
    core,
    outline && (slicesOf(outline, (key) => has(initial, key)) as Outline),
    parts,
  )
  return withGains(putAll(parts, base), gains, base)
}
