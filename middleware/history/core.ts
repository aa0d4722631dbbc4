// One store's stacks. The core shares the state out among them, and hands each its part of every change.
import { isObject, MAIN, refuse, stackRemoved } from '../base'
import { get, kindOf, NONE, renamer, type Codecs } from '../delta'
import {
  Driver,
  getDriver,
  type Frame,
  type HasDispatch,
  type Observer,
  type Outcome,
  type StoreApi,
} from '../store'
import { Announcer } from './announcer'
import { renamingOf } from './classify'
import { affects, bookkeepingIn, checkNoSharedPath, claimsOf, isBookkeeping } from './layout'
import { recordAction } from './recording'
import type { Settings } from './settings'
import { Stack } from './stack'

const PROBE = { type: '@@retrace/probe' }

export class Core implements Observer {
  readonly driver: Driver
  private readonly announcer: Announcer
  private readonly byName = new Map<string, Stack>()
  /** The same, for every action to go through. */
  private all: readonly Stack[] = []

  constructor(
    api: StoreApi,
    readonly codecs?: Codecs,
  ) {
    this.driver = new Driver(api, this)
    this.announcer = new Announcer(this.driver)
  }

  get stacks(): ReadonlyMap<string, Stack> {
    return this.byName
  }

  /** Called after any change to any stack. */
  get watchers(): Set<() => void> {
    return this.announcer.watchers
  }

  get settings(): Settings[] {
    return Array.from(this.byName.values(), (stack) => stack.settings)
  }

  stack(name: string = MAIN): Stack {
    return this.byName.get(name) ?? refuse('no such stack', name, this.byName)
  }

  add(added: Settings[]): void {
    for (const { name } of added) if (this.byName.has(name)) refuse('stack exists', name)
    checkNoSharedPath([...this.settings, ...added])
    const stacks = added.map((settings) => new Stack({ ...settings, codecs: this.codecs }, this.announcer))
    for (const stack of stacks) this.byName.set(stack.name, stack)
    this.layOut(stacks.length === 1 ? stacks[0].settings : undefined)
    for (const { record, journal } of stacks) record.anchor = journal.present
  }

  remove(name: string): void {
    const stack = this.stack(name)
    if (name === MAIN) refuse('main removed')
    this.driver.batch(() => {
      this.byName.delete(name)
      this.layOut(stack.settings)
      stack.remove()
      if (stack.audience.hasSignalled) this.driver.api.dispatch(stackRemoved({ stack: name }))
    })
  }

  /** Without a frame, no action made the change, and it is unrecorded. */
  see(before: unknown, after: unknown, frame?: Frame, outcomes?: Map<string, Outcome>): void {
    const renaming = frame && renamingOf(frame.action)
    const rename = renaming && renamer(renaming, this.codecs)
    const { all } = this
    let keysChecked = false
    for (let index = 0; index < all.length; index++) {
      const stack = all[index]
      const { journal } = stack
      let changed = stack.lens.differs(before, after)
      if (changed && !keysChecked) {
        keysChecked = true
        if (hasNewKeys(before, after)) {
          before = this.admitNewSlices(before as object, after as object, frame)
          changed = stack.lens.differs(before, after)
        }
      }
      let outcome: Outcome | undefined
      // With a transaction open, an action may change the state without it even if it leaves the actual one alone.
      if (rename) {
        stack.rekey(rename, after)
        outcome = changed ? 'ignored' : 'no change'
      } else if (changed || journal.transactions.length > 0) {
        const present = changed ? stack.lens.pick(after) : journal.present
        if (frame) outcome = recordAction(stack, present, before, after, frame)
        else journal.drift(present)
      }
      if (frame && stack.classifier.resets(frame.action)) {
        stack.reset(!!stack.scopeOf(frame.context)?.gathers)
        outcome = 'reset'
      }
      if (outcome && (changed || outcome !== 'no change')) outcomes?.set(stack.name, outcome)
    }
  }

  idle(): void {
    this.announcer.flush()
  }

  report(error: unknown): void {
    this.stack().audience.report(error)
  }

  now(): number {
    return this.stack().now()
  }

  private layOut(changed?: Settings, state = this.driver.state, latest = state): void {
    this.all = [...this.byName.values()]
    const all = this.settings
    const bookkeeping = bookkeepingIn(latest)
    for (const stack of this.byName.values())
      if (!changed || affects(changed, stack.settings))
        stack.own(claimsOf(stack.settings, all, bookkeeping), state)
  }

  /** Takes in, unrecorded, the slices that the reducer would have added for any action. Returns the state with them. */
  private admitNewSlices(before: object, after: object, frame: Frame | undefined): unknown {
    const added = Object.keys(after).filter((key) => !Object.hasOwn(before, key))
    let grown = before
    try {
      const probed = frame && (this.driver.reducer?.(before, PROBE) as object | undefined)
      if (probed && added.some((key) => get(probed, key) !== NONE)) grown = { ...probed, ...before }
    } catch {
      // A reducer that refuses unknown actions injects nothing.
    }
    if (added.some((key) => isBookkeeping(after, key))) this.layOut(undefined, grown, after)
    for (const { lens, journal } of this.byName.values())
      if (lens.differs(before, grown)) journal.drift(lens.pick(grown))
    return grown
  }
}

function hasNewKeys(before: unknown, after: unknown): boolean {
  if (!isObject(before) || !isObject(after) || Array.isArray(after)) return false
  for (const key in after) if (!Object.hasOwn(before, key)) return kindOf(before) === 'object'
  return false
}

export function getCore(store: HasDispatch): Core {
  return (getDriver(store).observer as Core | undefined) ?? refuse('no middleware')
}
