// Tells the app what happened: events, signals and subscribers. Each waits until the outermost operation is over,
// so that it sees a finished state and hears of a net change once.
import { isPromise } from '../base'
import type { Step } from '../record'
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

  /** With a limit of 0, a step is gone as soon as it is made. */
  postStep(stack: Stack, step: Step | undefined, merged: boolean): void {
    if (stack.handlers.size > 0 && step?.parent)
      this.post(stack, 'step', () => ({ step: stack.infoOf(step), merged }))
  }

  emit(stack: Stack, type: keyof EventDetails, details: object): void {
    const event = { ...details, stack: stack.name, time: stack.settings.now() }
    for (const handler of [...(stack.handlers.get(type) ?? [])]) {
      const onError = (error: unknown): void =>
        type === 'error' ? console.error(error) : this.report(stack, error)
      try {
        const result: unknown = handler(event as never)
        if (isPromise(result)) result.then(undefined, onError)
      } catch (error) {
        onError(error)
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
      if (this.events.length > 0) {
        for (const { stack, type, details } of this.events.splice(0)) {
          if (type === 'step') this.emit(stack, type, details)
          else core.unrecorded(() => this.emit(stack, type, details))
        }
        continue
      }
      const stack = touched[0]
      // Waiting moves go first, so that `busy` does not flicker between them.
      if (stack.waiting.length > 0 && !stack.busy) {
        this.guard(stack, stack.waiting.shift()!.move)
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
    const flags: Flags = { canUndo: position > 0, canRedo: position < length, dirty: stack.dirty }
    const { canUndo, canRedo, dirty } = told.flags
    if (!stack.removed && (canUndo !== flags.canUndo || canRedo !== flags.canRedo || dirty !== flags.dirty)) {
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
