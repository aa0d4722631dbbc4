// What every entry needs: errors, checks of options, paths and matchers.
export {
  becameClean,
  becameDirty,
  clearHistory,
  clearRedo,
  endStep,
  goTo,
  MAIN,
  markSaved,
  markUnsaved,
  PREFIX,
  redo,
  revert,
  rollback,
  stackRemoved,
  statusChanged,
  takeBack,
  undo,
  type Flags,
  type HistoryAction,
} from './actions'
export { fail, isObject, isPromise, show, warn } from './errors'
export { matches, type Callback, type Matcher, type PlainAction } from './matchers'
export { refuse } from './mistakes'
export {
  callback,
  checkOptions,
  codecs,
  count,
  duration,
  expectFunction,
  flag,
  matcher,
  object,
  paths,
  text,
  type Rule,
} from './options'
export { startsWith, toKeys, toPattern, type Keys, type Path, type Pattern } from './paths'
export { shared } from './shared'
export { VERSION } from './version'
