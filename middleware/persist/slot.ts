// The one key of a storage. With a synchronous storage, each call here has done its work when it returns.
import { isPromise } from '../base'
import { bytesIn, isGzip, refuseGzip, textOf } from '../files'
import { meansFull, search } from './room'

/** `localStorage`, or anything like it. Each function may return a promise. */
export interface HistoryStorage {
  getItem(key: string): string | null | undefined | PromiseLike<string | null | undefined>
  setItem(key: string, value: string): unknown
  removeItem?(key: string): unknown
}

export interface Writing {
  /** How many steps there are, and the text with only the newest `count` of them. */
  total: number
  text(count: number): string
  /** The page may be gone after the first try. */
  isHurried?: boolean
  /** `isFlawless` is false if a failure has been reported on the way. */
  saved(isFlawless: boolean): void
  /** Unless `isFinal`, it goes on with fewer steps. */
  failed(error: unknown, isFinal: boolean): void
}

/** A tab that hangs while it has the lock must not keep the others from saving. */
const LOCK_TIMEOUT = 10_000

export class Slot {
  /** Whether the storage has answered with a promise. */
  isAsync = false
  /** Settles when no write is under way, and is unset then. */
  writing: Promise<void> | undefined
  /** Counts the starts and ends of writes. A read during which it moves may be out of date. */
  clock = 0
  /** The text that it was last known to hold. */
  text: string | undefined

  private latest: Writing | undefined
  /** How many steps fitted last time: all, some, or -1 if nothing did. */
  private fitted = Infinity

  constructor(
    private readonly storage: HistoryStorage,
    readonly key: string,
  ) {}

  get hasBeenUsed(): boolean {
    return this.text !== undefined || this.clock > 0
  }

  read(): string | undefined | Promise<string | undefined> {
    const item = this.storage.getItem(this.key)
    if (!isPromise(item)) return textIn(item)
    this.isAsync = true
    return Promise.resolve(item).then(textIn)
  }

  /** One at a time, so that an older text never lands on a newer one. One that has been overtaken is skipped. */
  write(writing: Writing): void {
    this.latest = writing
    this.clock++
    let isOver = false
    const end = (): void => {
      isOver = true
      this.clock++
      if (this.latest === writing) this.writing = this.latest = undefined
    }
    const sent = this.writing ? this.writing.then(() => this.send(writing, end)) : this.send(writing, end)
    if (!isOver && this.latest === writing) this.writing = sent
  }

  /** Runs `operation` while no other tab runs one for this key, where there is a Web Lock to be had. */
  async locked(operation: (hasLock: boolean) => Promise<void>): Promise<void> {
    let hasRun = false
    const run = (hasLock: boolean): Promise<void> => ((hasRun = true), operation(hasLock))
    try {
      const locks = globalThis.navigator?.locks
      if (locks)
        await locks.request(`redux-retrace:${this.key}`, { signal: AbortSignal.timeout(LOCK_TIMEOUT) }, () =>
          run(true),
        )
    } catch {
      // As in a sandboxed frame. Saves that cross are merged later.
    }
    if (!hasRun) await run(false)
  }

  private async send(writing: Writing, end: () => void): Promise<void> {
    const { total, isHurried } = writing
    const last = this.fitted
    const guess =
      last < 0 ? total : Math.min(total, isHurried && this.isAsync ? Math.floor(last / 2) : last + 1)
    const counts = search(total, guess, last < 0 ? Infinity : 1)
    let fitted = -1
    let failure: { error: unknown } | undefined
    let isFlawless = true
    for (let next = counts.next(); !next.done && this.latest === writing;) {
      let text: string | undefined
      try {
        const sent = this.storage.setItem(this.key, (text = writing.text(next.value)))
        this.isAsync ||= isPromise(sent)
        if (isPromise(sent)) await sent
        this.text = text
        fitted = next.value
      } catch (error) {
        const isUnexpected = !failure && !meansFull(error)
        failure ??= { error }
        // The storage may only be down for a moment. If it fails again, it may be full in other words.
        if (isUnexpected && text !== undefined && last === Infinity) break
        if (isUnexpected) writing.failed(error, (isFlawless = false))
      }
      next = counts.next(fitted === next.value)
    }
    if (fitted >= 0 || failure) this.fitted = fitted === total ? Infinity : fitted
    end()
    if (fitted >= 0) writing.saved(isFlawless)
    else if (failure) writing.failed(failure.error, true)
  }
}

/** Some storages give bytes, or the JSON already parsed. */
function textIn(item: unknown): string | undefined | Promise<string> {
  if (item === null || item === undefined || typeof item === 'string') return item ?? undefined
  const bytes = bytesIn(item)
  if (!bytes) return JSON.stringify(item)
  if (!isGzip(bytes)) return textOf(bytes)
  const unzipped = new Blob([bytes as BlobPart]).stream().pipeThrough(new DecompressionStream('gzip'))
  return new Response(unzipped).arrayBuffer().then((buffer) => textOf(new Uint8Array(buffer)), refuseGzip)
}
