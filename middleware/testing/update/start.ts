// Brings a trace's starting state to today's shape.
import { isPromise, type Keys } from '../../base'
import { buildKeyed, get, keysOf, kindOf, NONE } from '../../delta'
import {
  eachPart,
  messageOf,
  printPath,
  printValue,
  type AnyReducer,
  type Rules,
  type Trace,
} from '../../files'
import { absentKeys, deepCopy, gainedKeys, initialStateOf, partAt } from '../../trace'
import { take } from './paths'
import { Refusal } from './refusal'

export type Migrate = (state: unknown) => unknown

export function newStart(trace: Trace, reducer: AnyReducer, rules: Rules, migrate?: Migrate): unknown {
  const initial = initialStateOf(reducer)
  const adopt = (state: unknown, path: Keys): unknown => take(state, initial, path)
  let start = trace.initialState
  if (migrate) expectNothingLost(start, (start = migrated(start, migrate)))
  else if (trace.fromInitial && initial !== NONE) {
    const lost = absentKeys(start, initial).filter(([key]) => key !== '_persist')
    start = lost.reduce(adopt, reshaped(start, initial))
  }
  // New keys come last, so the places that later changes name stay as they are.
  start = gainedKeys(trace, start, reducer, rules).reduce(adopt, start)
  // The slices that the reducer itself drops.
  const dropped = absentKeys(start, initialStateOf(reducer, start)).filter((path) => path.length === 1)
  return dropped.reduce(adopt, start)
}

export function migrated(state: unknown, migrate: Migrate): unknown {
  let result: unknown
  try {
    result = migrate(deepCopy(state))
  } catch (error) {
    throw new Refusal(`the migration throws: ${messageOf(error)}`)
  }
  if (result === undefined || isPromise(result))
    throw new Refusal(`the migration must return the new state, but gave ${printValue(result)}.`)
  return result
}

/** As when a migration meets a trace that it has migrated before. */
function expectNothingLost(before: unknown, after: unknown): void {
  const isVoid = (value: unknown): boolean => value === undefined || Number.isNaN(value)
  eachPart(after, (value, path) => {
    const old = isVoid(value) ? path.reduce((part, key) => partAt(part, key), before) : NONE
    if (old === NONE || old === null || isVoid(old)) return
    throw new Refusal(
      `the migration turns ${printPath(path)} from ${printValue(old, 60)} into ${value}. Has this trace been migrated already?`,
    )
  })
}

/** What was an initial state, with the new initial state's values wherever its own are of another shape. */
function reshaped(old: unknown, initial: unknown, above: unknown[] = []): unknown {
  if (above.includes(old)) return old
  const kind = kindOf(old)
  if (kind !== kindOf(initial)) return old === null || initial === null ? old : initial
  if (kind === 'array') {
    const [item, other] = [old, initial].map((list) => (list as unknown[])[0])
    return absentKeys(item, other).length + absentKeys(other, item).length > 0 ? initial : old
  }
  if (kind !== 'object') return old
  const [was, is] = [old as object, initial as object]
  return buildKeyed(was, keysOf(was), (key) =>
    get(is, key) === NONE ? get(was, key) : reshaped(get(was, key), get(is, key), [...above, old]),
  )
}
