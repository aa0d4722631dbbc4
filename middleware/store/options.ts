// Checks options, and turns them into the form that the rest works with.
import type { ItemKey } from '../delta'
import { isObject, show } from './errors'
import { refuse } from './mistakes'
import type { Matcher, Path, PlainAction, StackOptions } from './types'

export type Keys = readonly (string | number)[]

export interface Settings extends Pick<StackOptions, 'merge' | 'label' | 'ignore' | 'resetOn'> {
  name: string
  track: Keys[]
  exclude: Keys[]
  follow: Keys[]
  limit: number
  itemKey: ItemKey
  now: () => number
}

/** `mistakes.ts` spells out the short names that `expected` has here. */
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
  'count',
]
export const duration: Rule = [(value) => typeof value === 'number' && value >= 0, 'ms']
export const text: Rule = [(value) => typeof value === 'string', 'string']
const callback: Rule = [isFunction, 'function']
const record: Rule = [isRecord, 'object']
const paths: Rule = [(value) => Array.isArray(value) && value.every(isPath), 'paths']
const matcher: Rule = [isMatcher, 'matcher']

export const CONFIGURABLE = { limit: count, merge: record, ignore: matcher, label: callback }
export const STACK_RULES = {
  track: paths,
  exclude: paths,
  follow: paths,
  resetOn: matcher,
  ...CONFIGURABLE,
  itemKey: [(value) => typeof value === 'string' || isFunction(value), 'itemKey'] as Rule,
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
  if (!isRecord(options)) refuse('not options', options, where)
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) refuse('no such option', prefix + name, where, rules)
    if (value === undefined) continue
    const [test, expected] = rules[name]
    if (!test(value)) refuse('wrong option', prefix + name, where, expected, value)
    if (name === 'merge')
      checkOptions(value, { by: callback, idle: duration, max: duration }, where, 'merge.')
  }
}

/** `what` is the name of the function that it was given to, or a phrase for it. */
export function expectFunction(value: unknown, what: string): void {
  if (!isFunction(value)) refuse('needs a function', what, value)
}

export const toKeys = (path: Path): Keys => (typeof path === 'string' ? path.split('.') : [...path])

export function toSettings(
  name: string,
  options: StackOptions,
  inheritedNow: () => number,
  rules: Record<string, Rule> = STACK_RULES,
  where = `the stack ${show(name)}`,
): Settings {
  checkOptions(options, rules, where)
  const {
    track = [[]],
    exclude = [],
    follow = [],
    limit = 1000,
    itemKey = 'id',
    now = inheritedNow,
  } = options
  return {
    name,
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

export function matches(matcher: Matcher, action: PlainAction): boolean {
  if (typeof matcher === 'string') return action.type === matcher
  // Redux Toolkit's async thunks have no `match`, and as a predicate one would match everything.
  if ('typePrefix' in matcher) return String(action.type).startsWith(`${matcher.typePrefix}/`)
  if ('match' in matcher) return matcher.match(action)
  return typeof matcher === 'function' ? !!matcher(action) : matcher.some((one) => matches(one, action))
}
