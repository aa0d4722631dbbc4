// Keeps a store's history in a storage: restores it once, then writes the whole file a moment after each change.
import { checkOptions, duration, fail, isPromise, show, text, type Rule } from '../base'
import { diff } from '../delta'
import {
  codecs,
  hasFunctions,
  HistoryWriter,
  messageOf,
  parseJson,
  readHistory,
  type Codecs,
  type SavedStack,
} from '../files'
import { getCore, type Core, type Stack } from '../history'
import type { HasDispatch, Tapped } from '../store'
import { savedStacks } from './export'
import { IMPORT, load } from './import'
import { presentOf, startOf, type Baseline } from './rebase'

/** `localStorage`, or anything like it. Each function may return a promise. */
export interface HistoryStorage {
  getItem(key: string): string | null | undefined | PromiseLike<string | null | undefined>
  setItem(key: string, value: string): unknown
  removeItem?(key: string): unknown
}

export interface PersistOptions {
  storage: HistoryStorage
  key: string
  /** How many ms after a change it is saved, together with those that follow. Default: 500. */
  delay?: number
  codecs?: Codecs
}

/** No promise here rejects: failures go to the `error` event of the stack `main`. */
export interface Persistence {
  /** Resolves once the stored history is restored, or found missing or unreadable. */
  ready: Promise<void>
  /** Saves now. */
  flush(): Promise<void>
  /** Saves what is waiting, and nothing after that. */
  stop(): void
}

const storage: Rule = [
  (value) => hasFunctions(value, 'getItem', 'setItem'),
  'an object with getItem and setItem, such as localStorage',
]

export function persistHistory(store: HasDispatch, options: PersistOptions): Persistence {
  checkOptions(options, { storage, key: text, delay: duration, codecs }, 'persistHistory')
  if (!options.storage || options.key === undefined)
    fail("persistHistory needs a storage and a key, as in `{ storage: localStorage, key: 'my-app' }`.")
  const keeper = new Keeper(getCore(store), { ...options })
  return { ready: keeper.restore(), flush: () => keeper.flush(), stop: () => keeper.stop() }
}

/** Each store's latest keeper, so that one started again, as by an effect in Strict Mode, takes over from it. */
const keepers = new WeakMap<Core, Keeper>()

class Keeper {
  /** Set until the stored history is in the store. Nothing is written while it is. */
  private baselines: Map<Stack, Baseline> | undefined
  /** Stacks that `resetOn` or an import replaced meanwhile: they hold another document than the stored one. */
  private readonly wereReset = new Set<string>()
  private reading: Promise<void> | undefined
  private writing: Promise<void> | undefined
  /** What the storage has, or is about to have. */
  private stored: unknown[] = []
  /** The file that this store last read or wrote. */
  private lastFile: string | undefined
  /** Spares parsing it again at every change. */
  private unreadable: string | undefined
  private timer: ReturnType<typeof setTimeout> | undefined
  private stopped = false
  private readonly writer: HistoryWriter
  private lastComplaint = ''
  /** Ends a wait for the store to come to rest. */
  private onChange: (() => void) | undefined

  constructor(
    private readonly core: Core,
    private readonly options: PersistOptions,
  ) {
    this.writer = new HistoryWriter(options.codecs)
    core.driver.settle()
    const previous = keepers.get(core)
    keepers.set(core, this)
    this.lastFile = previous?.lastFile
    this.writing = previous?.writing
    // Steps that are in a file already are no early edits.
    const baselineOf = this.lastFile === undefined ? startOf : presentOf
    this.baselines = new Map(Array.from(core.stacks.values(), (stack) => [stack, baselineOf(stack)]))
    core.watchers.add(this.changed)
    core.driver.taps.add(this.tap)
    globalThis.document?.addEventListener('visibilitychange', this.hidden)
    globalThis.addEventListener?.('pagehide', this.hidden)
  }

  restore(): Promise<void> {
    return (this.reading ??= this.read()
      .catch((error: unknown) =>
        this.report(`cannot restore the history under ${show(this.options.key)}`, error, LEFT_ALONE),
      )
      .finally(() => (this.reading = undefined)))
  }

  /** With a synchronous storage the write is done before this returns, as a page that is closing needs. */
  async flush(): Promise<void> {
    this.cancelTimer()
    if (this.baselines && !this.stopped) await this.restore()
    if (!this.baselines && !this.stopped) this.write()
    await this.writing
  }

  stop(): void {
    if (!this.baselines) void this.flush()
    this.cancelTimer()
    this.stopped = true
    this.onChange?.()
    this.core.watchers.delete(this.changed)
    this.core.driver.taps.delete(this.tap)
    globalThis.document?.removeEventListener('visibilitychange', this.hidden)
    globalThis.removeEventListener?.('pagehide', this.hidden)
  }

  private readonly changed = (): void => {
    this.onChange?.()
    if (this.timer !== undefined) return
    this.timer = setTimeout(() => void this.flush(), this.options.delay ?? 500)
    // An asynchronous write that starts at `pagehide` is usually too late. Only while one is due, since this
    // listener can keep a page out of the back/forward cache.
    globalThis.addEventListener?.('beforeunload', this.hidden)
  }

  private cancelTimer(): void {
    clearTimeout(this.timer)
    this.timer = undefined
    globalThis.removeEventListener?.('beforeunload', this.hidden)
  }

  // Unrecorded changes do not reach the watchers.
  private readonly tap = ({ action, outcomes }: Tapped): void => {
    for (const name of this.baselines ? this.core.stacks.keys() : [])
      if (outcomes.get(name) === 'reset' || action?.type === IMPORT.type) this.wereReset.add(name)
    this.changed()
  }

  private readonly hidden = ({ type }: Event): void => {
    if (type !== 'visibilitychange' || document.visibilityState === 'hidden') void this.flush()
  }

  private async read(): Promise<void> {
    const { core, options } = this
    if (this.writing) await this.writing.then(() => (this.writing = undefined))
    const item = options.storage.getItem(options.key)
    const file = isPromise(item) ? await item : item
    if (this.stopped) return
    if (file === null || file === undefined || file === this.lastFile) return this.load(undefined)
    if (file === this.unreadable) return
    this.unreadable = file
    const stacks = readHistory(parseJson(file), options).stacks
    this.unreadable = undefined
    // A gesture or a dialog that is open must not have its steps pulled from under it.
    const isAtRest = (): boolean =>
      !core.driver.isHolding &&
      [...core.stacks.values()].every((stack) => !stack.traffic.isWorking && stack.journal.open.length === 0)
    while (!isAtRest() && !this.stopped) await new Promise<void>((resolve) => (this.onChange = resolve))
    if (this.stopped) return
    core.driver.batch(() => this.load(stacks))
    this.lastFile = file
  }

  private load(stacks: SavedStack[] | undefined): void {
    const { core, wereReset } = this
    const baselines = this.baselines!
    for (const stack of core.stacks.values()) if (!baselines.has(stack)) baselines.set(stack, startOf(stack))
    const isEdited = ([{ record, journal }, { state, lastId }]: [Stack, Baseline]): boolean =>
      record.lastId > lastId || !!record.diff(state, journal.present)
    const wasEdited = wereReset.size > 0 || (!stacks && !!this.lastFile) || [...baselines].some(isEdited)
    const wanted = stacks?.filter(({ name }) => !wereReset.has(name))
    if (wanted) load(core, wanted, baselines)
    this.baselines = undefined
    // A tab that only looks must not overwrite one that edits.
    if (!wasEdited) this.stored = this.fingerprint()
  }

  private fingerprint(): unknown[] {
    this.core.driver.settle()
    return [...this.core.stacks.values()].flatMap(({ name, journal, record }) => [
      name,
      journal.settled,
      record.tree.version,
      record.saved?.id,
    ])
  }

  private write(): void {
    const { core, options } = this
    const fingerprint = this.fingerprint()
    if (this.stored[2] === fingerprint[2] && !diff(this.stored, fingerprint)) return
    this.stored = fingerprint
    const failed = (error: unknown): void => {
      if (this.stored === fingerprint) this.stored = []
      this.report(`cannot save the history under ${show(options.key)}`, error)
    }
    const saved = (): void => void (this.lastComplaint = '')
    try {
      const file = this.writer.write({ stacks: savedStacks(core) })
      this.lastFile = file
      const send = (): unknown => this.stored === fingerprint && options.storage.setItem(options.key, file)
      // One write at a time, so that an older file never lands on a newer one.
      const sent = this.writing ? this.writing.then(send) : send()
      if (!isPromise(sent)) return saved()
      const writing: Promise<void> = Promise.resolve(sent)
        .then(saved, failed)
        .then(() => void (this.writing === writing && (this.writing = undefined)))
      this.writing = writing
    } catch (error) {
      failed(error)
    }
  }

  /** A failure that lasts is reported once. */
  private report(what: string, cause: unknown, advice = ''): void {
    const message = `redux-retrace: ${what}: ${messageOf(cause)}${advice}`
    if (message === this.lastComplaint) return
    this.lastComplaint = message
    this.core.report(new Error(message, { cause }))
  }
}

const LEFT_ALONE = '\nIt is left as it is, and nothing is saved until it can be read or has been removed.'
