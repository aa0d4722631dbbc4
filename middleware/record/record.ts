// A stack's record: a tree of steps, tied to states through `anchor`. It is handed tracked states and gives
// tracked states back, and knows nothing of Redux.
import {
  diff,
  differsAt,
  merge,
  patch,
  siteOf,
  Trail,
  type Delta,
  type DeltaOptions,
  type Pair,
} from '../delta'
import { cross, stateOf, type Anchor } from './cross'
import { isRough, rough } from './rough'
import { routeBetween, type Route } from './route'
import { Saves } from './saves'
import { Scale } from './scale'
import type { Leg } from './shortcuts'
import { actionsOf, createRoot, createStep, descendants, isGone, type Content, type Step } from './step'
import { Texts } from './texts'
import { Tree, type Snapshot } from './tree'

/** A merge that never ends must not grow for ever: past this, the older half of its actions is let go. */
const MAX_MERGED_ACTIONS = 10_000

const MAX_OWED_CONFLICTS = 100

/** A move by ids, which outlast a replay as steps do not. Steps after `lastId` came while it was under way. */
export interface Journey {
  from: number
  to: number
  lastId: number
}

/** The current step while more actions may merge into it. */
interface Burst {
  key: unknown
  /** The time of its first action. */
  since: number
  before: unknown
  parentAnchor: unknown
  /** Where its last action changed something, and so where the next one most likely does. */
  site: readonly unknown[]
}

export class StepRecord {
  readonly tree = new Tree()
  readonly saves = new Saves(this.tree.root)
  texts = new Texts()
  lastId = 0
  burst: Burst | undefined
  private keepers = 0
  /** There has been an unrecorded change since the steps up to this id. */
  private driftedAt = 0
  private readonly trail = new Trail()

  private readonly scale: Scale | undefined
  private lazyAnchor: Anchor = { state: undefined }

  constructor(
    public limit: number,
    readonly options: DeltaOptions,
    maxBytes?: number,
  ) {
    if (maxBytes !== undefined) this.scale = new Scale(this.tree, maxBytes)
  }

  /** The state after the current step, as recorded. Whatever the actual state has besides is unrecorded. */
  get anchor(): unknown {
    if (this.lazyAnchor.lag) this.anchor = stateOf(this.lazyAnchor)
    return this.lazyAnchor.state
  }

  set anchor(state: unknown) {
    this.lazyAnchor = { state }
  }

  /** The step with the saved mark, if it can still be reached. */
  get saved(): Step | undefined {
    const { step } = this.saves.mark
    return step && !isGone(step) ? step : undefined
  }

  diff(before: unknown, after: unknown): Delta | undefined {
    return diff(before, after, this.options)
  }

  /**
   * The same, but faster in a run of actions, and rough for one that changes what the one before it did, as in a
   * drag. It holds on to `after` until the step is ended.
   */
  sketch(before: unknown, after: unknown, shared?: Pair[]): Delta | undefined {
    const { burst } = this
    return burst && differsAt(burst.site, before, after)
      ? rough(before, after)
      : diff(before, after, this.options, this.trail, shared)
  }

  /** Gives a step that is still merging its true delta. Call this before reading that, but to apply it. */
  refine(): void {
    const step = this.tree.current
    if (!isRough(step.delta)) return
    this.tree.edit(step).delta = this.diff(step.delta.before, step.delta.after)
    this.scale?.weigh(step)
  }

  merge(base: unknown, ours: unknown, theirs: unknown, conflicts?: unknown[][]): unknown {
    return merge(base, ours, theirs, this.options, conflicts)
  }

  /** Adds a step, with the `wanted` id if ids then still rise. With a `key`, later actions may merge into it. */
  add(
    before: unknown,
    after: unknown,
    delta: Delta | undefined,
    content: Content,
    key?: unknown,
    wanted = 0,
  ): Step {
    if (this.burst) this.refine()
    if (isRough(delta)) delta = diff(before, after, this.options, this.trail)
    const { tree, anchor } = this
    const parent = tree.current
    const id = wanted > parent.id ? wanted : ++this.lastId
    const drift = anchor === before ? undefined : this.diff(anchor, before)
    const step = createStep(id, parent, content, drift, delta)
    this.burst =
      key === undefined
        ? undefined
        : { key, since: content.time, before, parentAnchor: anchor, site: delta ? siteOf(delta) : [] }
    tree.append(step)
    if (drift) this.driftedAt = Math.max(this.driftedAt, id - 1)
    // Only now is it certain that no more actions merge into the step before.
    tree.shortcuts.offer(parent, anchor, this.options)
    this.anchor = after
    this.scale?.weigh(step)
    this.trim()
    return step
  }

  /** Adds a step unless there is nothing to take back. */
  addIfAny(before: unknown, after: unknown, content: Content, id?: number): Step | undefined {
    const delta = this.diff(before, after)
    return delta || content.extras?.commands
      ? this.add(before, after, delta, content, undefined, id)
      : undefined
  }

  canMerge(time: number, idle = Infinity, max = Infinity): boolean {
    return !!this.burst && time - this.tree.current.time < idle && time - this.burst.since < max
  }

  /** Merges an action, or else a command, into the current step, which disappears if that leaves it nothing to do. */
  amend(
    before: unknown,
    after: unknown,
    delta: Delta | undefined,
    action: object | undefined,
    time: number,
  ): Step | undefined {
    const { tree } = this
    const burst = this.burst!
    const step = tree.edit(tree.current)
    if (before !== this.anchor) {
      // Unrecorded changes came in between: they go before the step.
      const conflicts = [...(step.extras?.conflicts ?? [])]
      burst.before = this.merge(this.anchor, before, burst.before, conflicts)
      if (conflicts.length > 0)
        step.extras = { ...step.extras, conflicts: conflicts.slice(-MAX_OWED_CONFLICTS) }
      step.drift = this.diff(burst.parentAnchor, burst.before)
      if (step.drift) this.noteDrift()
    }
    if (delta && !isRough(delta)) burst.site = siteOf(delta)
    step.delta = differsAt(burst.site, burst.before, after)
      ? rough(burst.before, after)
      : this.diff(burst.before, after)
    if (!step.delta && action && !step.extras?.commands) {
      tree.current = step.parent!
      tree.drop(step)
      this.anchor = burst.parentAnchor
      this.endStep()
      this.trim()
      return undefined
    }
    const actions: object[] = Array.isArray(step.actions) ? step.actions : actionsOf(step)
    if (action && actions.push(action) > MAX_MERGED_ACTIONS) {
      actions.splice(1, MAX_MERGED_ACTIONS / 2)
      this.refine()
    }
    step.actions = actions
    step.time = time
    this.anchor = after
    tree.version++
    if (this.scale) {
      this.scale.weigh(step, action)
      this.trim()
    }
    return step
  }

  /** Makes the change from `before` to `after` part of a step behind the current one, or of that itself. */
  rewrite(step: Step, before: unknown, after: unknown, content: Content): void {
    const { tree } = this
    const { current } = tree
    // There and back, so that the unrecorded changes since all come before the step.
    const start = this.travel(step.parent!, before)
    this.travel(current, start)
    const end = this.travel(step, after)
    const { anchor } = this
    const recorded = (child: Step): unknown => patch(anchor, child.drift ? [child.drift] : [])
    for (let child = step.next; child; child = child.sibling)
      tree.edit(child).drift = this.diff(end, recorded(child))
    const drift = this.diff(patch(anchor, [step.delta ?? [], step.drift ?? []].flat(), true), start)
    Object.assign(tree.edit(step), content, { drift, delta: this.diff(start, end) })
    this.scale?.weigh(step)
    this.anchor = end
    this.travel(current, end)
  }

  endStep(): void {
    this.refine()
    this.burst = undefined
    this.trail.listings = []
  }

  route(from: Step, to: Step): Route<Leg> {
    return routeBetween(from, to, this.tree.shortcuts)
  }

  /** Takes note that there has been an unrecorded change since all the steps so far began. */
  noteDrift(): void {
    this.driftedAt = this.lastId
  }

  /** Whether there has been an unrecorded change since any of these steps, given the actual state. */
  hasDriftedSince(steps: Step[], state: unknown): boolean {
    if (this.diff(this.lazyAnchor.state, state)) this.noteDrift()
    return steps.some(({ id }) => id <= this.driftedAt)
  }

  /** Goes to a step, and returns what becomes of `state`. Only a move has `conflicts`, and follows that option. */
  travel(to: Step, state: unknown, conflicts?: unknown[][]): unknown {
    this.refine()
    const route = this.route(this.tree.current, to)
    const { tree } = this
    const options = conflicts ? this.options : { ...this.options, conflicts: undefined }
    if (!conflicts) this.noteDrift()
    const turn = cross(tree, route.undone, true, { state, anchor: this.lazyAnchor }, options, conflicts ?? [])
    const end = cross(tree, route.redone, false, turn, options, conflicts ?? [])
    tree.walk(route, to)
    this.lazyAnchor = end.anchor
    this.endStep()
    return end.state
  }

  /** The steps of a move, if it can still be made: all that have come since it set out are new ones. */
  endsOf(journey: Journey): [from: Step, to: Step] | undefined {
    const [from, to] = [this.tree.withId(journey.from), this.tree.withId(journey.to)]
    if (!from || !to) return undefined
    const { undone, redone } = routeBetween(this.tree.current, from)
    return redone.length === 0 && undone.every((step) => step.id > journey.lastId) ? [from, to] : undefined
  }

  /** Goes back to `from`, makes a move from there, and then makes again the steps that were added after `from`. */
  land(from: Step, move: (state: unknown) => unknown, state: unknown, conflicts: unknown[][]): unknown {
    const { tree } = this
    const edits: { step: Step; before: unknown; after: unknown }[] = []
    while (tree.current !== from) {
      const step = tree.current
      const before = this.travel(step.parent!, state)
      edits.push({ step: { ...step }, before, after: state })
      tree.drop(step)
      state = before
    }
    state = move(state)
    for (const { step, before, after } of edits.reverse()) {
      const edited = this.merge(before, after, state, conflicts)
      this.addIfAny(state, edited, step, step.id)
      state = edited
    }
    this.trim()
    return state
  }

  /** Drops no step until the function that it returns is called: a move may wait, and needs its route. */
  keepAll(): () => void {
    this.keepers++
    return () => {
      this.keepers--
      this.trim()
    }
  }

  trim(): void {
    if (this.keepers === 0) {
      this.tree.trim(this.limit)
      this.scale?.trim()
    }
    if (this.tree.position === 0) this.endStep()
  }

  /** Drops all steps. The current one becomes the start, so clean stays clean. */
  clear(): void {
    this.tree.dropRedo()
    this.tree.trim(0)
    this.texts = new Texts()
    this.endStep()
  }

  /** Takes on other steps: by default none, and clean. `anchor` is the state after `current`. */
  load(anchor: unknown, root = createRoot(), current = root, saved: Step | null = root): void {
    this.tree.replace(root, current)
    // Other steps do not say when their drift came.
    const steps = descendants(root)
    this.driftedAt = steps.some(({ drift }) => drift)
      ? steps.reduce((most, { id }) => Math.max(most, id), 0)
      : 0
    this.texts = new Texts()
    this.anchor = anchor
    this.saves.finish(this.saves.begin(saved ?? undefined))
    this.endStep()
  }

  /** The saved mark and the ids given out are no part of a snapshot. */
  snapshot(): Snapshot {
    this.refine()
    const { lazyAnchor, burst } = this
    return this.tree.snapshot(() => {
      this.lazyAnchor = lazyAnchor
      this.burst = burst
    })
  }
}
