// One store's end of the middleware. It follows each dispatch in and out, and on both occasions attributes
// whatever has changed to the action on top; that is all that re-entrant dispatch needs.
import { refuse, type PlainAction } from '../base'
import { MAIN } from './actions'
import { Announcer } from './announcer'
import { running, type Context, type Frame, type RootReducer } from './frame'
import { affects, bookkeepingIn, claimsOf } from './layout'
import { observe, type Outcome } from './observe'
import type { Settings } from './options'
import type { Transaction } from './pending'
import type { Stack } from './stack'

export interface StoreApi {
  dispatch(action: unknown): unknown
  getState(): unknown
}

/** One action that reached the reducer, or a change that none made (`replaceReducer`). */
export interface Tapped {
  action: PlainAction | undefined
  before: unknown
  after: unknown
  /** The reducer's time by `core.clock`. */
  duration: number
  /** By stack. One that is missing had no part in the change. */
  outcomes: Map<string, Outcome>
}

export class Core {
  readonly stacks = new Map<string, Stack>()
  readonly announcer = new Announcer(this)
  /** The state as last observed. While `hold` is set, that is the present, whatever the store shows. */
  state: unknown
  context: Context = { unrecorded: false, transactions: [] }
  /** The next action of this type belongs to this transaction, though what others dispatch in turn does not. */
  claim: { type: unknown; transaction: Transaction } | undefined

  // For the other entries.
  /** The wrapped root reducer, once an action has gone through it. */
  reducer: RootReducer | undefined
  /** Called after any change to any stack. */
  readonly watchers = new Set<() => void>()
  /** Called for every action, in order, while its dispatch is still under way. They must not dispatch. */
  readonly taps = new Set<(tapped: Tapped) => void>()
  clock: (() => number) | undefined
  /**
   * While set, the store's state is not observed, and all that would change a state or a record is handed to it
   * instead, to be run in order once it is unset and the store is back at `state`.
   */
  hold: ((run: () => void, action?: PlainAction) => void) | undefined

  private frame: Frame | undefined
  private depth = 0

  constructor(
    readonly api: StoreApi,
    readonly next: (action: unknown) => unknown,
  ) {
    this.state = api.getState()
  }

  get settings(): Settings[] {
    return Array.from(this.stacks.values(), (stack) => stack.settings)
  }

  stack(name: string): Stack {
    return this.stacks.get(name) ?? refuse('no such stack', name, this.stacks)
  }

  /** Shares the paths out among the stacks. What a stack gains or loses by that is an unrecorded change. */
  layOut(changed?: Settings, state = this.state, latest = state): void {
    const all = this.settings
    const bookkeeping = bookkeepingIn(latest)
    for (const stack of this.stacks.values()) {
      if (changed && !affects(changed, stack.settings)) continue
      if (stack.claim(claimsOf(stack.settings, all, bookkeeping))) stack.drift(stack.lens.pick(state))
    }
  }

  /** Passes an action on to the reducer, and records what it does. */
  forward(action: PlainAction, context: Context, landed?: () => void): unknown {
    this.enter()
    const outer = this.frame
    const outerInAnyStore = running.frame
    const frame: Frame = {
      action,
      context,
      root: this.state,
      landed,
      clock: this.clock,
      settled: false,
      reducer: undefined,
      input: undefined,
      reduced: false,
      duration: 0,
    }
    this.frame = running.frame = frame
    try {
      const result = this.next(action)
      // Without the wrapper there is no telling, so take it that the action got there.
      if (!this.reducer && !landed) frame.reduced = true
      return result
    } finally {
      try {
        this.settle()
      } finally {
        this.frame = outer
        running.frame = outerInAnyStore
        if (outer) outer.root = this.state
        this.leave()
      }
    }
  }

  /** Brings the records up to date with the store. A subscriber may ask before its dispatch has returned. */
  settle(): void {
    if (this.hold) return
    const before = this.state
    const after = this.api.getState()
    const top = this.frame?.settled ? undefined : this.frame
    if (Object.is(before, after) && !top?.reduced) return
    this.state = after
    if (top) {
      top.settled = true
      this.reducer = top.reducer
      if (top.reduced) top.landed?.()
    }
    const outcomes = this.taps.size > 0 ? new Map<string, Outcome>() : undefined
    observe(this, before, after, top, outcomes)
    if (!outcomes) return
    const tapped = { action: top?.action, before, after, duration: top?.duration ?? 0, outcomes }
    for (const tap of this.taps) this.announcer.guard(this.stack(MAIN), () => tap(tapped))
  }

  /** Runs `operation` on up-to-date records, and announces its net effect afterwards. */
  batch<Result>(operation: () => Result): Result {
    this.enter()
    try {
      return operation()
    } finally {
      this.leave()
    }
  }

  /** Like `batch`, for an operation that must wait while `hold` is set. */
  act(stack: Stack, operation: () => void): void {
    const { context } = this
    const run = (): void =>
      this.batch(() => {
        this.announcer.touch(stack)
        this.within(context, operation)
      })
    if (this.hold) this.hold(run)
    else run()
  }

  within<Result>(context: Context, operation: () => Result): Result {
    const outer = this.context
    this.context = context
    try {
      return operation()
    } finally {
      this.context = outer
    }
  }

  unrecorded<Result>(operation: () => Result): Result {
    return this.within({ unrecorded: true, transactions: this.context.transactions }, operation)
  }

  private enter(): void {
    this.settle()
    this.depth++
  }

  private leave(): void {
    try {
      if (this.depth === 1) this.announcer.flush()
    } finally {
      this.depth--
    }
  }
}
