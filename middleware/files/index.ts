export { chainOf } from './changes'
export { compare, firstDifference, type Difference, type Rules } from './compare'
export { formatOf, MAX_SIZE, refuse, TOO_LARGE, TRACE } from './document'
export { Encoder } from './encode'
export { Fitting } from './fit'
export { parseHistory, writeHistory } from './historyFile'
export { readJson, type FileContent } from './json'
export { openFile, traceIn } from './open'
export { codecs, hasFunctions, redact } from './options'
export { messageOf, printable, printPath, printValue } from './print'
export { REDACTED, Redactor } from './redact'
export { INIT, runAction, withoutRestore, type AnyReducer } from './run'
export { mapStack, stateBefore, statesOf, stepsBelow, TreeBuilder, type SavedStack } from './savedStack'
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
