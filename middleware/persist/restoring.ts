// The time from the start of `persistHistory` until the stored history is in the store. The edits made in it survive.
import type { SavedHistory, SavedStack } from '../files'
import type { Core, Stack } from '../history'
import type { Tapped } from '../store'
import { IMPORT, load } from './import'
import { NO_SAVES, type Version } from './lineage'
import { pathsOf, putAll } from './paths'
import { presentOf, startOf, type Baseline } from './rebase'

export class Restoring {
  private readonly baselines: Map<Stack, Baseline>
  /** Stacks that `resetOn` or an import replaced meanwhile: they hold another document than the stored one. */
  private readonly wereReset = new Set<string>()

  /** If the store has been persisted before, its steps so far are in a file already, and no early edits. */
  constructor(
    private readonly core: Core,
    wasPersisted: boolean,
  ) {
    core.driver.settle()
    const baselineOf = wasPersisted ? presentOf : startOf
    this.baselines = new Map(Array.from(core.stacks.values(), (stack) => [stack, baselineOf(stack)]))
  }

  /** A gesture or a dialog that is open must not have its steps pulled from under it. */
  get isAtRest(): boolean {
    const { driver, stacks } = this.core
    return (
      !driver.isHolding &&
      [...stacks.values()].every(({ traffic, journal }) => !traffic.isWorking && journal.open.length === 0)
    )
  }

  get wasEdited(): boolean {
    const isEdited = ([{ record, journal }, { state, lastId }]: [Stack, Baseline]): boolean =>
      record.lastId > lastId || !!record.diff(state, journal.present)
    return this.wereReset.size > 0 || [...this.allBaselines()].some(isEdited)
  }

  see({ action, outcomes }: Tapped): void {
    for (const name of this.core.stacks.keys())
      if (outcomes.get(name) === 'reset' || action?.type === IMPORT.type) this.wereReset.add(name)
  }

  /** Loads what was stored, if anything. Returns it as a version, in which the early edits are not. */
  finish(file?: SavedHistory): Version {
    const { core, wereReset } = this
    const baselines = this.allBaselines()
    const stacks: SavedStack[] = file?.stacks ?? []
    const start = Array.from(baselines, ([stack, { state }]) => ({ ...pathsOf(core, stack), state }))
    const state = putAll(stacks, putAll(start, {}))
    if (file) load(core, { ...file, stacks: stacks.filter(({ name }) => !wereReset.has(name)) }, baselines)
    return { lineage: file?.save ?? NO_SAVES, state, names: stacks.map(({ name }) => name) }
  }

  private allBaselines(): Map<Stack, Baseline> {
    return new Map(
      Array.from(this.core.stacks.values(), (stack) => [stack, this.baselines.get(stack) ?? startOf(stack)]),
    )
  }
}
