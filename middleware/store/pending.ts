// The tracked state as it would be without the open transactions. The record is kept on that state, so nothing
// that a transaction did shows in it until the transaction commits.
import type { Work } from './work'

export interface Transaction {
  label: string | undefined
  /** The name of its stack. */
  stack: string
  parent: Transaction | undefined
  /** Opened by `checkpoint()` inside its parent, it takes in whatever the parent is given. */
  adopts: boolean
  since: number
  works: Work[]
  follow: unknown
  /** Its function has returned a promise. */
  async: boolean
  closed: boolean
  cancelled: boolean
}

/** Makes a change again, on another tracked state. */
export type Change = (tracked: unknown) => unknown

export class Pending {
  open: Transaction[] = []
  /** Meaningful only while one is open. */
  without: unknown
  // While several are open, any may end first. The state without that one is found by replaying the others.
  private start: unknown
  private log: { owner: Transaction | undefined; change: Change }[] = []

  add(transaction: Transaction, present: unknown): void {
    if (this.open.length === 0) this.without = present
    if (this.open.length === 1) {
      this.start = this.without
      this.log = [{ owner: this.open[0], change: () => present }]
    }
    this.open.push(transaction)
  }

  /** Takes note of a change to the actual state. */
  note(owner: Transaction | undefined, change: Change): void {
    if (this.open.length > 1) this.log.push({ owner, change })
  }

  /** Hands a transaction's changes to its parent, or makes them part of `without`. */
  keep(transaction: Transaction, present: unknown): void {
    for (const entry of this.log) if (entry.owner === transaction) entry.owner = transaction.parent
    if (!transaction.parent) this.without = this.open.length > 1 ? this.replay((owner) => !owner) : present
    this.remove(transaction)
  }

  /** What the actual state becomes if a transaction is rolled back. */
  discard(transaction: Transaction): unknown {
    transaction.cancelled = true
    this.log = this.log.filter(({ owner }) => owner !== transaction)
    const present = this.open.length > 1 ? this.replay(() => true) : this.without
    this.remove(transaction)
    return present
  }

  /** Makes all that has been done so far permanent. */
  restart(present: unknown): void {
    for (const transaction of this.open) transaction.works = []
    this.start = this.without = present
    this.log = []
  }

  private replay(includes: (owner: Transaction | undefined) => boolean): unknown {
    return this.log.reduce(
      (tracked, { owner, change }) => (includes(owner) ? change(tracked) : tracked),
      this.start,
    )
  }

  private remove(transaction: Transaction): void {
    transaction.closed = true
    this.open = this.open.filter((other) => other !== transaction)
    for (const other of this.open) if (other.parent === transaction) other.parent = transaction.parent
    if (this.open.length > 1) return
    this.start = undefined
    this.log = []
  }
}
