import type { PlainAction } from '../base'
import { chain, type Delta, type Rename } from '../delta'
import type { Extras, Journey, Repair, Snapshot } from '../record'
import { netCalls, type Call } from './calls'
import { gathererOf, isWithin, type Scope } from './scope'

/** Makes an action's change again, on any tracked state, by calling the reducer. */
export type Rerun = (tracked: unknown, action: PlainAction) => unknown

/** How things stood at some entry. */
export interface Place {
  present: unknown
  settled: unknown
  underWay: readonly Scope[]
}

/** One thing that happened while work was open. Only the last may hold states, so a long drag costs just its changes. */
export interface Entry {
  /**
   * `change`: an action or a command. `edit`: a change to the record alone, which a `reset` is too.
   * `open` and `commit`: the ends of its scope.
   */
  readonly kind: 'change' | 'unrecorded' | 'move' | 'edit' | 'reset' | 'rekey' | 'open' | 'commit'
  readonly scope?: Scope
  /** What it did to the present. */
  delta?: Delta
  readonly action?: PlainAction
  /** The same for a run of entries. */
  readonly actions?: PlainAction[]
  readonly rerun?: Rerun
  /** Whether `rerun` does what the action did. One that makes up ids would make up others. */
  isPure?: boolean
  readonly calls?: Call[]
  readonly journey?: Journey
  readonly repair?: Repair
  readonly rename?: Rename
  readonly apply?: () => void
  /** Of an `open` entry: what a replay starts from. The record's part is kept while the scope is open. */
  place?: Place
  snapshot?: Snapshot
  readonly isReplayed?: boolean

  // For its step.
  label?: string
  readonly time?: number
  readonly follow?: Extras['follow']
  mergeKey?: unknown
  /** The step that it made or merged into. */
  id?: number
  /** It changed only what a transaction had made, and so joins that: `true` until it is known which. */
  joins?: Scope | true
}

export const actionsIn = (entries: Entry[]): PlainAction[] =>
  entries.flatMap(({ action, actions }) => actions ?? action ?? [])

export const callsIn = (entries: Entry[]): Call[] => netCalls(entries.flatMap(({ calls }) => calls ?? []))

export const hasEffect = ({ delta, calls }: Entry): boolean => !!delta || !!calls?.length

export const openingOf = (entries: Entry[], scope: Scope): number =>
  entries.findLastIndex((entry) => entry.kind === 'open' && entry.scope === scope)

/** The entries from where the first of these scopes opened. */
export const since = (entries: Entry[], ...scopes: Scope[]): Entry[] =>
  entries.slice(Math.min(...scopes.map((scope) => openingOf(entries, scope))))

/** A reset leaves nothing of what came before it to list or to call. */
export const sinceReset = (entries: Entry[]): Entry[] =>
  entries.slice(entries.findLastIndex(({ kind }) => kind === 'reset') + 1)

/** Makes each run of a scope's entries one entry, so that replaying them takes one patch. */
export function compact(
  entries: Entry[],
  scope: Scope,
  labelOf: (entry: Entry) => string | undefined,
): Entry[] {
  const runs: (Entry | Entry[])[] = []
  for (const entry of entries) {
    const last = runs.at(-1)
    if (!isWithin(entry.scope, scope) || (entry.kind === 'open' && entry.scope === scope)) runs.push(entry)
    else if (entry.kind !== 'change' && entry.kind !== 'move') continue
    else if (Array.isArray(last)) last.push(entry)
    else runs.push([entry])
  }
  return runs.map((run) => {
    if (!Array.isArray(run)) return run
    const listed = run.filter((entry) => hasEffect(entry) || entry.id || entry.journey)
    const rerun = (tracked: unknown): unknown =>
      run.reduce((state, { rerun, action }) => (rerun ? rerun(state, action!) : state), tracked)
    return {
      kind: 'change',
      scope,
      delta: chain(run.flatMap(({ delta }) => delta ?? [])),
      actions: actionsIn(listed),
      calls: callsIn(listed),
      label: listed[0] && (gathererOf(listed[0].scope)?.label ?? labelOf(listed[0])),
      rerun: run.some((entry) => entry.rerun) ? rerun : undefined,
    }
  })
}
