export { chainOf } from './changes'
export { compare, firstDifference, type Difference, type Rules } from './compare'
export { formatOf, MAX_SIZE, refuse, TOO_LARGE, TRACE } from './document'
export { Encoder } from './encode'
export { Fitting } from './fit'
export { readHistory } from './historyFile'
export { HistoryWriter } from './historyWriter'
export { readJson, type FileContent } from './json'
export { mapStack } from './mapStack'
export { openFile, traceIn } from './open'
export { codecs, hasFunctions, redact } from './options'
export { messageOf, printable, printPath, printValue } from './print'
export { REDACTED, Redactor } from './redact'
export { redactStacks } from './redactStacks'
export { INIT, runAction, withoutRestore, type AnyReducer } from './run'
export {
  cutStack,
  patchWith,
  stateAtRoot,
  stepsBelow,
  type Lineage,
  type Outline,
  type SavedHistory,
  type SavedStack,
} from './savedStack'
export { bytesIn, isGzip, parseJson, refuseGzip, textOf } from './text'
export { writeTrace, type Trace, type TraceEntry, type WrittenEntry } from './traceFile'
export {
  fieldsOf,
  isBuiltin,
  isError,
  isPlaceholder,
  MAX_NESTING,
  tagOf,
  type Codec,
  type Codecs,
} from './values'
