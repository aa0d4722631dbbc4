// How a move tells the reducer what to restore.
import { isObject, type Pattern, type PlainAction } from '../base'
import { diff, get, keysOf, NONE, patch, type Codecs, type Delta, type DeltaOptions } from '../delta'

/** The private `meta.retrace`. Its delta leads from the whole state before a move to the one after. */
export interface Restore {
  readonly delta?: Delta
  /** The app's reducer does not see the action, so the result is exactly the state asked for. */
  exact?: boolean
}

/**
 * A path is the stack's if the longest of `track` and `exclude` that it starts with is in `track`. With them are
 * the options of a merge that a file can hold.
 */
export interface StackPaths extends Pick<DeltaOptions, 'text' | 'conflicts'> {
  readonly track: readonly Pattern[]
  readonly exclude: readonly Pattern[]
  readonly follow: readonly Pattern[]
  readonly itemKey?: string
}

export interface CrossedStep {
  /** What a rollback takes back has none. */
  readonly id?: number
  readonly actions: object | object[]
}

/** How a restore came about, for a trace to record. The steps are in the order crossed. */
export interface Passage {
  readonly stack: string
  readonly paths: StackPaths
  readonly undone: readonly CrossedStep[]
  readonly redone: readonly CrossedStep[]
}

interface Ends {
  from: unknown
  to: unknown
  codecs?: Codecs
  delta?: Delta
  /** Holds only while the action is under way. */
  passage?: () => Passage
}

// A function, so that nothing that walks through an action goes on into two whole states.
const ENDS = Symbol.for('redux-retrace/ends')
type LiveRestore = Restore & { [ENDS]?: () => Ends }

/** Both ends of a restore made here, which spare the live store from working out the delta at all. */
export const endsOf = (restore: LiveRestore): Ends | undefined => restore[ENDS]?.()

// One getter for all: V8 puts each new one in its old space, where it would keep both states alive for long.
const LAZY_DELTA = {
  enumerable: true,
  get(this: Restore): Delta | undefined {
    const ends = endsOf(this)!
    return (ends.delta ??= diff(ends.from, ends.to, ends))
  },
}

export function withRestore(action: PlainAction, restore: Restore): PlainAction {
  return Object.assign({}, action, {
    meta: isObject(action.meta) ? { ...action.meta, retrace: restore } : { retrace: restore },
  })
}

export function createRestore(from: unknown, to: unknown, passage?: () => Passage, codecs?: Codecs): Restore {
  const ends = { from, to, passage, codecs }
  return Object.defineProperty(Object.defineProperty({}, 'delta', LAZY_DELTA), ENDS, { value: () => ends })
}

export function restoreIn({ meta }: { type: unknown; meta?: unknown }): Restore | undefined {
  return isObject(meta) && isObject(meta.retrace) ? meta.retrace : undefined
}

/** Whether a reducer was given the root state, or that less some keys, as redux-persist does. */
export function isRoot(state: unknown, root: unknown): boolean {
  if (Object.is(state, root)) return true
  if (!isObject(state) || !isObject(root) || !('_persist' in root)) return false
  return keysOf(root).every((key) => key === '_persist' || Object.is(get(state, key), get(root, key)))
}

export function applyRestore(state: unknown, restore: Restore): unknown {
  const ends = endsOf(restore)
  if (!ends || !isRoot(state, ends.from)) return restore.delta ? patch(state, [restore.delta]) : state
  if (Object.is(state, ends.from) || get(state as object, '_persist') !== NONE) return ends.to
  const to: Record<string, unknown> = { ...(ends.to as object) }
  delete to._persist
  return to
}
