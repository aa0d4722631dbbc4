// Checks options, and turns them into the form that the rest works with.
import type { ItemKey } from '../delta'
import { fail, isObject, show } from './errors'
import type { Matcher, Path, PlainAction, StackOptions } from './types'

export type Keys = readonly (string | number)[]

export interface Settings extends Pick<StackOptions, 'merge' | 'label' | 'ignore' | 'resetOn'> {
  track: Keys[]
  exclude: Keys[]
  follow: Keys[]
  limit: number
  itemKey: ItemKey
  now: () => number
}

type Rule = [test: (value: unknown) => boolean, expected: string]

const isFunction = (value: unknown): boolean => typeof value === 'function'
const isRecord = (value: unknown): value is Record<string, unknown> =>
  isObject(value) && !Array.isArray(value)
const isPath = (value: unknown): boolean =>
  typeof value === 'string'
    ? !value.split('.').includes('')
    : Array.isArray(value) && value.every((key) => typeof key === 'string' || typeof key === 'number')
const isMatcher = (value: unknown): boolean =>
  Array.isArray(value)
    ? value.every(isMatcher)
    : typeof value === 'string' || isFunction(value) || (isObject(value) && isFunction(value.match))

export const count: Rule = [
  (value) => value === Infinity || (Number.isInteger(value) && (value as number) >= 0),
  'a whole number from 0 up',
]
export const duration: Rule = [(value) => typeof value === 'number' && value >= 0, 'a number of ms from 0 up']
export const text: Rule = [(value) => typeof value === 'string', 'a string']
const callback: Rule = [isFunction, 'a function']
const record: Rule = [isRecord, 'an object']
const paths: Rule = [
  (value) => Array.isArray(value) && value.every(isPath),
  "an array of paths, such as ['doc', 'ui.zoom']",
]
const matcher: Rule = [
  isMatcher,
  'an action type, an action creator with .match, a predicate, or an array of these',
]

export const CONFIGURABLE = { limit: count, merge: record, ignore: matcher, label: callback }
export const STACK_RULES = {
  track: paths,
  exclude: paths,
  follow: paths,
  resetOn: matcher,
  ...CONFIGURABLE,
  itemKey: [(value) => typeof value === 'string' || isFunction(value), 'a key or a function'] as Rule,
  now: callback,
}
export const ROOT_RULES = { ...STACK_RULES, stacks: record }

/** Throws at the first option that is unknown or wrong. `where` names the call or the stack. */
export function checkOptions(
  options: unknown,
  rules: Record<string, Rule>,
  where: string,
  prefix = '',
): void {
  if (!isRecord(options)) fail(`${where} takes an object of options, but got ${show(options)}.`)
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      fail(`${where} has no option ${show(prefix + name)}. Use one of: ${Object.keys(rules).join(', ')}.`)
    }
    if (value === undefined) continue
    const [test, expected] = rules[name]
    if (!test(value))
      fail(`the option ${show(prefix + name)} of ${where} must be ${expected}, but is ${show(value)}.`)
    if (name === 'merge')
      checkOptions(value, { by: callback, idle: duration, max: duration }, where, 'merge.')
  }
}

export const toKeys = (path: Path): Keys => (typeof path === 'string' ? path.split('.') : [...path])

export function toSettings(options: StackOptions, inheritedNow: () => number): Settings {
  const {
    track = [[]],
    exclude = [],
    follow = [],
    limit = 1000,
    itemKey = 'id',
    now = inheritedNow,
  } = options
  return {
    track: track.map(toKeys),
    exclude: exclude.map(toKeys),
    follow: follow.map(toKeys),
    limit,
    itemKey:
      typeof itemKey === 'string'
        ? (item) => (item as Record<string, unknown>)[itemKey]
        : (itemKey as ItemKey),
    now,
    merge: options.merge,
    label: options.label,
    ignore: options.ignore,
    resetOn: options.resetOn,
  }
}

export function matches(matcher: Matcher | undefined, action: PlainAction): boolean {
  if (matcher === undefined) return false
  if (typeof matcher === 'string') return action.type === matcher
  // Redux Toolkit's async thunks have no `match`, and as a predicate one would match everything.
  if ('typePrefix' in matcher) return String(action.type).startsWith(`${matcher.typePrefix}/`)
  if ('match' in matcher) return matcher.match(action)
  return typeof matcher === 'function' ? !!matcher(action) : matcher.some((one) => matches(one, action))
}
