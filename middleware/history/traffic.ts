// What is under way on a stack, and the moves that wait for it.
import { undo, type PlainAction } from '../base'
import { gathererOf, isCancelled, nearestOpen, type Journal, type Scope } from '../journal'
import { isAtOrBeyond, routeBetween, type Step, type StepRecord } from '../record'

/** Work that may end later than it began: a move or a command. */
export interface Ticket {
  /** What it began in. */
  readonly scope: Scope | undefined
  /** Whether the record has been reset since, so that it is not to be recorded. */
  isStale(): boolean
}

/** A move that has been asked for. */
export interface Request {
  action: PlainAction
  readonly ticket: Ticket
  /** The last step's id at that time. */
  readonly lastId: number
  /** Where it sets out from and leads to, if it went now. */
  ends(): [from: Step, to: Step]
  start(): void
}

export class Traffic {
  /** Settles when the commands of the last move or rollback have all been called. */
  lastCalls: Promise<void> | undefined
  private waiting: Request[] = []
  /** The commands' promises and the moves that are pending, each by the scope that it is part of. */
  private readonly pending = new Set<{ scope: Scope | undefined; isAsync: boolean }>()
  private resets = 0

  constructor(
    private readonly journal: Journal,
    private readonly record: StepRecord,
  ) {}

  get isBusy(): boolean {
    for (const { isAsync } of this.pending) if (isAsync) return true
    return this.journal.open.some((scope) => scope.async)
  }

  /** A move, a command or a transaction is under way. */
  get isWorking(): boolean {
    return this.pending.size > 0 || this.journal.transactions.length > 0
  }

  /** Something other than background work is, so that no move can go. */
  get isBlocked(): boolean {
    const isInFront = (scope: Scope | undefined): boolean => !gathererOf(nearestOpen(scope))?.background
    return (
      this.isWorking &&
      [...this.journal.transactions, ...Array.from(this.pending, ({ scope }) => scope)].some(isInFront)
    )
  }

  get waitingMoves(): number {
    return this.waiting.filter(({ ticket }) => !isCancelled(ticket.scope)).length
  }

  ticket(scope: Scope | undefined): Ticket {
    const { resets } = this
    return { scope, isStale: () => resets !== this.resets }
  }

  /** Notes that something is pending, until the function that it returns is called. */
  occupy(isAsync: boolean, scope?: Scope): () => void {
    const occupant = { scope, isAsync }
    this.pending.add(occupant)
    return () => void this.pending.delete(occupant)
  }

  /** Starts a move, or has it wait its turn. One that crosses only steps made since the others were asked for passes them. */
  request(request: Request): void {
    const last = this.waiting.at(-1)
    const isLater = (step: Step): boolean => step.id > last!.lastId
    const passes = (): boolean => {
      const { undone, redone } = routeBetween(...request.ends())
      return undone.length + redone.length > 0 && undone.every(isLater) && redone.every(isLater)
    }
    if (this.isFree(request) && (!last || passes())) request.start()
    else this.waiting.push(request)
  }

  /** The way to start the first waiting move, if it can go now. */
  takeNext(): (() => void) | undefined {
    const { waiting } = this
    while (waiting.length > 0 && isCancelled(waiting[0].ticket.scope)) waiting.shift()
    try {
      if (waiting.length === 0 || !this.isFree(waiting[0])) return undefined
    } catch {
      // Its destination has gone, which starting it will report.
    }
    return waiting.shift()!.start
  }

  /** A transaction that has changed something is about to be rolled back, which is what an undo may be waiting to do. */
  countRollback(scope: Scope): void {
    const { journal, record } = this
    const own = journal.stepOf(scope)
    const hidden = journal.transactions.filter((other) => !other.background && journal.hasChanged(other))
    /** How many steps the undos cross before they come to it. */
    let ahead = own ? hidden.length : hidden.length - 1 - hidden.indexOf(scope)
    const undos = this.waiting.filter(
      ({ action, ticket }) => undo.match(action) && !isCancelled(ticket.scope),
    )
    if (own && undos.length > 0) ahead += undos[0].ends()[0].depth - own.depth
    for (const request of undos) {
      const { payload } = request.action as ReturnType<typeof undo>
      const { within, steps = within === undefined ? 1 : Infinity } = payload ?? {}
      if (ahead >= steps) {
        ahead -= steps
        continue
      }
      const next = own?.parent ?? record.tree.current
      const goesOn = within === undefined || Math.abs(scope.last!.time - next.time) <= within
      request.action = { ...request.action, payload: { ...payload, steps: goesOn ? steps - 1 : ahead } }
      return
    }
  }

  reset(): void {
    this.resets++
    this.waiting = []
  }

  private isFree(request: Request): boolean {
    if (!this.isWorking) return true
    if (this.isBlocked) return false
    const [, to] = request.ends()
    return this.journal.transactions.every((scope) => {
      const step = this.journal.stepOf(scope)
      return !step || isAtOrBeyond(to, step)
    })
  }
}
