// A stack's options, and the form that the rest works with.
import {
  callback,
  checkOptions,
  count,
  duration,
  flag,
  codecs,
  matcher,
  object,
  paths,
  show,
  toKeys,
  toPattern,
  type Keys,
  type Pattern,
  type Rule,
} from '../base'
import type { DeltaOptions } from '../delta'
import type { HistoryOptions, StackOptions } from './types'

export interface Settings
  extends
    DeltaOptions,
    Pick<StackOptions, 'merge' | 'label' | 'ignore' | 'resetOn' | 'maxBytes' | 'skipEmpty'> {
  name: string
  track: Keys[]
  exclude: Pattern[]
  follow: Pattern[]
  limit: number
  repair?: (state: unknown) => unknown
  now: () => number
}

export const CONFIGURABLE = {
  limit: count,
  merge: object({ by: callback, idle: duration, max: duration }),
  ignore: matcher,
  label: callback,
}
export const STACK_RULES = {
  track: paths,
  exclude: paths,
  follow: paths,
  resetOn: matcher,
  maxBytes: [(bytes) => typeof bytes === 'number' && bytes >= 0, 'bytes'] as Rule,
  ...CONFIGURABLE,
  itemKey: [(value) => typeof value === 'string' || typeof value === 'function', 'itemKey'] as Rule,
  text: paths,
  conflicts: [(value) => ['merge', 'leave', 'overwrite'].includes(value as string), 'policy'] as Rule,
  repair: callback,
  skipEmpty: flag,
  now: callback,
}
export const ROOT_RULES = { ...STACK_RULES, codecs, stacks: object() }

export function toSettings(
  name: string,
  options: HistoryOptions,
  inheritedNow: () => number,
  rules: Record<string, Rule> = STACK_RULES,
  where = `the stack ${show(name)}`,
): Settings {
  checkOptions(options, rules, where)
  const { track = [[]], exclude = [], follow = [], limit = 1000, now = inheritedNow } = options
  return {
    name,
    track: track.map(toKeys),
    exclude: exclude.map(toPattern),
    follow: follow.map(toPattern),
    limit,
    itemKey: options.itemKey as DeltaOptions['itemKey'],
    text: options.text?.map(toPattern),
    conflicts: options.conflicts,
    repair: options.repair as Settings['repair'],
    skipEmpty: options.skipEmpty,
    codecs: options.codecs,
    now,
    merge: options.merge,
    label: options.label,
    ignore: options.ignore,
    resetOn: options.resetOn,
    maxBytes: options.maxBytes,
  }
}
