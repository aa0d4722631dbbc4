// The tracked state as it would be without the open transactions. The record is kept on that state, so nothing
// that a transaction did shows in it until the transaction commits.
import type { Marks } from './marks'
import type { Work } from './work'

export interface Transaction {
  label: string | undefined
  /** The name of its stack. */
  stack: string
  parent?: Transaction
  /** Opened by `checkpoint()` inside its parent, it takes in whatever the parent is given. */
  adopts: boolean
  /** When it began, or its outermost parent did. */
  since: number
  /** The last step's id at that time. */
  lastId: number
  works: Work[]
  /** The followed paths when it began, and after its last action. */
  follow?: unknown
  followAfter?: unknown
  /** Its function has returned a promise. */
  async?: boolean
  closed?: boolean
  /** It has been rolled back, or will be when it ends, since a checkpoint around it was cancelled. */
  cancelled?: boolean
}

/** Makes a change again, on another tracked state. */
export type Change = (tracked: unknown) => unknown

interface Entry {
  change: Change
  /** When the work that made it began; 0 for an unrecorded change. */
  since: number
  owner: Transaction | undefined
}

/** The tracked state with only some of the logged changes. */
export type Replay = (includes: (entry: Entry) => boolean) => unknown

export class Pending {
  open: Transaction[] = []
  /** Meaningful only while one is open. */
  without: unknown
  // With several open, or a checkpoint on top of one, any may end first. The state without that one is found by
  // replaying the others.
  private log: { start: unknown; entries: Entry[] } | undefined

  constructor(private readonly marks: Marks) {}

  add(transaction: Transaction, present: unknown): void {
    if (this.open.length === 0) this.without = present
    this.startLog(present)
    this.open.push(transaction)
  }

  startLog(present: unknown): void {
    const [owner] = this.open
    if (owner)
      this.log ??= { start: this.without, entries: [{ owner, since: owner.since, change: () => present }] }
  }

  /** Takes note of a change to the actual state. */
  note(change: Change, since = 0, owner?: Transaction): void {
    if (this.open.length < 2 && this.marks.open.length === 0) this.log = undefined
    this.log?.entries.push({ change, since, owner })
  }

  /** Replays the log as it is now, whatever becomes of it later. */
  replayer(): Replay | undefined {
    if (!this.log) return undefined
    const { start } = this.log
    const entries = [...this.log.entries]
    return (includes) =>
      entries.reduce((tracked, entry) => (includes(entry) ? entry.change(tracked) : tracked), start)
  }

  /** Hands a transaction's changes to its parent, or makes them part of `without`. */
  keep(transaction: Transaction, present: unknown): void {
    const { parent } = transaction
    this.editLog((entries) =>
      entries.map((entry) => (entry.owner === transaction ? { ...entry, owner: parent } : entry)),
    )
    if (!parent) this.without = this.open.length > 1 ? this.replayer()!(({ owner }) => !owner) : present
    this.remove(transaction)
  }

  /** What the actual state becomes if a transaction is rolled back. */
  discard(transaction: Transaction): unknown {
    transaction.cancelled = true
    this.editLog((entries) => entries.filter(({ owner }) => owner !== transaction))
    const present = this.open.length > 1 ? this.replayer()!(() => true) : this.without
    this.remove(transaction)
    return present
  }

  /** What the actual state becomes without the work begun after `since`, given what `without` becomes. */
  rewind(since: number, without: unknown): unknown {
    if (this.open.every((transaction) => transaction.since > since)) return this.restart(without)
    this.editLog((entries) => entries.filter((entry) => entry.since < since))
    return this.replayer()!(() => true)
  }

  /** Goes on from a state in which the open transactions have no part. */
  restart(present: unknown): unknown {
    if (this.log) this.log = { start: present, entries: [] }
    if (this.open.length > 0) this.without = present
    return present
  }

  private editLog(edit: (entries: Entry[]) => Entry[]): void {
    if (this.log) this.log.entries = edit(this.log.entries)
  }

  private remove(transaction: Transaction): void {
    transaction.closed = true
    this.open = this.open.filter((other) => other !== transaction)
    for (const other of this.open) if (other.parent === transaction) other.parent = transaction.parent
    if (this.open.length === 0) this.log = this.without = undefined
  }
}
