export { checkReducer, type Problem } from './checkReducer'
export { matchers, type RetraceMatchers } from './matchers'
export { shrink } from './shrink'
export { findFiles, read, replace } from './disk'
