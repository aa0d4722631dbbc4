// Shows the app a past state. Meanwhile the driver observes nothing, and what would change it waits here.
import { fail } from '../base'
import { keysOf, kindOf } from '../delta'
import { INIT, runAction } from '../files'
import type { Driver, RootReducer } from '../store'
import { pollingReminders } from './queries'

/** What waits is done before the page goes, in time for whatever saves it. */
const LEAVING = ['beforeunload', 'pagehide']

export class Past {
  /** Present while the past is shown: the entry's id, who asked for it, and how many actions wait. */
  visit: { id: number; owner: object; held: number } | undefined
  private waiting: (() => void)[] = []

  constructor(
    private readonly driver: Driver,
    private readonly onChange: () => void,
  ) {}

  show(state: unknown, id: number, owner: object): void {
    const { driver } = this
    driver.settle()
    driver.hold((run, action) => {
      this.waiting.push(run)
      if (action && this.visit) this.visit.held++
      this.onChange()
    })
    this.visit = { id, owner, held: this.visit?.held ?? 0 }
    for (const type of LEAVING) globalThis.window?.addEventListener?.(type, this.resume, true)
    try {
      this.put(this.withSlices(state))
    } catch (error) {
      this.resume()
      throw error
    }
    this.onChange()
  }

  /** Returns to the present, and does all that waited, in order. */
  readonly resume = (): void => {
    const { driver } = this
    if (!this.visit) return
    for (const type of LEAVING) globalThis.window?.removeEventListener?.(type, this.resume, true)
    this.driver.guard(
      () => Object.is(driver.api.getState(), driver.state) || this.put(this.withSlices(driver.state)),
    )
    this.visit = undefined
    driver.hold()
    for (const run of this.waiting.splice(0)) this.driver.guard(run)
    for (const action of pollingReminders(driver.state)) driver.guard(() => driver.api.dispatch(action))
    this.onChange()
  }

  /** The root reducer as it is now, even if no action has come since a hot reload. */
  reducer(): RootReducer {
    return this.put(this.driver.api.getState())
  }

  /** A slice that was injected since is given its initial state, or the app's selectors for it would throw. */
  private withSlices(state: unknown): unknown {
    const hasMore = (other: unknown): boolean =>
      kindOf(other) === 'object' &&
      keysOf(other as object).some((key) => !((key as string) in (state as object)))
    if (kindOf(state) !== 'object' || !hasMore(this.driver.api.getState())) return state
    const reducer = this.reducer()
    let filled: unknown
    this.driver.guard(() => (filled = runAction(reducer, state, INIT)))
    return hasMore(filled) ? { ...(filled as object), ...(state as object) } : state
  }

  private put(state: unknown): RootReducer {
    this.driver.show(state)
    return (
      this.driver.reducer ??
      fail('this needs the root reducer to be wrapped: `reducer: withHistory(rootReducer)`.')
    )
  }
}
