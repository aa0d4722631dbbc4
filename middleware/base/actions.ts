import { isObject } from './errors'

export const MAIN = 'main'
export const PREFIX = 'retrace/'

type Target = { stack?: string }
type Distance = Target & { steps?: number; within?: number }
type Destination = Target & ({ position: number } | { id: number } | { time: number })

export type Flags = { canUndo: boolean; canRedo: boolean; dirty: boolean }
type StatusChange = Flags & { stack: string; changed: (keyof Flags)[] }

type ActionOf<Name extends string, Payload> = { type: `retrace/${Name}`; payload: Payload }

export interface ActionCreator<Name extends string, Payload> {
  (...payload: object extends Payload ? [options?: Payload] : [options: Payload]): ActionOf<Name, Payload>
  type: `retrace/${Name}`
  match(action: unknown): action is ActionOf<Name, Payload>
}

function creator<Name extends string, Payload>(name: Name): ActionCreator<Name, Payload> {
  const type = `${PREFIX}${name}` as const
  const create = (payload: unknown = {}): unknown => ({ type, payload })
  const match = (action: unknown): boolean => isObject(action) && action.type === type
  return Object.assign(create, { type, match, toString: () => type }) as unknown as ActionCreator<
    Name,
    Payload
  >
}

/** Takes back one step, or up to `steps`, or on while neighbouring steps are at most `within` ms apart. */
export const undo: ActionCreator<'undo', Distance> = creator('undo')
export const redo: ActionCreator<'redo', Distance> = creator('redo')
/** Moves to a position on the line, to just after a step on any branch, or to a time. */
export const goTo: ActionCreator<'goTo', Destination> = creator('goTo')
/** Moves to the saved mark. */
export const revert: ActionCreator<'revert', Target> = creator('revert')
/** Reverses one earlier step, as a new step on top. Later steps stay. */
export const takeBack: ActionCreator<'takeBack', Target & { id: number }> = creator('takeBack')
export const markSaved: ActionCreator<'markSaved', Target> = creator('markSaved')
export const markUnsaved: ActionCreator<'markUnsaved', Target> = creator('markUnsaved')
/** The next action does not merge into the current step. */
export const endStep: ActionCreator<'endStep', Target> = creator('endStep')
export const clearRedo: ActionCreator<'clearRedo', Target> = creator('clearRedo')
/** Drops all steps; the state stays, and so does clean or dirty. */
export const clearHistory: ActionCreator<'clearHistory', Target & { all?: boolean }> = creator('clearHistory')

/** Dispatched by the middleware when `canUndo`, `canRedo` or `dirty` flips. */
export const statusChanged: ActionCreator<'statusChanged', StatusChange> = creator('statusChanged')
export const stackRemoved: ActionCreator<'stackRemoved', { stack: string }> = creator('stackRemoved')
export const rollback: ActionCreator<'rollback', { stack: string }> = creator('rollback')

export const becameDirty = (action: unknown): action is ReturnType<typeof statusChanged> =>
  statusChanged.match(action) && action.payload.changed.includes('dirty') && action.payload.dirty

export const becameClean = (action: unknown): action is ReturnType<typeof statusChanged> =>
  statusChanged.match(action) && action.payload.changed.includes('dirty') && !action.payload.dirty

/** Any action that an app dispatches to the middleware. */
export type HistoryAction = ReturnType<
  | typeof undo
  | typeof redo
  | typeof goTo
  | typeof revert
  | typeof takeBack
  | typeof markSaved
  | typeof markUnsaved
  | typeof endStep
  | typeof clearRedo
  | typeof clearHistory
>
