// The moments in a page's life that matter to its stored history. Where there is no page, there are none.

/** The tab that the user has just left may still be saving, and a save that crossed this tab's lands within this. */
const SECOND_LOOK = 500

export class Page {
  private timer: ReturnType<typeof setTimeout> | undefined

  constructor(
    private readonly leave: () => void,
    private readonly look: () => void,
  ) {
    this.listen('addEventListener')
  }

  /**
   * An asynchronous write that starts at `pagehide` is usually too late. The earlier event is heard only while a
   * write is due, since that listener can keep a page out of the back/forward cache.
   */
  setDue(isDue: boolean): void {
    globalThis[isDue ? 'addEventListener' : 'removeEventListener']?.('beforeunload', this.leave)
  }

  lookSoon(): void {
    clearTimeout(this.timer)
    if (globalThis.document) this.timer = setTimeout(this.look, SECOND_LOOK)
  }

  close(): void {
    clearTimeout(this.timer)
    this.setDue(false)
    this.listen('removeEventListener')
  }

  private listen(verb: 'addEventListener' | 'removeEventListener'): void {
    globalThis.document?.[verb]('visibilitychange', this.turned)
    globalThis[verb]?.('pagehide', this.leave)
    // Windows that stand side by side are visible all the time.
    globalThis[verb]?.('focus', this.entered)
  }

  private readonly turned = (): void =>
    document.visibilityState === 'hidden' ? this.leave() : this.entered()

  private readonly entered = (): void => {
    this.look()
    this.lookSoon()
  }
}
