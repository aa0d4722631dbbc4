// Pure functions over values. Nothing here knows of Redux or of the record.
export { commute } from './commute'
export { byId, chain, diff } from './diff'
export { Footprint } from './footprint'
export type { Trail } from './listing'
export { merge } from './merge'
export { patch, splice } from './patch'
export { NONE, type Delta, type Entry, type ItemKey } from './types'
export {
  buildKeyed,
  buildList,
  emptyLike,
  set,
  get,
  isList,
  itemsOf,
  keysOf,
  kindOf,
  sameItems,
  updateKeyed,
  type Fields,
} from './values'
