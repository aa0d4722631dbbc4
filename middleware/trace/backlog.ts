// Finding what changed in a big table takes a fair part of the time that its reducer took. A trace that nobody is
// reading leaves such work until the browser is idle.
import { weigh } from '../delta'

/** Each job that waits holds a whole state. Redux DevTools always holds as many. */
const MOST = 50
/** What their actions may weigh together. */
const MAX_BYTES = 5_000_000

export class Backlog {
  private readonly jobs: { run(): void; bytes: number }[] = []
  private bytes = 0
  private isAwaited = false

  /** The job must not throw. Jobs run in order, and at once where nothing says when it is idle: Safari, Node. */
  add(run: () => void, action: object | undefined): void {
    if (typeof requestIdleCallback !== 'function') return run()
    const bytes = weigh([action])
    this.jobs.push({ run, bytes })
    this.bytes += bytes
    while (this.jobs.length > MOST || this.bytes > MAX_BYTES) this.runOne()
    this.awaitIdle()
  }

  finish(): void {
    while (this.jobs.length > 0) this.runOne()
  }

  private runOne(): void {
    const { run, bytes } = this.jobs.shift()!
    this.bytes -= bytes
    run()
  }

  private awaitIdle(): void {
    if (this.isAwaited) return
    this.isAwaited = true
    // A page's own stand-in for it, such as `setTimeout`, may give no deadline.
    requestIdleCallback((deadline?: IdleDeadline) => {
      this.isAwaited = false
      while (this.jobs.length > 0 && (deadline?.timeRemaining() ?? Infinity) > 0) this.runOne()
      if (this.jobs.length > 0) this.awaitIdle()
    })
  }
}
