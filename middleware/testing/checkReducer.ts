import {
  checkOptions,
  codecs as codecsRule,
  expectFunction,
  fail,
  isObject,
  show,
  type PlainAction,
} from '../base'
import { NONE, type Codecs } from '../delta'
import {
  firstDifference,
  INIT,
  messageOf,
  printable,
  printPath,
  printValue,
  runAction,
  type AnyReducer,
  type Difference,
} from '../files'
import { awaitNextMillisecond, deepCopy, elsewhen, EXTREMES } from '../trace'
import { snapshot } from './snapshot'

export interface Problem {
  kind: 'mutation' | 'nondeterminism' | 'throws'
  /** Counts actions from 0. It is -1 if the reducer throws when asked for its initial state. */
  index: number
  path: unknown[]
  message: string
}

type Finding = Pick<Problem, 'kind' | 'path'> & { what: string }

/** Runs actions through a reducer, and reports each at which it mutates, is not deterministic, or throws. */
export function checkReducer(
  reducer: AnyReducer,
  actions: readonly { type: string; [extra: string]: unknown }[] | readonly { type: string }[],
  options: { preloadedState?: unknown; codecs?: Codecs } = {},
): { ok: boolean; problems: Problem[] } {
  expectFunction(reducer, 'the reducer')
  expectActions(actions, 'checkReducer')
  checkOptions(options, { preloadedState: [() => true, 'a state'], codecs: codecsRule }, 'checkReducer')
  const { codecs = {} } = options
  const problems: Problem[] = []
  const report = (index: number, action: PlainAction, { kind, path, what }: Finding): void => {
    const subject = index < 0 ? 'Asking for the initial state' : `Action ${index} (${printable(action.type)})`
    problems.push({ kind, index, path, message: `${subject} ${what}` })
  }

  let state = options.preloadedState
  try {
    // A copy, or a mutation would spoil the caller's state or the reducer's own for the next test.
    state = deepCopy(state === undefined ? runAction(reducer, undefined, INIT) : state)
  } catch (error) {
    report(-1, INIT, throwing(error))
    return { ok: false, problems }
  }
  const types = new Set<string>()
  actions.forEach((action: PlainAction, index) => {
    const before = state
    const run = (): unknown => runAction(reducer, before, action)
    const seen = snapshot({ state: before, action }, codecs)
    let finding: Finding | undefined
    try {
      state = run()
    } catch (error) {
      finding = throwing(error)
    }
    const change = firstDifference(seen, snapshot({ state: before, action }, codecs))
    if (change) report(index, action, mutation(change))
    // After a mutation, a second run would not start from the same state.
    else if (!finding) {
      if (types.size < types.add(action.type).size) awaitNextMillisecond()
      finding = nondeterminism(state, run, codecs)
    }
    if (finding) report(index, action, finding)
  })
  return { ok: problems.length === 0, problems }
}

export function expectActions(actions: unknown, where: string, allowsThunks = false): void {
  if (!Array.isArray(actions)) fail(`${where} takes an array of actions, but got ${show(actions)}.`)
  const isAction = (action: unknown): boolean =>
    typeof action === 'function'
      ? allowsThunks && !('type' in action)
      : isObject(action) && typeof action.type === 'string'
  const index = actions.findIndex((action) => !isAction(action))
  if (index >= 0)
    fail(`${where} takes actions with a \`type\`, but number ${index} is ${show(actions[index])}.`)
}

function throwing(error: unknown): Finding {
  return { kind: 'throws', path: [], what: `makes the reducer throw: ${printable(messageOf(error))}` }
}

function mutation({ path: [whose, ...path], expected, actual }: Difference): Finding {
  const last = path.at(-1)
  if (typeof last === 'number' && (expected === NONE || actual === NONE)) {
    const change =
      expected === NONE ? `${printValue(actual)} was added` : `${printValue(expected)} was removed`
    path.pop()
    return { kind: 'mutation', path, what: `mutates the ${whose} at ${printPath(path)}: ${change} in place.` }
  }
  const change = `${printValue(expected)} became ${printValue(actual)}`
  return { kind: 'mutation', path, what: `mutates the ${whose} at ${printPath(path)}: ${change} in place.` }
}

function nondeterminism(state: unknown, run: () => unknown, codecs: Codecs): Finding | undefined {
  const advice = 'Put times, random numbers and new ids in the action.'
  const first = snapshot(state, codecs)
  for (const circumstances of EXTREMES) {
    let again: unknown
    try {
      again = elsewhen(circumstances, run)
    } catch (error) {
      const what = `throws when run again on the same state: ${printable(messageOf(error))}`
      return { kind: 'nondeterminism', path: [], what }
    }
    const found = again === state ? undefined : firstDifference(first, snapshot(again, codecs))
    if (!found) continue
    const values = `${printValue(found.expected)}, then ${printValue(found.actual)}`
    const what = `gives two results for the same state: at ${printPath(found.path)}, ${values}. ${advice}`
    return { kind: 'nondeterminism', path: found.path, what }
  }
}
