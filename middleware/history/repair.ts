// The whole state that a move restores: its followed paths, and what the stack's `repair` makes of it.
import { isObject, isPromise, refuse } from '../base'
import { changedPaths } from '../delta'
import { firstOf, lastOf, type Leg, type Repair, type Route } from '../record'
import type { Plan } from './rewrite'
import type { Stack } from './stack'

/** The values that a move along this route gives the followed paths. */
export function followedAfter({ undone, redone }: Route<Leg>): unknown {
  if (redone.length > 0) return lastOf(redone.at(-1)!).extras?.follow?.after
  return undone.length > 0 ? firstOf(undone.at(-1)!).extras?.follow?.before : undefined
}

/** For one move, rollback or `takeBack`. */
export class Repairer {
  /** The last whole state that was accepted. */
  state: unknown
  /** Whether `repair` has been asked at all. */
  isAsked = false
  private hasFailed = false

  constructor(
    private readonly stack: Stack,
    private readonly report = (error: unknown): void => stack.audience.report(error),
  ) {
    this.state = stack.driver.state
  }

  /** What the record calls during a move, if the stack has a `repair`. */
  get forMove(): Repair | undefined {
    return this.stack.settings.repair && ((tracked, route) => this.check(tracked, followedAfter(route)))
  }

  /** `undefined` if the state is refused. */
  check(tracked: unknown, followed: unknown): { tracked: unknown } | undefined {
    const { stack } = this
    this.isAsked = true
    try {
      const given = stack.stateWith(tracked, followed)
      const state = stack.settings.repair!(given)
      if (state === false) return undefined
      if (typeof state !== typeof given || isPromise(state) || isObject(given) !== isObject(state))
        refuse('not repaired', state)
      const repaired = stack.lens.differs(given, state) ? stack.lens.pick(state) : tracked
      this.state = state
      return { tracked: repaired }
    } catch (error) {
      // A jump asks about each of its steps.
      if (!this.hasFailed) this.report(error)
      this.hasFailed = true
    }
  }
}

/** What a rollback restores, given the tracked state before it, once the journal has taken it. */
export function repairRollback(stack: Stack, before: unknown, plan: Plan): Plan {
  const { journal, record } = stack
  const repairer = new Repairer(stack)
  const repaired = repairer.check(journal.present, plan.followed)
  const refused = repaired ? [] : changedPaths(record.diff(before, journal.present))
  // What it mends, or keeps from being rolled back, is unrecorded from then on.
  journal.drift(repaired ? repaired.tracked : before)
  return { ...plan, followed: undefined, around: repairer.state, conflicts: [...plan.conflicts, ...refused] }
}
