// Stacks that a file had and the store has not, yet. Each is kept, and exported again, until one of its name is added.
import type { Outline, SavedStack } from '../files'
import type { Core, Stack } from '../history'
import type { Tapped } from '../store'
import type { Versioning } from './migrate'
import { lensOf } from './paths'

export interface Dormant {
  saved: SavedStack
  /** Whether the store took its state. The reducer drops a slice that has not been injected. */
  isInStore: boolean
}

export interface Dormitory {
  stacks: Map<string, Dormant>
  watcher?: () => void
  /** Each stack's part of the slices that have not been injected: see slices.ts. */
  slices: Map<Stack, Record<string, unknown>>
  tap?: (tapped: Tapped) => void
  /** The file's outline of the initial state, for those slices. */
  outline?: Outline
  /** What `persistHistory` was given. */
  versioning?: Versioning
}

// On the core, since a program may load both the ESM and the CommonJS build.
const DORMITORY = Symbol.for('redux-retrace/dormant')

export const dormitoryOf = (core: Core): Dormitory =>
  ((core as { [DORMITORY]?: Dormitory })[DORMITORY] ??= { stacks: new Map(), slices: new Map() })

/** For the panel's files, which have no options of their own. */
export const versioningOf = (core: Core): Versioning => dormitoryOf(core).versioning ?? {}

/** What has happened to its part of the state since the import is an unrecorded change. */
export const upToDate = ({ saved, isInStore }: Dormant, state: unknown): SavedStack =>
  isInStore ? { ...saved, state: lensOf(saved).pick(state) } : saved
