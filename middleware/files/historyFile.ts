// The history format.
import * as v from 'valibot'
import { diff, patch } from '../delta'
import { actionsOf, routeBetween, type Step } from '../record'
import { ActionReader, ActionWriter } from './actions'
import { chainOf, changes, readChanges, writeChanges } from './changes'
import { Decoder, type ReadOptions } from './decode'
import {
  checkShape,
  checkVersion,
  formatOf,
  HISTORY,
  keyOrders,
  refuse,
  TRACE,
  whole,
  writeDocument,
} from './document'
import { Encoder } from './encode'
import { Fitting } from './fit'
import { readJson, type FileContent } from './json'
import { printValue } from './print'
import type { Redactor } from './redact'
import { mapStack, stateBefore, statesOf, stepsBelow, TreeBuilder, type SavedStack } from './savedStack'
import { MAX_NESTING, type Codecs } from './values'

const paths = v.array(v.pipe(v.array(v.union([v.string(), v.number()])), v.maxLength(MAX_NESTING)))
const stackSchema = v.strictObject({
  name: v.string(),
  track: paths,
  exclude: v.optional(paths, []),
  follow: v.optional(paths, []),
  current: whole,
  saved: v.nullable(whole),
  lastId: whole,
  state: v.unknown(),
  unrecorded: changes,
  steps: v.array(
    v.strictObject({
      id: whole,
      parent: whole,
      label: v.string(),
      time: v.number(),
      unrecorded: changes,
      changes,
      follow: v.optional(v.strictObject({ before: v.unknown(), after: v.unknown() })),
      actions: v.array(v.unknown()),
    }),
  ),
})
const schema = v.object({ stacks: v.array(stackSchema), keyOrders })

export function writeHistory(
  stacks: SavedStack[],
  { codecs = {}, redactor }: { codecs?: Codecs; redactor?: Redactor },
): string {
  const encoder = new Encoder(codecs, true)
  const written = (redactor ? redactStacks(stacks, redactor) : stacks).map((stack) =>
    writeStack(stack, encoder),
  )
  return writeDocument(HISTORY, { stacks: written, keyOrders: encoder.keyOrders })
}

function writeStack(stack: SavedStack, encoder: Encoder): object {
  const { name, track, exclude, follow, root, current, saved, lastId } = stack
  const idOf = (step: Step): number => (step === root ? 0 : step.id)
  const written = {
    name,
    track,
    exclude: exclude.length > 0 ? exclude : undefined,
    follow: follow.length > 0 ? follow : undefined,
    current: idOf(current),
    saved: saved ? idOf(saved) : null,
    lastId,
  }
  encoder.forget()
  encoder.strictIn = `the state of the stack ${printValue(name)}`
  encoder.put(written, 'state', stack.state)
  const unrecorded = writeChanges(diff(stack.anchor, stack.state), encoder)
  const steps = stepsBelow(root)
  const lines = steps.map((step) => {
    const { id, label, time, extras } = step
    encoder.strictIn = `step ${id} of the stack ${printValue(name)}`
    const line = {
      id,
      parent: idOf(step.parent!),
      label,
      time: Number(time) || 0,
      unrecorded: writeChanges(step.drift, encoder),
      changes: writeChanges(step.delta, encoder),
      follow: extras?.follow && {},
      actions: [],
    }
    if (line.follow) encoder.put(line.follow, 'before', extras!.follow!.before)
    if (line.follow) encoder.put(line.follow, 'after', extras!.follow!.after)
    return line
  })
  // No move needs the actions, so a callback in one does not stop the export. They go last: what they share
  // with the state is then written in full.
  encoder.strictIn = undefined
  const actions = new ActionWriter(encoder)
  steps.forEach((step, index) =>
    actionsOf(step).forEach((action, at) => actions.put(lines[index].actions, `${at}`, action)),
  )
  return Object.assign(written, { unrecorded, steps: lines })
}

function redactStacks(stacks: SavedStack[], redactor: Redactor): SavedStack[] {
  // Every secret must be known before the first is hidden.
  const brought = new Map<Step, unknown[]>()
  const allStates = stacks.map((stack) => {
    const states = statesOf(stack)
    redactor.learn(states.get(stack.root))
    redactor.learn(stack.state, stack.anchor)
    for (const step of stepsBelow(stack.root)) {
      const before = stateBefore(step, states.get(step))
      redactor.learn([before, step.actions, step.extras?.follow], [states.get(step.parent!)])
      brought.set(step, redactor.learn(states.get(step), before))
    }
    return states
  })
  const content = (step: Step): Step => ({
    ...step,
    label: redactor.hide(step.label) as string,
    actions: actionsOf(step).map((action) => redactor.hideAction(action, brought.get(step))),
    extras: redactor.hide(step.extras) as Step['extras'],
  })
  return stacks.map((stack, index) =>
    mapStack(stack, { state: (state, near) => redactor.hide(state, near), content }, allStates[index]),
  )
}

export function parseHistory(file: FileContent, options: ReadOptions = {}): SavedStack[] {
  const json = readJson(file)
  const format = formatOf(json)
  if (format === TRACE) refuse('it is a trace, not a history. Read it with `parseTrace`.')
  if (format !== HISTORY)
    refuse(`it is not a history: that has "format": "${HISTORY}", and comes from \`exportHistory\`.`)
  checkVersion(json)
  const { stacks, keyOrders } = checkShape(schema, json)
  const decoder = new Decoder(keyOrders, options, true)
  const names = new Set<string>()
  return stacks.map((stack, index) => {
    if (names.has(stack.name)) refuse(`it has two stacks named ${printValue(stack.name)}.`)
    names.add(stack.name)
    return readStack(stack, decoder, ['stacks', index], options.codecs)
  })
}

function readStack(
  file: v.InferOutput<typeof stackSchema>,
  decoder: Decoder,
  place: unknown[],
  codecs: Codecs | undefined,
): SavedStack {
  const { name, track, exclude, follow } = file
  const ofStack = `of the stack ${printValue(name)}`
  decoder.forget()
  const state = decoder.take(file.state, [...place, 'state'])
  const unrecorded = readChanges(file.unrecorded, decoder, [...place, 'unrecorded'])
  const tree = new TreeBuilder()
  const byId = new Map([[0, tree.root]])
  const find = (id: number, what: string): Step =>
    byId.get(id) ?? refuse(`${what} ${ofStack} is step ${id}, which is missing or out of order.`)

  let { lastId } = file
  const steps = file.steps.map((line, index) => {
    const here = (...keys: string[]): unknown[] => [...place, 'steps', index, ...keys]
    const { id, label, time } = line
    if (byId.has(id)) refuse(`the id ${id} ${ofStack} is used twice.`)
    const drift = readChanges(line.unrecorded, decoder, here('unrecorded'))
    const delta = readChanges(line.changes, decoder, here('changes'))
    const extras = line.follow && {
      follow: {
        before: decoder.take(line.follow.before, here('follow', 'before')),
        after: decoder.take(line.follow.after, here('follow', 'after')),
      },
    }
    const parent = find(line.parent, `the parent of step ${id}`)
    const step = tree.add(id, parent, { label, time, actions: [], extras }, drift, delta)
    byId.set(id, step)
    lastId = Math.max(lastId, id)
    return step
  })
  const actions = new ActionReader(decoder)
  steps.forEach((step, index) => {
    step.actions = file.steps[index].actions.map((node, at) =>
      actions.take(node, [...place, 'steps', index, 'actions', at]),
    )
  })
  const { root } = tree
  const current = find(file.current, 'the current step')
  const saved = file.saved === null ? undefined : find(file.saved, 'the saved step')
  if (routeBetween(current, root).undone.some((step) => step.parent!.next !== step))
    refuse(`the current step ${ofStack} is not on the line, whose steps must come first.`)

  const fitting = new Fitting(state, codecs)
  fitting.apply(unrecorded, `the last unrecorded change ${ofStack}`, true)
  let at = current
  for (const step of stepsBelow(root)) {
    for (const undone of routeBetween(at, step.parent!).undone)
      fitting.apply(chainOf(undone.drift, undone.delta), `step ${undone.id} ${ofStack}`, true)
    fitting.apply(chainOf(step.drift, step.delta), `step ${step.id} ${ofStack}`)
    at = step
  }
  const anchor = unrecorded ? patch(state, [unrecorded], true) : state
  return { name, track, exclude, follow, state, anchor, root, current, saved, lastId }
}
