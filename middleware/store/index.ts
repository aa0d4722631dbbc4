// The only room that knows how Redux dispatches. It knows no stacks.
export { driverWith, getDriver, registerDriver, type HasDispatch } from './connect'
export { CONNECT, Driver } from './driver'
export { ownedBy, runAside, type Context, type Frame, type RootReducer } from './frame'
export { isOfPersist } from './persisted'
export {
  endsOf,
  restoreIn,
  withRestore,
  type CrossedStep,
  type Passage,
  type Restore,
  type StackPaths,
} from './restore'
export type { Observer, Outcome, StoreApi, Tapped } from './types'
export { withHistory } from './withHistory'
