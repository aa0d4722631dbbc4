// Decides when a store's history is restored, saved and looked for in the storage.
import { isPromise, show } from '../base'
import { sameItems, type Codecs } from '../delta'
import { messageOf, parseJson, readHistory } from '../files'
import type { Core } from '../history'
import type { Tapped } from '../store'
import { IMPORT } from './import'
import { NO_SAVES } from './lineage'
import type { Versioning } from './migrate'
import { Page } from './page'
import { Restoring } from './restoring'
import { fingerprintOf, Saver, Standing, type Manner } from './saver'
import type { Slot } from './slot'
import { TAKE_IN } from './takeIn'
import { upgraded } from './upgrade'

interface Settings extends Versioning {
  delay: number
  codecs: Codecs
}

const LEFT_ALONE = '\nIt is left as it is, and nothing is saved until it can be read or has been removed.'

/** Each store's latest saver, so that a keeper started again, as by an effect in Strict Mode, takes over from it. */
const savers = new WeakMap<Core, Saver>()

export class Keeper {
  /** First the one is set, then the other. Nothing is written until then. */
  private restoring: Restoring | undefined
  private saver: Saver | undefined
  private readonly page = new Page(
    () => void this.flush('leaving'),
    // A change that is waiting keeps its delay.
    () => void this.takeTurn(this.timer === undefined),
  )
  private reading: Promise<void> | undefined
  /** Spares parsing it again at every change. */
  private unreadable: string | undefined
  private timer: ReturnType<typeof setTimeout> | undefined
  /** The last of the saves that read first. They go one after another. */
  private turn: Promise<void> | undefined
  private isStopped = false
  private lastComplaint = ''
  /** Ends a wait for the store to come to rest. */
  private onChange: (() => void) | undefined
  private onImport: (() => void) | undefined

  constructor(
    private readonly core: Core,
    private readonly slot: Slot,
    private readonly settings: Settings,
  ) {
    this.restoring = new Restoring(core, savers.get(core)?.slot.hasBeenUsed ?? false)
    core.watchers.add(this.changed)
    core.driver.taps.add(this.tap)
  }

  restore(): Promise<void> {
    return (this.reading ??= this.read()
      // Later, since the caller has had no chance to listen yet.
      .then((errors) => errors?.forEach((error) => this.core.report(error)), this.unread)
      .finally(() => (this.reading = undefined)))
  }

  /** Writes before it waits for anything, as a page that is closing needs. */
  async flush(manner: Manner = 'hurried'): Promise<void> {
    this.cancelTimer()
    if (this.restoring && !this.isStopped) await this.restore()
    this.page.setDue(false)
    await (this.isStopped ? this.slot.writing : this.saver?.save(manner))
  }

  stop(): void {
    if (this.saver) void this.flush()
    this.cancelTimer()
    this.isStopped = true
    if (this.saver) this.saver.isStopped = true
    this.onChange?.()
    this.core.watchers.delete(this.changed)
    this.core.driver.taps.delete(this.tap)
    this.page.close()
  }

  private readonly changed = (): void => {
    this.onChange?.()
    if (this.timer !== undefined || this.isStopped) return
    this.page.setDue(true)
    this.timer = setTimeout(() => {
      this.timer = undefined
      // Most actions change nothing that is stored.
      if (this.saver?.isDue === false) this.page.setDue(false)
      else void this.takeTurn()
    }, this.settings.delay)
  }

  private cancelTimer(): void {
    clearTimeout(this.timer)
    this.timer = undefined
  }

  // Unrecorded changes do not reach the watchers.
  private readonly tap = (tapped: Tapped): void => {
    const type = tapped.action?.type
    if (type === IMPORT.type && this.onImport) this.onImport()
    else this.restoring?.see(tapped)
    if (type === TAKE_IN.type) this.saver?.tookIn?.()
    else this.changed()
  }

  /** Reads, and then saves if that is due, while no other tab does. */
  private takeTurn(mayWrite = true): Promise<void> {
    const { slot } = this
    const run = async (): Promise<void> => {
      if (slot.writing) await slot.writing
      // Restoring is a read already.
      if (this.restoring) await this.flush()
      else
        await slot.locked(async (hasLock) => {
          if (!this.isStopped) await this.saver!.save(hasLock ? 'locked' : 'unlocked', mayWrite)
        })
      if (this.turn !== turn) return
      this.turn = undefined
      if (this.timer === undefined) this.page.setDue(false)
    }
    const turn: Promise<void> = this.turn ? this.turn.then(run) : run()
    return (this.turn = turn)
  }

  /** Returns what there is to report of a history that has been restored. */
  private async read(): Promise<Error[] | undefined> {
    const { core, slot, settings } = this
    const previous = savers.get(core)
    if (previous?.slot.writing) await previous.slot.writing
    const item = slot.read()
    const text = isPromise(item) ? await item : item
    const restoring = this.restoring!
    if (this.isStopped || (text !== undefined && text === this.unreadable)) return
    if (text === undefined) {
      const standing = new Standing(restoring.finish())
      if (!restoring.wasEdited && !previous?.slot.hasBeenUsed) standing.fingerprint = fingerprintOf(core)
      return void this.begin(standing)
    }
    if (text === previous?.slot.text) return void this.begin(previous.standing, text)

    this.unreadable = text
    const file = readHistory(parseJson(text), settings)
    const isSame =
      previous?.slot.key === slot.key && previous.standing.versions.isRelatedTo(file.save ?? NO_SAVES)
    if (isSame) return void this.begin(previous.standing).meet(text)
    const history = upgraded(core, file, settings)
    this.unreadable = undefined
    while (!restoring.isAtRest && !this.isStopped)
      await new Promise<void>((resolve) => (this.onChange = resolve))
    if (this.isStopped) return
    core.driver.batch(() => {
      // A tab that only looks writes nothing.
      const isDue = restoring.wasEdited || !sameItems(history.stacks, file.stacks)
      let fingerprint: Standing['fingerprint']
      this.onImport = () => void (fingerprint ??= fingerprintOf(core))
      try {
        const standing = new Standing(restoring.finish(history))
        standing.fingerprint = isDue ? undefined : fingerprint
        this.begin(standing, text)
      } finally {
        this.onImport = undefined
      }
    })
    return history.errors
  }

  private begin(standing: Standing, text?: string): Saver {
    const { core, slot, page } = this
    slot.text = text
    this.restoring = this.unreadable = undefined
    this.saver = new Saver(core, slot, standing, {
      ...this.settings,
      changed: this.changed,
      unread: this.unread,
      unsaved: (error) => this.report(`cannot save the history under ${show(slot.key)}`, error),
      saved: (isFlawless) => {
        if (isFlawless) this.lastComplaint = ''
        if (!this.isStopped) page.lookSoon()
      },
    })
    savers.set(core, this.saver)
    if (!standing.fingerprint) this.changed()
    return this.saver
  }

  private readonly unread = (error: unknown): void =>
    this.report(
      `cannot ${this.saver ? 'read' : 'restore'} the history under ${show(this.slot.key)}`,
      error,
      LEFT_ALONE,
    )

  /** A failure that lasts is reported once. */
  private report(what: string, cause: unknown, advice = ''): void {
    const message = `redux-retrace: ${what}: ${messageOf(cause)}${advice}`
    if (message === this.lastComplaint) return
    this.lastComplaint = message
    this.core.report(new Error(message, { cause }))
  }
}
