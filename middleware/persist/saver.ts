// Once a store's history is restored: writes it to the storage, and takes in what other tabs have written there.
import { isPromise } from '../base'
import { diff, sameItems, type Codecs } from '../delta'
import { HistoryWriter, parseJson, readHistory, stepsBelow, type SavedHistory } from '../files'
import type { Core } from '../history'
import { savedStacks } from './export'
import { initialKeysOf } from './initial'
import { covers, NO_SAVES, Versions, type Version } from './lineage'
import type { Versioning } from './migrate'
import { putAll } from './paths'
import { withoutOldest } from './room'
import type { Slot } from './slot'
import { takeIn, theirsIn, type Theirs } from './takeIn'
import { migrated } from './upgrade'

/** The first two write before they wait for anything. */
export type Manner = 'leaving' | 'hurried' | 'locked' | 'unlocked'

export interface SaverOptions extends Versioning {
  codecs: Codecs
  unread(error: unknown): void
  unsaved(error: unknown): void
  saved(isFlawless: boolean): void
  /** Asks for a save after the usual delay. */
  changed(): void
}

/** What tells whether the store has changed. */
interface Fingerprint {
  records: unknown[]
  states: unknown[]
}

/** What a store knows of the storage. It outlasts `stop`, for the next `persistHistory` to carry on from. */
export class Standing {
  readonly versions: Versions
  /** The store as the storage has it, or is about to. Unset if the storage lacks something. */
  fingerprint: Fingerprint | undefined

  /** `stored` is the version that the storage was last known to hold. */
  constructor(public stored: Version) {
    this.versions = new Versions(stored)
  }
}

export function fingerprintOf({ driver, stacks }: Core): Fingerprint {
  driver.settle()
  return {
    records: [...stacks.values()].flatMap(({ name, record }) => [
      name,
      record.tree.version,
      record.saved?.id,
    ]),
    states: Array.from(stacks.values(), ({ journal }) => journal.settled),
  }
}

export class Saver {
  /** Once set, the store is left alone. */
  isStopped = false
  /** Called as the store takes in a change that the storage has already, before anything can answer it. */
  tookIn: (() => void) | undefined

  private readonly writer: HistoryWriter
  /** While the storage holds this, nothing is written. */
  private unreadable: { text: string; error: unknown } | undefined

  constructor(
    private readonly core: Core,
    readonly slot: Slot,
    readonly standing: Standing,
    private readonly options: SaverOptions,
  ) {
    this.writer = new HistoryWriter(options.codecs)
  }

  get isDue(): boolean {
    const [then, now] = [this.standing.fingerprint, fingerprintOf(this.core)]
    return !then || !sameItems(then.records, now.records) || !!diff(then.states, now.states)
  }

  /** Reads, takes in and writes. With a synchronous storage, all that is done before this returns. */
  async save(manner: Manner, mayWrite = true): Promise<void> {
    const { slot } = this
    const { text: known, clock, writing } = slot
    const isUrgent = (manner === 'leaving' || manner === 'hurried') && !this.unreadable
    try {
      // IndexedDB would hold the write back until the read is over, and by then the page may be gone.
      if (isUrgent && manner === 'leaving' && slot.isAsync && this.isDue) {
        this.write(manner)
        return await slot.writing
      }
      let text = slot.read()
      let hasOverwritten = false
      if (isPromise(text)) {
        // The read was asked for first, so it still gives what this writes over, and that is merged afterwards.
        if (isUrgent) this.write(manner)
        text = await text
        hasOverwritten = slot.clock !== clock
      }
      const isNews =
        text !== undefined && (text === this.unreadable?.text || (text !== known && text !== slot.text))
      const isCurrent = !writing && !hasOverwritten
      if (isNews) this.meet(text!, isCurrent, hasOverwritten)
      if (isCurrent) this.unreadable = undefined
      // Nothing can be taken in while the panel shows the past.
      if (mayWrite && (!isNews || isUrgent || !this.core.driver.isHolding)) this.write(manner)
    } catch (error) {
      this.options.unread(error)
    }
    await slot.writing
  }

  /** Takes in a text that is not this tab's. `isCurrent` tells whether the storage still has it. */
  meet(text: string, isCurrent = true, hasOverwritten = false): void {
    const { core, standing, slot } = this
    const theirs = this.open(text, hasOverwritten)
    const lineage = theirs.file.save ?? NO_SAVES
    const { clock } = slot
    const mustWait = core.driver.isHolding
    core.driver.act(() => {
      if (this.isStopped) return
      if (mustWait) this.options.changed()
      const wasDue = this.isDue
      if (!wasDue) this.tookIn = () => void (standing.fingerprint = fingerprintOf(core))
      let version: Version | undefined
      try {
        version = takeIn(core, theirs, standing.versions, this.options.codecs)
      } finally {
        this.tookIn = undefined
      }
      const isHeld = isCurrent && slot.clock === clock
      if (isHeld) slot.text = text
      if (isHeld && version) standing.stored = version
      if (isHeld ? !covers(lineage, standing.versions.lineage) : version) standing.fingerprint = undefined
    })
  }

  private open(text: string, hasOverwritten: boolean): Theirs {
    const { core, options } = this
    try {
      if (text === this.unreadable?.text) throw this.unreadable.error
      const file = readHistory(parseJson(text), options)
      return theirsIn(file, (stacks) => migrated(core, { ...file, stacks }, options).stacks, options.codecs)
    } catch (error) {
      this.unreadable = { text, error }
      if (hasOverwritten) {
        this.standing.fingerprint = undefined
        this.slot.write({ total: 0, text: () => text, saved() {}, failed: options.unsaved })
      }
      throw error
    }
  }

  private write(manner: Manner): void {
    const { core, slot, standing, options } = this
    if (this.isStopped || this.unreadable || !this.isDue) return
    const stacks = savedStacks(core)
    const fingerprint = (standing.fingerprint = fingerprintOf(core))
    const version = standing.versions.save(
      putAll(stacks, {}),
      stacks.map(({ name }) => name),
    )
    const head = {
      stateVersion: options.version,
      initialKeys: initialKeysOf(core, stacks),
      save: version.lineage,
    }
    // Such a save may land on others that it knows nothing of, and whoever finds it may not know its base.
    const { lineage, state } = standing.stored
    const base: Partial<SavedHistory> =
      slot.isAsync && manner !== 'locked'
        ? { base: lineage, sinceBase: diff(state, version.state, core.stack().record.options) }
        : {}
    const total = stacks.reduce((sum, { root }) => sum + stepsBelow(root).length, 0)
    slot.write({
      total,
      text: (count) =>
        this.writer.write({ ...head, ...(count > 0 && base), stacks: withoutOldest(stacks, total - count) }),
      isHurried: manner === 'leaving',
      saved(isFlawless) {
        standing.stored = version
        options.saved(isFlawless)
      },
      failed(error, isFinal) {
        if (isFinal && standing.fingerprint === fingerprint) standing.fingerprint = undefined
        options.unsaved(error)
      },
    })
  }
}
