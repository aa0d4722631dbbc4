// The books of a stack's open checkpoints: what was done since each opened, and the state without that.
import type { Snapshot, StepRecord } from '../record'
import type { Work } from './work'

export interface Mark {
  snapshot: Snapshot
  since: number
  /** Where its part of the log begins. */
  logged: number
  follow: unknown
  /** The tracked state at its opening, plus the unrecorded changes up to `seen`. */
  without: unknown
  seen: unknown
  conflicts: unknown[][]
  saveCount: number
  savedMark: StepRecord['saves']['mark']
}

export interface LoggedWork extends Work {
  /**
   * For async work: when it began, and how to record it again on a restored record. Work that began before a
   * checkpoint opened is no part of it, even if it ends inside.
   */
  late?: { since: number; again: (tracked: unknown, markSince: number) => unknown }
}

export class Marks {
  readonly open: Mark[] = []
  log: LoggedWork[] = []

  constructor(private readonly record: StepRecord) {}

  add(since: number, tracked: unknown, follow: unknown): Mark {
    const { saves } = this.record
    const mark: Mark = {
      snapshot: this.record.snapshot(),
      since,
      logged: this.log.length,
      follow,
      without: tracked,
      seen: tracked,
      conflicts: [],
      saveCount: saves.count,
      savedMark: saves.mark,
    }
    this.open.push(mark)
    return mark
  }

  /** Takes note of a recorded change. */
  note(before: unknown, after: unknown, work?: LoggedWork): void {
    for (const mark of this.open) {
      mark.without = this.record.merge(mark.seen, before, mark.without, mark.conflicts)
      mark.seen = after
    }
    if (work && this.open.length > 0) this.log.push(work)
  }

  /** The work logged since a checkpoint opened: its own, and that which only ended inside it. */
  workOf(mark: Mark): { own: LoggedWork[]; foreign: LoggedWork[] } {
    const isForeign = ({ late }: LoggedWork): boolean => !!late && late.since < mark.since
    const logged = this.log.slice(mark.logged)
    return { own: logged.filter((work) => !isForeign(work)), foreign: logged.filter(isForeign) }
  }

  /** Puts the record back as it was when a checkpoint opened, and returns the tracked state that goes with it. */
  rewind(mark: Mark, tracked: unknown): unknown {
    const without = this.record.merge(mark.seen, tracked, mark.without, mark.conflicts)
    mark.snapshot.restore()
    this.record.trim()
    return this.workOf(mark).foreign.reduce((state, { late }) => late!.again(state, mark.since), without)
  }

  /** Closes a checkpoint, by default the outermost, and those inside it. The record stays as it is. */
  close(mark = this.open[0]): void {
    const index = this.open.indexOf(mark)
    if (index < 0) return
    for (const { snapshot } of this.open.splice(index)) snapshot.release()
    if (index === 0) this.log = []
  }
}
