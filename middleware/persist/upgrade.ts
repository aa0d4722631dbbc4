// Brings a history that an earlier release of the app has written to today's shape.
import type { Codecs, SavedHistory } from '../files'
import type { Core } from '../history'
import { withGainedKeys } from './initial'
import { migrateStack, needsMigration, type Versioning } from './migrate'

export interface Upgraded extends SavedHistory {
  /** What to report once it is in the store: the steps that were dropped. */
  errors: Error[]
}

export function migrated(
  core: Core,
  file: SavedHistory,
  versioning: Versioning & { codecs: Codecs },
): Upgraded {
  const { stateVersion: from = 0 } = file
  const errors: Error[] = []
  if (!needsMigration(from, versioning)) return { ...file, errors }
  const stacks = file.stacks.map((stack) => {
    const { options } = (core.stacks.get(stack.name) ?? core.stack()).record
    return migrateStack(stack, from, versioning, options, (error) => errors.push(error))
  })
  return { ...file, stacks, errors }
}

/** A stack that needs no change stays the same object. */
export function upgraded(
  core: Core,
  file: SavedHistory,
  versioning: Versioning & { codecs: Codecs },
): Upgraded {
  const result = migrated(core, file, versioning)
  return { ...result, stacks: withGainedKeys(core, result.stacks, file.initialKeys) }
}
