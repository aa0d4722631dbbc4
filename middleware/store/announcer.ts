// Tells the app what happened: events, signals and subscribers. Each waits until the outermost operation is over,
// so that it sees a finished state and hears of a net change once.
import { statusChanged, type Flags } from './actions'
import type { Core } from './core'
import type { Stack } from './stack'
import type { EventDetails } from './types'

const FLAGS = ['canUndo', 'canRedo', 'dirty'] as const

export class Announcer {
  events: { stack: Stack; type: keyof EventDetails; details: object }[] = []
  private readonly touched: Stack[] = []

  constructor(private readonly core: Core) {}

  touch(stack: Stack, by: 'edit' | 'move' = 'edit'): void {
    if (!stack.touched) this.touched.push(stack)
    if (stack.touched !== 'move') stack.touched = by
  }

  /** Queues an event. `details` is called only if someone listens. */
  post<Type extends keyof EventDetails>(stack: Stack, type: Type, details: () => EventDetails[Type]): void {
    if (stack.handlers.get(type)?.size) this.events.push({ stack, type, details: details() })
  }

  emit(stack: Stack, type: keyof EventDetails, details: object): void {
    const event = { ...details, stack: stack.name, time: stack.settings.now() }
    for (const handler of [...(stack.handlers.get(type) ?? [])]) {
      try {
        handler(event as never)
      } catch (error) {
        if (type === 'error') console.error(error)
        else this.report(stack, error)
      }
    }
  }

  report(stack: Stack, error: unknown): void {
    if (stack.handlers.get('error')?.size) this.emit(stack, 'error', { error })
    else console.error(error)
  }

  /** Calls code that is not ours, whose failure must harm nothing. */
  guard<Result>(stack: Stack, call: () => Result): Result | undefined {
    try {
      return call()
    } catch (error) {
      this.report(stack, error)
    }
  }

  flush(): void {
    const { core, touched } = this
    while (this.events.length > 0 || touched.length > 0) {
      const event = this.events.shift()
      if (event) {
        const emit = (): void => this.emit(event.stack, event.type, event.details)
        if (event.type === 'step') emit()
        else core.unrecorded(emit)
        continue
      }
      const stack = touched[0]
      // Waiting moves go first, so that `busy` does not flicker between them.
      if (stack.waiting.length > 0 && !stack.busy) {
        this.guard(stack, stack.waiting.shift()!)
        continue
      }
      const moved = stack.touched === 'move'
      stack.touched = false
      touched.shift()
      if (moved) core.unrecorded(() => this.announce(stack))
      else this.announce(stack)
    }
  }

  private announce(stack: Stack): void {
    const { told, record } = stack
    const { position, length, version } = record.tree
    if (stack.lists?.version !== version) stack.lists = undefined
    const { canUndo, canRedo, dirty } = told.flags
    if (
      !stack.removed &&
      (canUndo !== position > 0 || canRedo !== position < length || dirty !== stack.dirty)
    ) {
      const flags: Flags = { canUndo: position > 0, canRedo: position < length, dirty: stack.dirty }
      const changed = FLAGS.filter((name) => flags[name] !== told.flags[name])
      told.flags = flags
      this.guard(stack, () => this.core.api.dispatch(statusChanged({ stack: stack.name, ...flags, changed })))
    }
    if (
      stack.listeners.size > 0 &&
      (told.status !== stack.status() || told.version !== record.tree.version)
    ) {
      told.status = stack.status()
      told.version = record.tree.version
      for (const listener of [...stack.listeners]) {
        if (stack.listeners.has(listener)) this.guard(stack, () => listener(stack.status()))
      }
    }
    if (this.core.watchers.size > 0) for (const watcher of [...this.core.watchers]) this.guard(stack, watcher)
  }
}
