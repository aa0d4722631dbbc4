import type { SavePoint } from '../record'

/** A checkpoint or a transaction: what the journal's entries belong to. */
export interface Scope {
  readonly kind: 'checkpoint' | 'transaction'
  /** The name of its stack. */
  readonly stack: string
  /** What it began in. While it is open, that is open too. */
  parent: Scope | undefined
  /** Its changes are to be one step: it is a transaction, or a checkpoint that is squashed or inside one. */
  gathers: boolean
  /** Its step goes on the record with its first change, not when it commits. */
  background: boolean
  label: string | undefined
  /** The followed paths when it began. */
  follow: unknown
  /** The saved mark then, and how many saves had begun. */
  saves?: { mark: SavePoint; count: number }
  /** Its last action's time, and the followed paths after that. */
  last?: { time: number; follow: unknown }
  /** Its function has returned a promise. */
  async?: boolean
  closed?: boolean
  /** It has been rolled back, or will be when it ends, since a checkpoint around it was cancelled. */
  cancelled?: boolean
}

export function isWithin(scope: Scope | undefined, outer: Scope): boolean {
  return scope === outer || (!!scope && isWithin(scope.parent, outer))
}

/** The scope whose step takes in what `scope` does: the outermost that gathers. */
export function gathererOf(scope: Scope | undefined): Scope | undefined {
  return scope && (gathererOf(scope.parent) ?? (scope.gathers ? scope : undefined))
}

/** Whether what `scope` does stays off the record for now. */
export const isHidden = (scope: Scope | undefined): boolean => gathererOf(scope)?.background === false

/** Whether work that began in `scope` has been taken back with it. */
export const isCancelled = (scope: Scope | undefined): boolean =>
  !!scope && (!!scope.cancelled || isCancelled(scope.parent))

export const nearestOpen = (scope: Scope | undefined): Scope | undefined =>
  scope?.closed ? nearestOpen(scope.parent) : scope
