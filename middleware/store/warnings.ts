// What a development build says of a wrapper that is set up wrongly. No production build has this file.
import { goTo, redo, revert, undo, warn, type PlainAction } from '../base'
import { running } from './frame'
import { restoreIn } from './restore'

/** Returns the check of each action that the wrapper gets. */
export function checkWrapper(options: unknown): (action: PlainAction) => void {
  if (typeof options === 'object' && options !== null)
    warn('withHistory takes no options, and ignores these. Give them to `createHistoryMiddleware(options)`.')
  let hasWarned = false
  return (action) => {
    if (
      hasWarned ||
      running.isAside ||
      restoreIn(action) ||
      ![undo, redo, goTo, revert].some((move) => move.match(action))
    )
      return
    hasWarned = true
    warn(
      `${action.type} did nothing, since this store has no history middleware. Add it: ` +
        '`middleware: (getDefault) => getDefault().concat(createHistoryMiddleware())`.',
    )
  }
}
