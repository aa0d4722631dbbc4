// Checks the options that a function was given.
import { isObject } from './errors'
import { refuse } from './mistakes'

/** `mistakes.ts` spells out the short names that `expected` has here. */
export type Rule = [test: (value: unknown) => boolean, expected: string, inner?: Record<string, Rule>]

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
export const flag: Rule = [(value) => typeof value === 'boolean', 'boolean']
export const callback: Rule = [isFunction, 'function']
/** An object; with `inner`, one that has only those options. */
export const object = (inner?: Record<string, Rule>): Rule => [isRecord, 'object', inner]
export const paths: Rule = [(value) => Array.isArray(value) && value.every(isPath), 'paths']
export const codecs: Rule = [
  (value) =>
    isRecord(value) &&
    Object.values(value).every(
      (codec) => isObject(codec) && [codec.is, codec.encode, codec.decode].every(isFunction),
    ),
  'codecs',
]
export const matcher: Rule = [isMatcher, 'matcher']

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
    const [test, expected, inner] = rules[name]
    if (!test(value)) refuse('wrong option', prefix + name, where, expected, value)
    if (inner) checkOptions(value, inner, where, `${prefix}${name}.`)
  }
}

/** `what` is the name of the function that it was given to, or a phrase for it. */
export function expectFunction(value: unknown, what: string): void {
  if (!isFunction(value)) refuse('needs a function', what, value)
}
