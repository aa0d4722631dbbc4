// All that the tool keeps about one store. The extension's panel and the overlay share it.
import { checkOptions, count, shared, text, VERSION } from '../base'
import type { Codecs } from '../delta'
import { codecs as codecsRule, redact as redactRule } from '../files'
import { getCore, type Core, type Stack } from '../history'
import { isWithin, type Scope } from '../journal'
import type { Driver, HasDispatch } from '../store'
import { Recorder, type Earlier } from '../trace'
import { commit } from '../work'
import { showThrough } from './describe'
import { Past } from './past'
import type { Feature } from './protocol'
import type { WhatIf } from './whatIf'

export interface DevtoolsOptions {
  /** What the panel calls the store. */
  name?: string
  /** Key names whose values are hidden, on screen and in every export. */
  redact?: readonly string[]
  /** The most actions that the trace keeps. Default: 10,000. */
  limit?: number
  /** Older actions also go while the trace is estimated to hold more. Default: 100,000,000. */
  maxBytes?: number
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
  /** Missing if the store has no history middleware. */
  readonly core: Core | undefined
  /** What the panel may not do with this store. */
  off: Feature[] = []
  /** Present while the extension can reach the store. */
  offer: { leave(): void } | undefined

  constructor(readonly driver: Driver) {
    this.core = driver.observer as Core | undefined
    this.past = new Past(driver, this.changed)
    this.live = new Recorder(driver, Object.assign(this.options, { onChange: this.changed }))
    this.live.failures = true
    driver.clock = () => performance.now()
    this.core?.watchers.add(this.changed)
  }

  /** For what cannot be done without one. */
  get history(): Core {
    if (this.core) return this.core
    throw new Error('This store has no history. The Record view says how to add one.')
  }

  get trace(): Recorder {
    return this.file?.trace ?? this.live
  }

  readonly changed = (): void => {
    this.revision++
    for (const listener of this.listeners) listener()
  }

  /** Takes on a later caller's options. What is redacted stays so. */
  configure({ name, redact = [], limit, maxBytes, codecs }: DevtoolsOptions): void {
    const { options } = this
    // A panel is told the name only when it finds the store.
    if (name !== undefined && name !== options.name) this.offer?.leave()
    Object.assign(options, {
      name: name ?? options.name,
      limit: limit ?? options.limit,
      maxBytes: maxBytes ?? options.maxBytes,
      codecs: { ...this.core?.codecs, ...(codecs ?? options.codecs) },
    })
    showThrough(options.codecs!)
    for (const recorder of [this.live, this.file?.trace]) recorder?.alsoRedact(redact)
    this.changed()
  }

  restart(earlier: Earlier): void {
    this.closeFile()
    this.live.restart(earlier)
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
    this.core?.watchers.delete(this.changed)
    this.driver.clock = undefined
  }
}

/** The app's copy of this library and the extension's share a store's host. */
const hosts = shared(`hosts ${VERSION}`, new WeakMap<Driver, Host>())

/** For the app's own calls. */
export function acquireHost(store: HasDispatch, options: DevtoolsOptions, caller: string) {
  const rules = { name: text, redact: redactRule, limit: count, maxBytes: count, codecs: codecsRule }
  checkOptions(options, rules, caller)
  const held = holdHost(getCore(store).driver)
  held.host.configure(options)
  return held
}

/** The store's host, which stops once all who asked for it have called `release`. */
export function holdHost(driver: Driver) {
  const host = hosts.get(driver) ?? new Host(driver)
  hosts.set(driver, host)
  host.users++
  let isReleased = false
  const release = (): void => {
    if (isReleased) return
    isReleased = true
    if (--host.users > 0) return
    hosts.delete(driver)
    host.stop()
  }
  return { host, release }
}
