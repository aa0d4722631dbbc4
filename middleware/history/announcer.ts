// Tells the app what happened: events, signals and subscribers. Each waits until the outermost operation is over,
// so that it sees a finished state and hears of a net change once.
import { isPromise, statusChanged, type Flags } from '../base'
import type { Driver } from '../store'
import { AT_REST } from './statusReducer'
import type { EventDetails, HistoryStatus } from './types'

const FLAGS = ['canUndo', 'canRedo', 'dirty'] as const

type EventType = keyof EventDetails

/** What is announced of a stack. */
export interface Subject {
  readonly name: string
  readonly removed: boolean
  /** Changes whenever its steps or its position do. */
  readonly version: number
  now(): number
  flags(): Flags
  status(): HistoryStatus
  /** Starts a move that was waiting, if one can go now. */
  startWaiting(): boolean
}

/** One store's news, in order. */
export class Announcer {
  /** Called after any change to any stack. */
  readonly watchers = new Set<() => void>()
  private events: { audience: Audience; type: EventType; details: object }[] = []
  private readonly touched: Audience[] = []

  constructor(readonly driver: Driver) {}

  queue(audience: Audience, event?: { type: EventType; details: object }): void {
    if (event) this.events.push({ audience, ...event })
    else this.touched.push(audience)
  }

  /** Returns the way to take back what is posted for an audience from now on. */
  retractable(audience: Audience): () => void {
    const posted = this.events.length
    return () =>
      void (this.events = this.events.filter((event, at) => at < posted || event.audience !== audience))
  }

  flush(): void {
    const { touched } = this
    while (this.events.length > 0 || touched.length > 0) {
      if (this.events.length > 0) this.emitAll()
      // Waiting moves go first, so that `busy` does not flicker between them.
      else if (!touched[0].subject.startWaiting()) touched.shift()!.announce()
    }
  }

  private emitAll(): void {
    for (const { audience, type, details } of this.events.splice(0)) {
      if (type === 'step') audience.emit(type, details)
      else this.driver.unrecorded(() => audience.emit(type, details))
    }
  }
}

/** Those who listen to one stack, and what they were last told. */
export class Audience {
  private readonly listeners = new Set<(status: HistoryStatus) => void>()
  private readonly handlers = new Map<EventType, Set<(event: never) => void>>()
  private readonly told: { flags: Flags; status?: HistoryStatus; version: number } = {
    flags: AT_REST,
    version: 0,
  }
  /** There are changes to announce, and whether they came from a move. */
  private touched: false | 'edit' | 'move' = false

  constructor(
    readonly subject: Subject,
    private readonly announcer: Announcer,
  ) {}

  get hasSignalled(): boolean {
    return this.told.flags !== AT_REST
  }

  subscribe(listener: (status: HistoryStatus) => void): () => void {
    const { subject } = this
    // Nothing is worked out for listeners while there are none.
    if (this.listeners.size === 0)
      Object.assign(this.told, { status: subject.status(), version: subject.version })
    return add(this.listeners, listener)
  }

  on(type: EventType, handler: (event: never) => void): () => void {
    if (!this.handlers.has(type)) this.handlers.set(type, new Set())
    return add(this.handlers.get(type)!, handler)
  }

  hears(type: EventType): boolean {
    return this.handlers.size > 0 && !!this.handlers.get(type)?.size
  }

  touch(by: 'edit' | 'move' = 'edit'): void {
    if (!this.touched) this.announcer.queue(this)
    if (this.touched !== 'move') this.touched = by
  }

  post<Type extends EventType>(type: Type, details: EventDetails[Type]): void {
    this.announcer.queue(this, { type, details })
  }

  retractable(): () => void {
    return this.announcer.retractable(this)
  }

  emit(type: EventType, details: object): void {
    const event = { ...details, stack: this.subject.name, time: this.subject.now() }
    const onError = (error: unknown): void => (type === 'error' ? console.error(error) : this.report(error))
    for (const handler of [...(this.handlers.get(type) ?? [])]) {
      try {
        const result: unknown = handler(event as never)
        if (isPromise(result)) result.then(undefined, onError)
      } catch (error) {
        onError(error)
      }
    }
  }

  report(error: unknown): void {
    if (this.hears('error')) this.emit('error', { error })
    else console.error(error)
  }

  /** Calls code that is not ours, whose failure must harm nothing. */
  guard<Result>(call: () => Result): Result | undefined {
    try {
      return call()
    } catch (error) {
      this.report(error)
    }
  }

  announce(): void {
    const moved = this.touched === 'move'
    this.touched = false
    if (moved) this.announcer.driver.unrecorded(() => this.tell())
    else this.tell()
  }

  private tell(): void {
    const { told, subject } = this
    const { watchers } = this.announcer
    const flags = subject.flags()
    const { canUndo, canRedo, dirty } = told.flags
    if (canUndo !== flags.canUndo || canRedo !== flags.canRedo || dirty !== flags.dirty) this.signal(flags)
    if (this.listeners.size > 0) this.tellListeners()
    if (watchers.size > 0) for (const watcher of [...watchers]) this.guard(watcher)
  }

  private signal(flags: Flags): void {
    const { told, subject } = this
    if (subject.removed) return
    const changed = FLAGS.filter((name) => flags[name] !== told.flags[name])
    told.flags = flags
    this.guard(() =>
      this.announcer.driver.api.dispatch(statusChanged({ stack: subject.name, ...flags, changed })),
    )
  }

  private tellListeners(): void {
    const { told, subject, listeners } = this
    if (told.status === subject.status() && told.version === subject.version) return
    told.status = subject.status()
    told.version = subject.version
    for (const listener of [...listeners])
      if (listeners.has(listener)) this.guard(() => listener(subject.status()))
  }
}

/** Each subscription is its own, even if the function is the same. */
function add<Argument>(
  set: Set<(argument: Argument) => void>,
  callback: (argument: Argument) => void,
): () => void {
  const subscription = (argument: Argument): void => callback(argument)
  set.add(subscription)
  return () => void set.delete(subscription)
}
