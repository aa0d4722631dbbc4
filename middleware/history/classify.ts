// What a stack's options, and an action's own `meta.history`, say about the action. The state has changed by
// the time they are asked, so one that throws must not cost the step.
import { isObject, matches, PREFIX, refuse, type Matcher, type PlainAction } from '../base'
import type { Renaming } from '../delta'
import type { Naming } from '../journal'
import type { StepRecord } from '../record'
import { isOfPersist } from '../store'
import type { Audience } from './announcer'
import type { Settings } from './settings'
import type { HistoryMeta } from './types'

/** With these, redux-remember and next-redux-wrapper load state. */
const LOADING = /^(@@REMEMBER_(REHYDRATED|PERSISTED)|__NEXT_REDUX_WRAPPER_HYDRATE__)$/

// Redux 4 allows any type, such as a member of a numeric enum.
export const isOurs = ({ type }: PlainAction): boolean => String(type).startsWith(PREFIX)

const metaOf = ({ meta }: PlainAction): HistoryMeta | undefined =>
  (meta as { history?: HistoryMeta } | undefined)?.history

/** What the action renames, if anything. */
export function renamingOf(action: PlainAction): Renaming | undefined {
  const rekey = metaOf(action)?.rekey
  if (rekey === undefined) return undefined
  const [from, to] = Array.isArray(rekey) && rekey.length === 2 ? rekey : []
  const isValid = from && typeof from === 'string' && (typeof to === 'string' || Number.isFinite(to))
  return isValid ? rekey : refuse('not a renaming', action.type)
}

export class Classifier implements Naming {
  /** The last type that was found to be the app's own. Most actions come in runs. */
  private ownType = ''

  constructor(
    private readonly settings: Settings,
    private readonly record: StepRecord,
    private readonly audience: Audience,
  ) {}

  ignores(action: PlainAction, state: unknown): boolean {
    return (
      (action.type !== this.ownType && this.isOfLibrary(action, state)) ||
      !!metaOf(action)?.ignore ||
      this.matches(this.settings.ignore, action)
    )
  }

  resets(action: PlainAction): boolean {
    return this.matches(this.settings.resetOn, action)
  }

  labelOf(action: PlainAction): string {
    const { label } = this.settings
    return String(metaOf(action)?.label ?? (label && this.audience.guard(() => label(action))) ?? action.type)
  }

  mergeKeyOf(action: PlainAction): unknown {
    const { merge } = this.settings
    const mergeKey = metaOf(action)?.mergeKey
    if (mergeKey !== undefined || !merge) return mergeKey
    // The options object serves as the one key that all actions share.
    return merge.by ? this.audience.guard(() => merge.by!(action)) : merge
  }

  canMerge(time: number): boolean {
    return this.record.canMerge(time, this.settings.merge?.idle, this.settings.merge?.max)
  }

  private isOfLibrary(action: PlainAction, state: unknown): boolean {
    const type = String(action.type)
    if (type.startsWith('@@router/')) return !this.tracksRouter(state)
    if (isOurs(action) || isOfPersist(action) || LOADING.test(type)) return true
    this.ownType = action.type
    return false
  }

  private matches(matcher: Matcher | undefined, action: PlainAction): boolean {
    try {
      return matcher !== undefined && !!matches(matcher, action)
    } catch (error) {
      this.audience.report(error)
      return false
    }
  }

  /** Every router's slice has one of these keys. */
  private tracksRouter(state: unknown): boolean {
    return this.settings.track.some(([key]) => {
      const slice = isObject(state) && state[key]
      return isObject(slice) && ('location' in slice || 'locationBeforeTransitions' in slice)
    })
  }
}
