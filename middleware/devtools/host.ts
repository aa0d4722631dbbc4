// All that the tool keeps about one store. The extension's panel and the overlay share it.
import { checkOptions, count, text } from '../base'
import type { Codecs } from '../delta'
import { codecs as codecsRule, redact as redactRule } from '../files'
import { getCore, type Core, type Stack } from '../history'
import { isWithin, type Scope } from '../journal'
import type { HasDispatch } from '../store'
import { Recorder } from '../trace'
import { commit } from '../work'
import { Past } from './past'
import type { WhatIf } from './whatIf'

export interface DevtoolsOptions {
  /** What the panel calls the store. */
  name?: string
  /** Key names whose values are hidden, on screen and in every export. */
  redact?: readonly string[]
  /** The most actions that the trace keeps. Default: 10,000. */
  limit?: number
  /** Carry values of your own classes through exported and imported files. */
  codecs?: Codecs
}

export class Host {
  /** The recorder reads them from here too. */
  readonly options: Omit<DevtoolsOptions, 'redact'> = {}
  /** The store's own trace. */
  readonly live: Recorder
  /** An imported file. Its trace, if it is one, stands in for the store's own. */
  file: { name: string; trace?: Recorder; hasStates?: boolean } | undefined
  whatIf: WhatIf | undefined
  readonly past: Past
  /** Those that a panel opened. */
  readonly checkpoints = new Map<Scope, Stack>()
  readonly listeners = new Set<() => void>()
  /** Goes up with every change. */
  revision = 0
  users = 0

  constructor(readonly core: Core) {
    this.past = new Past(core.driver, this.changed)
    this.live = new Recorder(core.driver, Object.assign(this.options, { onChange: this.changed }))
    this.live.failures = true
    core.driver.clock = () => performance.now()
    core.watchers.add(this.changed)
  }

  get trace(): Recorder {
    return this.file?.trace ?? this.live
  }

  readonly changed = (): void => {
    this.revision++
    for (const listener of this.listeners) listener()
  }

  /** Takes on a later caller's options. What is redacted stays so. */
  configure({ name, redact = [], limit, codecs }: DevtoolsOptions): void {
    const { options } = this
    Object.assign(options, {
      name: name ?? options.name,
      limit: limit ?? options.limit,
      codecs: codecs ?? options.codecs,
    })
    for (const recorder of [this.live, this.file?.trace]) recorder?.alsoRedact(redact)
    this.changed()
  }

  closeFile(): void {
    this.past.resume()
    this.file = this.whatIf = undefined
  }

  stop(): void {
    this.closeFile()
    for (const [scope, stack] of this.checkpoints) {
      // Not one with a checkpoint of the app's inside it, which would be closed along with it.
      const inside = stack.journal.checkpoints.filter((other) => isWithin(other, scope))
      if (inside.every((other) => this.checkpoints.has(other))) commit(stack, scope)
    }
    this.live.stop()
    this.core.watchers.delete(this.changed)
    this.core.driver.clock = undefined
  }
}

const hosts = new WeakMap<Core, Host>()

/** The store's host, which stops once all who asked for it have called `release`. */
export function acquireHost(store: HasDispatch, options: DevtoolsOptions, caller: string) {
  checkOptions(options, { name: text, redact: redactRule, limit: count, codecs: codecsRule }, caller)
  const core = getCore(store)
  const host = hosts.get(core) ?? new Host(core)
  hosts.set(core, host)
  host.configure(options)
  host.users++
  let isReleased = false
  const release = (): void => {
    if (isReleased) return
    isReleased = true
    if (--host.users > 0) return
    hosts.delete(core)
    host.stop()
  }
  return { host, release }
}
