// What a stack's options, and an action's own `meta.history`, say about the action. The state has changed by
// the time they are asked, so one that throws must not cost the step.
import { matches, type Matcher, type PlainAction } from '../base'
import { PREFIX } from './actions'
import type { Core } from './core'
import type { Stack } from './stack'
import type { HistoryMeta } from './types'

const PERSIST = /^persist\/(PERSIST|REHYDRATE|REGISTER|FLUSH|PAUSE|PURGE)$/

// Redux 4 allows any type, such as a member of a numeric enum.
export const isOurs = ({ type }: PlainAction): boolean => String(type).startsWith(PREFIX)

export const isOfPersist = ({ type }: PlainAction): boolean => String(type)[0] === 'p' && PERSIST.test(type)

export const isIgnored = (core: Core, stack: Stack, action: PlainAction): boolean =>
  isOurs(action) ||
  !!metaOf(action)?.ignore ||
  isOfPersist(action) ||
  safelyMatches(core, stack, stack.settings.ignore, action)

export const resets = (core: Core, stack: Stack, action: PlainAction): boolean =>
  safelyMatches(core, stack, stack.settings.resetOn, action)

const metaOf = ({ meta }: PlainAction): HistoryMeta | undefined =>
  (meta as { history?: HistoryMeta } | undefined)?.history

function safelyMatches(core: Core, stack: Stack, matcher: Matcher | undefined, action: PlainAction): boolean {
  return matcher !== undefined && !!core.announcer.guard(stack, () => matches(matcher, action))
}

export function labelOf(core: Core, stack: Stack, action: PlainAction): string {
  const { label } = stack.settings
  return String(
    metaOf(action)?.label ?? (label && core.announcer.guard(stack, () => label(action))) ?? action.type,
  )
}

export function mergeKeyOf(core: Core, stack: Stack, action: PlainAction): unknown {
  const { merge } = stack.settings
  const mergeKey = metaOf(action)?.mergeKey
  if (mergeKey !== undefined || !merge) return mergeKey
  // The options object serves as the one key that all actions share.
  return merge.by ? core.announcer.guard(stack, () => merge.by!(action)) : merge
}
