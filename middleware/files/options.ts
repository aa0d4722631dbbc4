// The options that these entries share, as rules for `checkOptions`.
import { isObject, type Rule } from '../base'

export const hasFunctions = (value: unknown, ...names: string[]): boolean =>
  isObject(value) && names.every((name) => typeof value[name] === 'function')

export { codecs } from '../base'

export const redact: Rule = [
  (value) => Array.isArray(value) && value.every((key) => typeof key === 'string'),
  "an array of key names, such as ['password']",
]

export const version: Rule = [
  (value) => Number.isFinite(value) && (value as number) >= 0,
  'a number, 0 or more',
]
