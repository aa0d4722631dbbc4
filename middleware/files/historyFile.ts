// Reads the history format.
import * as v from 'valibot'
import { kindOf, patch } from '../delta'
import { routeBetween, type Step } from '../record'
import { ActionReader } from './actions'
import { chainOf, changes, readChanges } from './changes'
import { Decoder, type ReadOptions } from './decode'
import { checkShape, checkVersion, formatOf, HISTORY, keyOrders, refuse, TRACE, whole } from './document'
import { Fitting } from './fit'
import { holds, readHolds } from './holds'
import { printValue } from './print'
import { stepsBelow, TreeBuilder, type Outline, type SavedHistory, type SavedStack } from './savedStack'
import { MAX_NESTING, type Codecs } from './values'

/** A number that is counted on from, and must stay exact. */
const counter = v.pipe(whole, v.maxValue(2 ** 52))
const paths = v.array(v.pipe(v.array(v.union([v.string(), v.number(), v.null()])), v.maxLength(MAX_NESTING)))
const stackSchema = v.strictObject({
  name: v.string(),
  track: paths,
  exclude: v.optional(paths, []),
  follow: v.optional(paths, []),
  current: whole,
  saved: v.nullable(whole),
  lastId: counter,
  state: v.unknown(),
  unrecorded: changes,
  steps: v.array(
    v.strictObject({
      id: counter,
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
const lineage = v.optional(
  v.strictObject({ tabs: v.array(v.strictTuple([v.string(), counter])), floor: counter }),
)
const schema = v.object({
  stateVersion: v.optional(v.pipe(v.number(), v.minValue(0))),
  save: lineage,
  base: lineage,
  sinceBase: changes,
  initialKeys: v.optional(v.unknown()),
  stacks: v.array(stackSchema),
  holds,
  keyOrders,
})

const isOutline = (value: unknown, depth = 0): boolean =>
  value === 0 ||
  (kindOf(value) === 'object' &&
    depth < MAX_NESTING &&
    Object.values(value as object).every((inner) => isOutline(inner, depth + 1)))

export function readHistory(json: unknown, options: ReadOptions = {}): SavedHistory {
  const format = formatOf(json)
  if (format === TRACE) refuse('it is a trace, not a history. Read it with `parseTrace`.')
  if (format !== HISTORY)
    refuse(`it is not a history: that has "format": "${HISTORY}", and comes from \`exportHistory\`.`)
  const version = checkVersion(json, 2)
  const file = checkShape(schema, json)
  const { stateVersion, save, base, initialKeys } = file
  if (version === 2 && stateVersion === undefined)
    refuse('stateVersion is missing, which version 2 of the format always has.')
  if (initialKeys !== undefined && !isOutline(initialKeys))
    refuse(`initialKeys is ${printValue(initialKeys, 60)}, where only objects and 0 were expected.`)
  const decoder = new Decoder(file.keyOrders, options, true)
  const sinceBase = readChanges(file.sinceBase, decoder, ['sinceBase'])
  const names = new Set<string>()
  const stacks = file.stacks.map((stack, index) => {
    if (names.has(stack.name)) refuse(`it has two stacks named ${printValue(stack.name)}.`)
    names.add(stack.name)
    return readStack(stack, decoder, ['stacks', index], options.codecs)
  })
  readHolds(file.holds, stacks)
  return { stacks, stateVersion, initialKeys: initialKeys as Outline | undefined, save, base, sinceBase }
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
  return { name, track, exclude, follow, options: { codecs }, state, anchor, root, current, saved, lastId }
}
