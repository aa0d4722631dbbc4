// The list of entries, and the two ways back: a replay from some scope's opening, and a draft given up.
import type { Delta } from '../delta'
import { isGone, isRough, rough, type Snapshot, type StepRecord } from '../record'
import { openingOf, since, type Entry } from './entry'
import type { Effect, Player } from './player'
import { walk } from './remake'
import type { Scope } from './scope'

/** Changes to the state and the record that may yet be given up. Only the first call counts. */
export interface Draft {
  keep(): void
  discard(): void
}

/** For an entry whose change a later one has taken over. */
const PASSED_ON: Delta = { kind: 'chain', deltas: [] }

export class Ledger {
  /** Empty while no scope is open. */
  private list: Entry[] = []
  /** The present after the last entry. What has changed since is unrecorded, and is entered in one piece. */
  private entered: unknown
  private readonly snapshots = new Set<Snapshot>()

  constructor(
    private readonly record: StepRecord,
    private readonly player: Player,
  ) {}

  get entries(): Entry[] {
    const { list, entered } = this
    const { present } = this.player
    if (list.length === 0 || entered === present) return list
    const delta = this.record.diff(entered, present)
    if (delta) this.append({ kind: 'unrecorded', delta })
    this.entered = present
    return list
  }

  enter(entry: Entry, after = this.player.present, before = this.player.present): Effect {
    const { entries, player } = this
    const opens = entry.kind === 'open'
    if (opens && !entry.scope!.closed) this.snapshots.add((entry.snapshot = this.record.snapshot()))
    const effect = player.play(entry, entries, before, after)
    if (opens || entries.length > 0) {
      this.append(entry)
      this.entered = player.present
    }
    return effect
  }

  /** Gives the last entry its true delta, so that it holds no state. */
  refine(): void {
    const last = this.list.at(-1)
    if (isRough(last?.delta)) last.delta = this.record.diff(last.delta.before, last.delta.after) ?? PASSED_ON
  }

  /**
   * Goes back to where the first of `entries` opened its scope, and plays those that are wanted. Steps keep
   * their ids, and those below `firstChanged` their saves. Returns where unrecorded changes met what was left out.
   */
  replay(entries: Entry[], isWanted: (entry: Entry) => boolean, firstChanged = Infinity): unknown[][] {
    const { record, player } = this
    const { tree, saves } = record
    const [{ scope, place, snapshot }] = entries
    const end = { state: player.present }
    const { mark } = saves
    const saved = saves
      .points()
      .flatMap((point) => (point.step && !isGone(point.step) ? { point, id: point.step.id } : []))
    const conflicts: unknown[][] = []
    // By a step's old id: its new one, and that of the step which stands in its place, if only its parent.
    const made = new Map<number, number>()
    const places = new Map<number, number>()
    const placeOf = (id: number): number => places.get(id) ?? id
    // A change that was no step may be one now. Later moves to the step that it came after stop at it instead.
    const inserted = new Map<number, number>()
    const stopAt = (id: number): number => (inserted.has(id) ? stopAt(inserted.get(id)!) : id)

    const isPlayed = (entry: Entry): boolean => {
      if (entry.id) places.set(entry.id, tree.current.id)
      return isWanted(entry)
    }
    const play = (old: Entry, before: unknown, after: unknown): void => {
      const { id } = old
      const journey = old.journey && {
        ...old.journey,
        from: stopAt(placeOf(old.journey.from)),
        to: stopAt(placeOf(old.journey.to)),
      }
      const entry: Entry = {
        ...old,
        id: id && (made.get(id) ?? id),
        journey,
        joins: undefined,
        isReplayed: true,
      }
      if (entry.kind === 'unrecorded' && entry.delta) record.merge(before, after, player.present, conflicts)
      const parent = tree.current.id
      this.enter(entry, after, before)
      if (!id && entry.id) inserted.set(parent, entry.id)
      if (id && entry.id) made.set(id, entry.id)
      if (id) places.set(id, tree.current.id)
    }

    this.list = this.list.slice(0, openingOf(this.list, scope!))
    this.entered = Object.assign(player, place).present
    snapshot!.restore()
    const release = record.keepAll()
    try {
      walk(player.present, entries, isPlayed, play, end)
    } finally {
      release()
    }
    saves.mark = mark
    for (const { point, id } of saved) point.step = id < firstChanged ? tree.withId(placeOf(id)) : undefined
    return conflicts
  }

  draft(): Draft {
    this.refine()
    const { record, player, entries } = this
    const { length } = entries
    const { present, settled, underWay } = player
    const restoreSaves = record.saves.snapshot()
    let snapshot: Snapshot | undefined = record.snapshot()
    const keep = (): void => (snapshot = void snapshot?.release())
    const discard = (): void => {
      if (!snapshot) return
      snapshot.restore()
      restoreSaves()
      Object.assign(player, { present, settled, underWay })
      this.list = entries.slice(0, length)
      this.entered = length > 0 ? present : undefined
      keep()
      this.sweep()
    }
    return { keep, discard }
  }

  /** Lets go of all that no replay can need: what lies before the open scopes and those that overlapped them. */
  tidy(open: readonly Scope[]): void {
    const { entries } = this
    this.list = since(
      entries,
      ...open.flatMap((scope) => [scope, ...since(entries, scope)[0].place!.underWay]),
    )
    if (open.length === 0) this.entered = undefined
    this.sweep()
  }

  /** A drag's entries are dropped or gathered together, so the last can have the change of them all. */
  private append(entry: Entry): void {
    const last = this.list.at(-1)
    if (isRough(last?.delta) && isRough(entry.delta) && entry.scope === last.scope) {
      entry.delta = rough(last.delta.before, entry.delta.after)
      last.delta = PASSED_ON
    }
    this.refine()
    this.list.push(entry)
  }

  private sweep(): void {
    const needed = this.list.flatMap(({ scope, snapshot }) => (snapshot && !scope!.closed ? snapshot : []))
    for (const snapshot of this.snapshots)
      if (!needed.includes(snapshot) && this.snapshots.delete(snapshot)) snapshot.release()
  }
}
