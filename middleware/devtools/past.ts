// Shows the app a past state. Meanwhile the core observes nothing, and what would change it waits here.
import { fail } from '../base'
import { keysOf, kindOf } from '../delta'
import { INIT, runAction } from '../files'
import { createRestore, running, withRestore, type Core, type Frame, type RootReducer } from '../store'

/** What waits is done before the page goes, in time for whatever saves it. */
const LEAVING = ['beforeunload', 'pagehide']

export class Past {
  /** Present while the past is shown: the entry's id, who asked for it, and how many actions wait. */
  visit: { id: number; owner: object; held: number } | undefined
  private waiting: (() => void)[] = []

  constructor(
    private readonly core: Core,
    private readonly onChange: () => void,
  ) {}

  show(state: unknown, id: number, owner: object): void {
    const { core } = this
    core.settle()
    this.visit = { id, owner, held: this.visit?.held ?? 0 }
    core.hold = (run, action) => {
      this.waiting.push(run)
      if (action && this.visit) this.visit.held++
      this.onChange()
    }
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
    const { core } = this
    if (!this.visit) return
    for (const type of LEAVING) globalThis.window?.removeEventListener?.(type, this.resume, true)
    this.guard(() => Object.is(core.api.getState(), core.state) || this.put(this.withSlices(core.state)))
    this.visit = core.hold = undefined
    for (const run of this.waiting.splice(0)) this.guard(run)
    this.onChange()
  }

  /** The root reducer as it is now, even if no action has come since a hot reload. */
  reducer(): RootReducer {
    return this.put(this.core.api.getState())
  }

  /** A slice that was injected since is given its initial state, or the app's selectors for it would throw. */
  private withSlices(state: unknown): unknown {
    const hasMore = (other: unknown): boolean =>
      kindOf(other) === 'object' &&
      keysOf(other as object).some((key) => !((key as string) in (state as object)))
    if (kindOf(state) !== 'object' || !hasMore(this.core.api.getState())) return state
    const reducer = this.reducer()
    let filled: unknown
    this.guard(() => (filled = runAction(reducer, state, INIT)))
    return hasMore(filled) ? { ...(filled as object), ...(state as object) } : state
  }

  /** Sets the state behind the core's back, in a frame of its own, through which the wrapper reports. */
  private put(state: unknown): RootReducer {
    const { core } = this
    const root = core.api.getState()
    const action = withRestore(
      { type: 'retrace/show' },
      Object.assign(createRestore(root, state), { exact: true }),
    )
    const frame: Frame = {
      action,
      context: core.context,
      root,
      landed: undefined,
      clock: undefined,
      settled: false,
      reducer: undefined,
      input: undefined,
      reduced: false,
      duration: 0,
    }
    const outer = running.frame
    running.frame = frame
    this.guard(() => core.next(action))
    running.frame = outer
    return (
      frame.reducer ?? fail('this needs the root reducer to be wrapped: `reducer: withHistory(rootReducer)`.')
    )
  }

  /** Whoever dispatched is long gone, so a failure goes where the app's other late failures go. */
  private guard(run: () => void): void {
    this.core.announcer.guard(this.core.stack('main'), run)
  }
}
