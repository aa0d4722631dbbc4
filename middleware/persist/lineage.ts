// Which saves a history has in it, and the states of those that this tab knows. Two histories are merged from the
// state that has exactly the saves that both have.
import type { Lineage } from '../files'

/** Each page load that saves is a tab. The saves of those before the last so many count as in every history. */
const MAX_TABS = 50
/** Saves cross within moments, unless one did not read first. That one brings its base along. */
const MAX_VERSIONS = 30

export const NO_SAVES: Lineage = { tabs: [], floor: 0 }

const upTo = ({ tabs, floor }: Lineage, tab: string): number =>
  Math.max(floor, tabs.find(([name]) => name === tab)?.[1] ?? 0)

/** Whether `a` has every save of `b`. */
export const covers = (a: Lineage, b: Lineage): boolean => b.tabs.every(([tab, save]) => save <= upTo(a, tab))

function combine(a: Lineage, b: Lineage, floor: number, numberOf: (tab: string) => number): Lineage {
  const tabs = [...new Set([...a.tabs, ...b.tabs].map(([tab]) => tab))]
    .map((tab): [string, number] => [tab, numberOf(tab)])
    .filter(([, save]) => save > floor)
    .sort((x, y) => y[1] - x[1])
  return { tabs: tabs.slice(0, MAX_TABS), floor: tabs[MAX_TABS]?.[1] ?? floor }
}

const common = (a: Lineage, b: Lineage): Lineage =>
  combine(a, b, Math.min(a.floor, b.floor), (tab) => Math.min(upTo(a, tab), upTo(b, tab)))

const union = (a: Lineage, b: Lineage): Lineage =>
  combine(a, b, Math.max(a.floor, b.floor), (tab) => Math.max(upTo(a, tab), upTo(b, tab)))

/** Whether what `a` adds goes before what `b` adds: if both have saves of their own, the older tab's does. */
export function goesFirst(a: Lineage, b: Lineage): boolean {
  const [x, y] = [
    [a, b],
    [b, a],
  ].map(
    ([one, other]) =>
      one.tabs
        .filter(([tab, save]) => save > upTo(other, tab))
        .map(([tab]) => tab)
        .sort()[0],
  )
  return x !== undefined && y !== undefined && x < y
}

let tabs = 0
/** Sorts by age. */
const newTab = (): string =>
  Date.now().toString(36) +
  (tabs++ % 1296).toString(36).padStart(2, '0') +
  Math.random().toString(36).slice(2, 8)

/** A history that was in the storage, or was sent there. */
export interface Version {
  lineage: Lineage
  /** The tracked state of all its stacks, as one. */
  state: unknown
  names: string[]
}

export interface Base {
  version: Version
  /** If not, what one side did since the true base cannot be told from the other's undoing it. */
  isExact: boolean
}

/** What `theirs` adds goes first. */
type Merge = (base: unknown, ours: unknown, theirs: unknown) => unknown

/** The versions that a lineage has in it, less those that another of them has. */
function latestIn(lineage: Lineage, versions: Version[]): Version[] {
  const within = versions.filter((version) => covers(lineage, version.lineage))
  const isBefore = (a: Version, b: Version): boolean =>
    covers(b.lineage, a.lineage) && !covers(a.lineage, b.lineage)
  return within.filter((version) => !within.some((other) => isBefore(version, other)))
}

export class Versions {
  /** The saves that the store has in it. */
  lineage: Lineage
  private readonly tab = newTab()
  private readonly known: Version[]

  constructor(first: Version) {
    this.lineage = first.lineage
    this.known = [first]
  }

  /** Whether a history descends from the same saves as the store's. */
  isRelatedTo(other: Lineage): boolean {
    return common(this.lineage, other).tabs.length > 0
  }

  /** Numbers a new save. By the clock, so that even a tab that has read nothing for long stays above any floor. */
  save(state: unknown, names: string[]): Version {
    const { lineage, tab } = this
    const save = Math.max(Date.now(), lineage.floor + 1, ...lineage.tabs.map(([, save]) => save + 1))
    this.lineage = union(lineage, { tabs: [[tab, save]], floor: 0 })
    return this.remember({ lineage: this.lineage, state, names })
  }

  /** `offered` is the base that the history brings along. Gives nothing if the history has nothing new. */
  baseFor(theirs: Lineage, offered: Version | undefined, merge: Merge): Base | undefined {
    const shared = common(this.lineage, theirs)
    // What this tab knows goes last, where it is looked for first.
    const versions = offered ? [offered, ...this.known] : [...this.known]
    const exact = this.exactly(shared, versions, merge)
    if (exact) return { version: exact, isExact: true }
    if (theirs.tabs.length > 0 && covers(this.lineage, theirs)) return undefined
    return { version: latestIn(shared, versions).at(-1) ?? this.known[0], isExact: false }
  }

  /** Notes that the store has taken in what leads from `base` to `theirs`. */
  join(theirs: Version, base: Version): void {
    const [ours, other] = [this.lineage, theirs.lineage]
    // That has taken back the saves that only the base has. Their tabs will see them missing, and save again.
    this.lineage = combine(ours, other, Math.max(ours.floor, other.floor), (tab) =>
      upTo(base.lineage, tab) > upTo(other, tab)
        ? upTo(other, tab)
        : Math.max(upTo(ours, tab), upTo(other, tab)),
    )
    this.remember(theirs)
  }

  /** Two tabs may each have taken in the other's save at once. Their base is then the merge of those two. */
  private exactly(lineage: Lineage, versions: Version[], merge: Merge): Version | undefined {
    const latest = latestIn(lineage, versions)
    let result = latest.pop()
    for (const other of latest) {
      const [a, b] = [result!.lineage, other.lineage]
      if (covers(a, b)) continue
      const base = this.exactly(common(a, b), versions, merge)
      if (!base) return undefined
      const state = goesFirst(a, b)
        ? merge(base.state, other.state, result!.state)
        : merge(base.state, result!.state, other.state)
      result = this.remember({ lineage: union(a, b), state, names: [...result!.names, ...other.names] })
      versions.push(result)
    }
    return result && covers(result.lineage, lineage) ? result : undefined
  }

  private remember(version: Version): Version {
    // The first stays, as the base of last resort.
    if (this.known.push(version) > MAX_VERSIONS) this.known.splice(1, 1)
    return version
  }
}
