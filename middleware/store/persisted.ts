// redux-persist writes to storage from inside a reducer, whenever that reducer returns a new object. So a run
// aside must not reach it, and a write, which sets the state before the reducer, must be made to.
import { isObject, refuse, type PlainAction } from '../base'
import { diff, kindOf } from '../delta'
import { runAside, type RootReducer } from './frame'

const REHYDRATE = 'persist/REHYDRATE'
const TYPES = /^persist\/(PERSIST|REHYDRATE|REGISTER|FLUSH|PAUSE|PURGE)$/
const MAX_DEPTH = 8

type Slice = Record<string, unknown>

// Redux 4 allows any type, such as a member of a numeric enum.
export const isOfPersist = ({ type }: PlainAction): boolean => String(type)[0] === 'p' && TYPES.test(type)

/** An action whose result no `persistReducer` around the root stores: flushing is the only such. */
export const unstored = (type: string, root: unknown): PlainAction =>
  isStored(root) ? { type: 'persist/FLUSH', result() {} } : { type }

export class Persisted {
  /** By redux-persist's key, where each of its reducers has its state. */
  private readonly paths = new Map<unknown, string[]>()

  learn(action: PlainAction, before: unknown, after: unknown): void {
    if (action.type === REHYDRATE) this.locate(action.key, before, after, [])
  }

  /** The reducer, with all slices but `except` given to it without `_persist`, which makes them pass it by. */
  muted(reducer: RootReducer, except?: string[]): RootReducer {
    const paths = [[], ...this.paths.values()].filter((path) => path !== except)
    return (state, action) =>
      isOfPersist(action) && !except
        ? state
        : runAside(() => runWithout(paths, state, (bare) => reducer(bare, action)))
  }

  /** Has each slice stored that a write changed, unless its reducer has answered the write with a new object. */
  store(reducer: RootReducer, before: unknown, written: unknown, after: unknown): void {
    for (const [key, path] of this.paths) {
      const slice = sliceAt(after, path)
      if (!isStored(slice) || slice === sliceAt(before, path) || slice !== sliceAt(written, path)) continue
      const stores = (payload: unknown): boolean => {
        try {
          return !diff(
            slice,
            sliceAt(this.muted(reducer, path)(after, { type: REHYDRATE, key, payload }), path),
          )
        } catch {
          return false
        }
      }
      // A reducer may do more with this action than redux-persist does, and may expect a payload.
      if (!stores(undefined) && !stores(slice)) refuse('not stored', key)
    }
  }

  /** Rehydrating renews the `_persist` of one slice, which stores nothing before that. */
  private locate(name: unknown, before: unknown, after: unknown, path: string[]): void {
    if (before === after || path.length > MAX_DEPTH || !isObject(before) || kindOf(after) !== 'object') return
    const slice = after as Slice
    if (isStored(slice) && slice._persist !== before._persist) return void this.paths.set(name, path)
    for (const key in slice) this.locate(name, before[key], slice[key], [...path, key])
  }
}

const isStored = (value: unknown): value is Slice => isObject(value) && isObject(value._persist)

const sliceAt = (state: unknown, path: string[]): unknown =>
  path.reduce((value, key) => (isObject(value) ? value[key] : undefined), state)

const withSlice = (state: unknown, [key, ...rest]: string[], slice: unknown): unknown =>
  key === undefined ? slice : { ...(state as Slice), [key]: withSlice((state as Slice)[key], rest, slice) }

function runWithout(
  [path, ...others]: string[][],
  state: unknown,
  run: (state: unknown) => unknown,
): unknown {
  if (!path) return run(state)
  const slice = sliceAt(state, path)
  if (!isStored(slice)) return runWithout(others, state, run)
  const { _persist, ...bare } = slice
  const given = withSlice(state, path, bare)
  const result = runWithout(others, given, run)
  const reduced = sliceAt(result, path)
  if (result === given) return state
  if (!isObject(reduced)) return result
  return withSlice(result, path, reduced === bare ? slice : { ...reduced, _persist })
}
