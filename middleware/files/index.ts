export { chainOf } from './changes'
export {
  compare,
  firstDifference,
  isIgnored,
  type Compared,
  type Difference,
  type MadeUp,
  type Rules,
} from './compare'
export { formatOf, MAX_SIZE, refuse, TOO_LARGE, TRACE } from './document'
export { Encoder } from './encode'
export { Fitting } from './fit'
export { readHistory } from './historyFile'
export { HistoryWriter } from './historyWriter'
export { readJson, readText, type FileContent } from './json'
export { mapStack } from './mapStack'
export type { Move, Run } from './moves'
export { openFile, traceIn } from './open'
export { eachChange, eachPart } from './parts'
export { codecs, hasFunctions, redact, version } from './options'
export { messageOf, printable, printPath, printValue } from './print'
export { REDACTED, Redactor } from './redact'
export { redactStacks } from './redactStacks'
export { renameKeys } from './rows'
export { INIT, runAction, withoutRestore, type AnyReducer } from './run'
export {
  cutStack,
  patchWith,
  stateAtRoot,
  stepsBelow,
  withoutSteps,
  type Lineage,
  type Outline,
  type SavedHistory,
  type SavedStack,
} from './savedStack'
export { lineOfEntry, rewriteJson } from './spans'
export { bytesIn, isGzip, parseJson, refuseGzip, textOf } from './text'
export { TRACE_FIELDS, writeTrace, type Trace, type TraceEntry, type WrittenEntry } from './traceFile'
export {
  codecFor,
  fieldsOf,
  isBuiltin,
  isError,
  isPlaceholder,
  MAX_NESTING,
  tagOf,
  type Codec,
  type Codecs,
} from './values'
