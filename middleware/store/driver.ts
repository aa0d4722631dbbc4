// One store's dispatches. The driver follows each in and out, and on both occasions attributes whatever has
// changed to the action on top; that is all that re-entrant dispatch needs.
import { isObject, refuse, VERSION, type PlainAction } from '../base'
import {
  createFrame,
  origins,
  ownedBy,
  send,
  type Context,
  type Frame,
  type Origin,
  type RootReducer,
} from './frame'
import { Persisted, unstored } from './persisted'
import { createRestore, withRestore, type Passage } from './restore'
import type { Observer, Outcome, StoreApi, Tapped } from './types'

export const CONNECT = 'retrace/connect'
/** Under a symbol, where checks for serialisable actions do not look. */
export const REPLY = Symbol.for('redux-retrace/reply')

type Dispatch = StoreApi['dispatch']
type Holder = (run: () => void, action?: PlainAction) => void

export class Driver {
  readonly version = VERSION
  /** Called for every action, in order, while its dispatch is still under way. They must not dispatch. */
  readonly taps = new Set<(tapped: Tapped) => void>()
  clock: (() => number) | undefined
  /** An action has come by a second place in the chain. The first counts. */
  isLinkedTwice = false
  readonly origin: Origin | undefined

  private seen: unknown
  private asked: Context = { unrecorded: false, owners: [] }
  private next!: Dispatch
  private root: RootReducer | undefined
  private frame: Frame | undefined
  private depth = 0
  private holder: Holder | undefined
  private readonly claims = new Map<(action: PlainAction) => boolean, object>()
  private readonly persisted = new Persisted()

  constructor(
    readonly api: StoreApi,
    readonly observer?: Observer,
  ) {
    this.seen = api.getState()
    this.origin = origins.get(this.seen as object)
  }

  /** The state as last reported. While actions are held, that is the present, whatever the store shows. */
  get state(): unknown {
    return this.seen
  }

  get context(): Context {
    return this.asked
  }

  get isHolding(): boolean {
    return !!this.holder
  }

  /** The root reducer, once an action has gone through the wrapper. Calling it touches no store or storage. */
  get reducer(): RootReducer | undefined {
    return this.root && this.persisted.muted(this.root)
  }

  /** The wrapper as far as it is known, also before the first action. Only to tell one from another. */
  get rootReducer(): unknown {
    return this.root ?? this.origin?.reducer
  }

  /** Calls that reducer aside. */
  runAside(state: unknown, action: PlainAction): unknown {
    const root = this.root ?? this.origin?.reducer
    return root && this.persisted.muted(root)(state, action)
  }

  /** Takes a place in a chain of middleware. `handle` passes each action on with `forward`, or does not. */
  link(next: Dispatch, handle = this.forward): Dispatch {
    this.next = next
    return (action) => {
      // A thunk is for a later middleware, whose dispatches come back here.
      if (!isAction(action)) return next(action)
      if (next !== this.next && this.frame) {
        this.isLinkedTwice = true
        return next(action)
      }
      if (action.type === CONNECT)
        return void (action as { [REPLY]?: (driver: Driver) => void })[REPLY]?.(this)
      const context = this.claims.size > 0 ? this.claimed(action) : this.asked
      if (!this.holder) return handle(action, context)
      return this.handOver(action, context, handle)
    }
  }

  /** Passes an action on to the reducer, and reports what it does. */
  readonly forward = (action: PlainAction, context: Context, landed?: () => void): unknown => {
    this.enter()
    const outer = this.frame
    const frame = (this.frame = createFrame(action, context, this.seen, this.clock, landed))
    try {
      const result = send(frame, this.next)
      // Without the wrapper there is no telling, so take it that the action got there.
      if (!this.root && !landed) frame.reduced = true
      return result
    } catch (error) {
      const { seen: state } = this
      if (frame.reducer && !frame.reduced)
        this.tap({
          action: frame.action,
          before: state,
          after: state,
          duration: 0,
          outcomes: new Map(),
          error,
        })
      throw error
    } finally {
      try {
        this.settle()
      } finally {
        this.frame = outer
        if (outer) outer.root = this.seen
        this.leave()
      }
    }
  }

  /** Sets the state with one unrecorded action. `landed` is called once the reducer has taken it. */
  write(action: PlainAction, state: unknown, landed?: () => void, passage?: () => Passage): void {
    const before = this.seen
    let hasLanded = false
    const land = (): void => {
      hasLanded = true
      landed?.()
      this.guard(() => this.persisted.store(this.root!, before, state, this.seen))
    }
    this.unrecorded(() =>
      this.forward(
        withRestore(action, createRestore(before, state, passage, this.observer?.codecs)),
        this.asked,
        land,
      ),
    )
    if (!hasLanded) refuse('no withHistory', action.type)
  }

  /**
   * Until it is called with nothing, the store's state is not observed, and all that would change a state or
   * a record is handed to `holder`, to be run in order once the store is back at `state`.
   */
  hold(holder?: Holder): void {
    this.holder = holder
  }

  /** Puts exactly this state in the store. No reducer of the app's, tap or storage hears of it. */
  show(state: unknown): void {
    const root = this.api.getState()
    const restore = Object.assign(createRestore(root, state), { exact: true })
    const frame = createFrame(withRestore(unstored('retrace/show', root), restore), this.asked, root)
    this.guard(() => send(frame, this.next))
    this.root = frame.reducer
  }

  /** Learns from an action that came before the driver did. */
  recall({ action, before, after }: Pick<Tapped, 'action' | 'before' | 'after'>): void {
    if (action) this.persisted.learn(action, before, after)
  }

  /** Reports what has changed in the store. A subscriber may ask before its dispatch has returned. */
  settle(): void {
    if (this.holder) return
    const before = this.seen
    const after = this.api.getState()
    const top = this.frame?.reported ? undefined : this.frame
    if (Object.is(before, after) && !top?.reduced) return
    this.seen = after
    if (top) {
      top.reported = true
      this.root = top.reducer
      this.persisted.learn(top.action, before, after)
      if (top.reduced) top.landed?.()
    }
    if (this.taps.size > 0) this.reportToTaps(before, after, top)
    else this.observer?.see(before, after, top)
  }

  /** Runs `operation` on an up-to-date state, as one operation. */
  batch<Result>(operation: () => Result): Result {
    this.enter()
    try {
      return operation()
    } finally {
      this.leave()
    }
  }

  /** Like `batch`, for an operation that must wait while actions are held. */
  act(operation: () => void): void {
    const { asked } = this
    const run = (): void => this.batch(() => this.within(asked, operation))
    if (this.holder) this.holder(run)
    else run()
  }

  unrecorded<Result>(operation: () => Result): Result {
    return this.within({ ...this.asked, unrecorded: true }, operation)
  }

  within<Result>(context: Context, operation: () => Result): Result {
    const outer = this.asked
    this.asked = context
    try {
      return operation()
    } finally {
      this.asked = outer
    }
  }

  /** Gives `owner` the actions that match, though not what others dispatch in turn. Returns the way to end that. */
  claim(owner: object, matches: (action: PlainAction) => boolean): () => void {
    this.claims.set(matches, owner)
    return () => void this.claims.delete(matches)
  }

  now(): number {
    return this.observer ? this.observer.now() : Date.now()
  }

  /** Calls code whose failure must harm nothing. */
  guard(call: () => void): void {
    try {
      call()
    } catch (error) {
      if (this.observer) this.observer.report(error)
      else console.error(error)
    }
  }

  private handOver(action: PlainAction, context: Context, handle: Driver['forward']): PlainAction {
    this.holder!(() => this.within(context, () => handle(action, context)), action)
    return action
  }

  private reportToTaps(before: unknown, after: unknown, frame: Frame | undefined): void {
    const outcomes = new Map<string, Outcome>()
    const diffs = frame && (frame.diffs = [])
    this.observer?.see(before, after, frame, outcomes)
    const parts = [{ action: frame?.action, before }, ...(frame?.rest ?? [])]
    const duration = frame?.duration ?? 0
    parts.forEach((part, at) =>
      this.tap({
        ...part,
        after: at + 1 < parts.length ? parts[at + 1].before : after,
        duration,
        outcomes,
        diffs,
      }),
    )
  }

  private claimed(action: PlainAction): Context {
    return [...this.claims].reduce(
      (context, [matches, owner]) => (matches(action) ? ownedBy(context, owner) : context),
      this.asked,
    )
  }

  private tap(tapped: Tapped): void {
    for (const tap of this.taps) this.guard(() => tap(tapped))
  }

  private enter(): void {
    this.settle()
    this.depth++
  }

  private leave(): void {
    try {
      if (this.depth === 1) this.observer?.idle()
    } finally {
      this.depth--
    }
  }
}

const isAction = (value: unknown): value is PlainAction => isObject(value) && value.type !== undefined
