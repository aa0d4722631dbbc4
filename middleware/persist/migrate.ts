// Brings a history from an earlier version of the app's state to today's.
import { fail, isPromise, show, startsWith, type Keys } from '../base'
import { kindOf, type Codecs, type DeltaOptions } from '../delta'
import { mapStack, messageOf, stepsBelow, type SavedStack } from '../files'
import { lensOf, type Paths } from './paths'
import { copyOf, share } from './share'

export interface Versioning {
  /** The version of the shape of your state. Default: 0. */
  version?: number
  /**
   * Gives today's shape for a state that was stored under a lower `version`. It is called for the document, and for
   * each state in its history. `state` is a copy of one stack's tracked state, in the shape of the root state.
   */
  // A method, so that a function which names the old shape's type is accepted.
  migrate?(state: unknown, fromVersion: number, stack: string): unknown
}

/** Throws unless a history of the version `from` can be opened. Tells whether it must be migrated. */
export function needsMigration(from: number, { version = 0, migrate }: Versioning): boolean {
  if (from === version) return false
  const facts = `it was saved by version ${from} of the app's state, and \`version\` is ${version}`
  if (from > version) fail(`${facts}. Open it in the newer release of the app.`)
  if (!migrate) fail(`${facts}. Pass \`migrate(state, fromVersion)\`, to bring it to today's shape.`)
  return true
}

/** Throws if the document cannot be migrated. For steps that cannot, it calls `report`. */
export function migrateStack(
  stack: SavedStack,
  from: number,
  { migrate, codecs }: Versioning & { codecs: Codecs },
  options: DeltaOptions,
  report: (error: Error) => void,
): SavedStack {
  const what = `of the stack ${show(stack.name)} from version ${from}`
  const causes: unknown[] = []
  let migrated: SavedStack
  try {
    migrated = mapStack(stack, {
      state(state, near) {
        // A migration may well change what it is given, and the states of a history share most of their parts.
        const result = migrate!(copyOf(state), from, stack.name)
        if (result === undefined || isPromise(result))
          fail(`\`migrate\` must return the new state, but gave ${result ? 'a promise' : 'nothing'}.`)
        return near ? share(result, near.to, { itemKey: options.itemKey, codecs }) : result
      },
      // Followed values have the old shape too, and `migrate` does not know them.
      content: (step, hasChanges) => (hasChanges ? { ...step, extras: undefined } : undefined),
      onError: (error) => causes.push(error),
      options,
    })
  } catch (cause) {
    throw new Error(`redux-retrace: cannot migrate the state ${what}: ${messageOf(cause)}`, { cause })
  }
  if (causes.length > 0) {
    const [had, left] = [stack, migrated].map(({ root }) => stepsBelow(root).length)
    const message = `redux-retrace: dropped ${had - left} of the ${had} steps ${what}, which cannot be migrated`
    report(new Error(`${message}: ${messageOf(causes[0])}`, { cause: causes[0] }))
  }
  return { ...migrated, track: [...stack.track, ...pathsBeside(stack, migrated.state, [])] }
}

/** Where a migration has put something outside the stack's old paths, as when it renames a slice. */
function pathsBeside(paths: Paths, value: unknown, path: Keys): Keys[] {
  if (lensOf(paths).owns(path) || paths.exclude.some((keys) => startsWith(path, keys))) return []
  if (path.length > 0 && !paths.track.some((keys) => startsWith(keys, path))) return [path]
  if (kindOf(value) !== 'object') return []
  return Object.entries(value as object).flatMap(([key, inner]) => pathsBeside(paths, inner, [...path, key]))
}
