import { isObject, MAIN, stackRemoved, statusChanged, type Flags } from '../base'

/** A stack other than `main` appears with its first signal. */
export type StatusState = { main: Flags; [stack: string]: Flags }

export const AT_REST: Flags = { canUndo: false, canRedo: false, dirty: false }

/** An optional slice that mirrors each stack's flags, for `useSelector`. It is never part of a step. */
export function statusReducer(
  state: StatusState = { [MAIN]: AT_REST },
  action: { type: string },
): StatusState {
  if (statusChanged.match(action)) {
    const { stack, canUndo, canRedo, dirty } = action.payload
    return { ...state, [stack]: { canUndo, canRedo, dirty } }
  }
  if (!stackRemoved.match(action)) return state
  const rest = { ...state }
  delete rest[action.payload.stack]
  return rest
}

// By shape, since the slice may have come from a server.
export const isStatusSlice = (value: unknown): boolean =>
  isObject(value) && isObject(value.main) && Object.keys(value.main).sort().join() === 'canRedo,canUndo,dirty'
