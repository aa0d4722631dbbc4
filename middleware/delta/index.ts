// Pure functions over values. Nothing here knows of Redux or of the record.
export { align, commonEnds } from './align'
export { closed, codecName, dataOf, fromData, opened } from './codecs'
export { commute } from './commute'
export { chain, diff, type Pair } from './diff'
export { Footprint } from './footprint'
export { reaches, type Hold } from './holds'
export { keyOf } from './keys'
export { Trail } from './listing'
export { matchItems } from './match'
export { merge, mergeStep } from './merge'
export { changedPaths } from './paths'
export { mentions, renamer, type Rename, type Renaming } from './rekey'
export { applyOrder } from './order'
export { patch, splice } from './patch'
export { agreeAt, differsAt, siteOf } from './sites'
export { diffText, SHORT_TEXT } from './text'
export { NONE, type Codec, type Codecs, type Delta, type DeltaOptions, type Entry } from './types'
export {
  buildKeyed,
  buildList,
  emptyLike,
  get,
  isList,
  itemsOf,
  keysOf,
  kindOf,
  knownKeys,
  MANY,
  MAX_DEPTH,
  sameItems,
  set,
  updateKeyed,
  type Fields,
  type Kind,
} from './values'
export { weigh, weighDelta } from './weight'
