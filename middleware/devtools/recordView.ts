import type { PlainAction } from '../base'
import { diff, patch, type Delta } from '../delta'
import type { Redactor } from '../files'
import { preview, type Stack } from '../history'
import { routeBetween, type Step } from '../record'
import type { Recorded } from '../trace'
import { Graph } from './graph'
import type { Host } from './host'
import { clip, type Row } from './protocol'
import { lensLike } from './veiled'
import type { Sides, View } from './view'

/** In ms, and in actions. */
const NEAR = 50

const actionsIn = ({ actions }: Step) => (Array.isArray(actions) ? actions : [actions]) as PlainAction[]
const deltasOf = (steps: Step[], backwards: boolean): Delta[] =>
  steps.flatMap(({ drift, delta }) => (backwards ? [delta, drift] : [drift, delta]).filter((part) => !!part))

/** The secrets in each step. One that is still merging gets a new delta, and is then read again. */
const secretsOf = new WeakMap<Redactor, WeakMap<Delta | Step, unknown[]>>()

/** Good for one version of the stack's tree, and one list of keys to redact. */
export class RecordView implements View {
  private readonly graph: Graph
  private readonly version: number
  private cursor: { step: Step; state: unknown }
  private previewed: { step: Step; from: unknown; state: unknown } | undefined
  private readonly redactor: Redactor | undefined

  /** It takes over what it can from the `last` one, which is then of no more use. */
  constructor(
    private readonly host: Host,
    private readonly stack: Stack,
    last?: RecordView,
  ) {
    stack.record.refine()
    const { tree, anchor } = stack.record
    this.version = tree.version
    this.graph = last?.graph.tree === tree ? last.graph : new Graph(tree)
    this.graph.update()
    this.cursor = { step: tree.current, state: anchor }
    this.redactor = host.live.redactor
    if (this.redactor) this.learn(this.redactor)
  }

  isFor(stack: Stack): boolean {
    const isSame = stack === this.stack && this.host.live.redactor === this.redactor
    return isSame && stack.record.tree.version === this.version
  }

  get size() {
    return this.graph.steps.length
  }
  get current() {
    const { tree } = this.stack.record
    return this.indexOf(tree.idOf(tree.current))
  }
  get dropped() {
    return this.stack.record.tree.root.depth
  }
  get lanes() {
    return this.graph.lanes
  }
  get options() {
    return this.stack.record.options
  }

  indexOf(id: number): number {
    return this.graph.indexOf(id)
  }

  row(index: number, part?: number): Row {
    const { record, journal } = this.stack
    const step = this.graph.steps[index]
    const common = { id: record.tree.idOf(step), place: this.graph.placeOf(step) }
    const graph = this.graph.at(index)
    if (part !== undefined) {
      const lanes = [...new Set([...graph.below, ...graph.forks])]
      const through = {
        ...graph,
        above: lanes,
        below: lanes,
        forks: [],
        redo: graph.redo && ('all' as const),
      }
      return { ...common, part, label: clip(String(actionsIn(step)[part].type)), graph: through }
    }
    return {
      ...common,
      graph,
      label: index === 0 ? 'Start' : clip(String(this.hide(index, { type: '', label: step.label }).label)),
      time: index > 0 && Number.isFinite(step.time) ? step.time : undefined,
      parts: this.parts(index) || undefined,
      commands: step.extras?.commands?.length,
      checkpoints: journal.checkpoints.filter((scope) => journal.startOf(scope) === step).length || undefined,
      saved: record.saved === step || undefined,
    }
  }

  parts(index: number): number {
    const { length } = actionsIn(this.graph.steps[index])
    return length > 1 ? length : 0
  }

  isOnLine(index: number): boolean {
    return this.graph.placeOf(this.graph.steps[index]) !== 'branch'
  }

  hasText(index: number, matches: (text: string) => boolean): boolean {
    const step = this.graph.steps[index]
    return (
      matches(String(this.redact(step.label))) || actionsIn(step).some(({ type }) => matches(String(type)))
    )
  }

  delta(index: number): Delta | undefined {
    return this.graph.steps[index].delta
  }

  sides(index: number): Sides {
    const step = this.graph.steps[index]
    const { undone, redone } = routeBetween(this.cursor.step, step)
    const after = patch(patch(this.cursor.state, deltasOf(undone, true), true), deltasOf(redone, false))
    this.cursor = { step, state: after }
    return { before: step.delta ? patch(after, [step.delta], true) : after, after }
  }

  state(index: number): unknown {
    const { driver, live } = this.host
    if (live.paused) this.redactor?.learn(driver.state, live.stateAt(live.end - 1))
    const step = this.graph.steps[index]
    if (step === this.stack.record.tree.current) return driver.state
    if (this.previewed?.step !== step || this.previewed.from !== driver.state)
      this.previewed = { step, from: driver.state, state: preview(this.stack, step) }
    return this.previewed.state
  }

  difference(index: number, part?: number): ReturnType<View['difference']> {
    if (part === undefined) return this.wholeSides(index)
    const { live } = this.host
    const entry = this.traced(index, part)
    if (!entry)
      return {
        ...this.wholeSides(index),
        note: 'The trace does not have this action, so this is the whole step’s change.',
      }
    return { before: live.stateAt(entry.index - 1), after: live.stateAt(entry.index) }
  }

  action(index: number, part?: number): unknown {
    const actions = actionsIn(this.graph.steps[index])
    const chosen = part === undefined ? actions : actions.slice(part, part + 1)
    const shown = chosen.map((action) =>
      this.hide(index, this.host.live.veil.action?.(action, index) ?? action),
    )
    return shown.length > 1 ? shown : shown[0]
  }

  caller(index: number, part = 0): string | undefined {
    return this.traced(index, part)?.callStack
  }

  shown(state: unknown, index: number): unknown {
    return this.host.live.shownState(state, index - 1)
  }

  redact(value: unknown): unknown {
    return this.host.live.redact(value)
  }

  /** For a sanitizer, if there is one. */
  private wholeSides(index: number): Partial<Sides> {
    const { live, history, driver } = this.host
    if (!live.veil.state) return {}
    const [lens, { before, after }] = [lensLike(history, this.stack), this.sides(index)]
    return { before: lens.put(driver.state, before), after: lens.put(driver.state, after) }
  }

  /** The trace has not seen every step, and a secret from one may show under another key in any other. */
  private learn(redactor: Redactor): void {
    const secrets = secretsOf.get(redactor) ?? new WeakMap<Delta | Step, unknown[]>()
    secretsOf.set(redactor, secrets)
    this.graph.steps.forEach((step, index) => {
      if (secrets.has(step.delta ?? step)) return
      const known = this.cursor.state
      const { before, after } = this.sides(index)
      redactor.learn(before, known)
      const inActions = redactor.learn(actionsIn(step))
      secrets.set(step.delta ?? step, [
        ...inActions,
        ...redactor.learn(after, before),
        ...redactor.learn(before, after),
      ])
    })
  }

  private hide(index: number, action: PlainAction): PlainAction {
    const { redactor } = this
    const step = this.graph.steps[index]
    return redactor?.hideAction(action, secretsOf.get(redactor)!.get(step.delta ?? step)) ?? action
  }

  /** The trace's entry for one of a step's actions, if there is no doubt which it is. */
  private traced(index: number, part: number): Recorded | undefined {
    const { live } = this.host
    const step = this.graph.steps[index]
    const actions = actionsIn(step)
    const action = actions[part]
    const entries = Array.from({ length: live.end - live.first }, (_, offset) =>
      live.at(live.first + offset)!,
    )
    let found = entries.filter((entry) => entry.action === action)
    if (found.length === 0 && action) {
      // Of an action with a long text, each keeps a copy of its own. Only those near the step's end are read.
      const near = entries.filter(
        (entry) => entry.action.type === action.type && entry.time <= step.time + NEAR,
      )
      found = near.slice(-actions.length - NEAR).filter((entry) => !diff(entry.action, action))
    }
    return found.length === 1 ? found[0] : undefined
  }
}
