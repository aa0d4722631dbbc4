import { rollback, type PlainAction } from '../base'
import type { Passage } from '../store'
import type { Stack } from './stack'

export interface Plan {
  /** The followed paths' new values, if they are to be put back. */
  followed?: unknown
  /** The whole state to put them and the tracked part into, if `repair` has changed that. */
  around?: unknown
  conflicts: unknown[][]
  /** For a trace. */
  route(): Pick<Passage, 'undone' | 'redone'>
}

/**
 * Changes the journal, with its record, and the store's state together, or neither. `plan` does the first;
 * `landed` is called once the reducer has taken the result.
 */
export function rewrite(
  stack: Stack,
  action: PlainAction,
  plan: () => Plan,
  landed: (state: unknown) => void,
): void {
  const { journal, driver } = stack
  const draft = journal.draft()
  try {
    const { followed, around, conflicts, route } = plan()
    const state = stack.stateWith(journal.present, followed, around)
    const land = (): void => {
      draft.keep()
      landed(state)
      journal.drift(stack.lens.pick(state))
      stack.audience.touch('move')
      stack.postConflicts(conflicts)
    }
    if (rollback.match(action) && Object.is(state, driver.state)) land()
    else driver.write(action, state, land, () => ({ stack: stack.name, paths: stack.paths, ...route() }))
  } finally {
    draft.discard()
  }
}
