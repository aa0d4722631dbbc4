// The holds of a history's steps. They stand beside the stacks, where a reader that knows nothing of them passes over them.
import * as v from 'valibot'
import { whole } from './document'
import { stepsBelow, type SavedStack } from './savedStack'

const name = v.union([v.string(), v.pipe(v.number(), v.finite()), v.strictTuple([whole])])
const hold = v.strictObject({
  stack: v.string(),
  step: whole,
  path: v.array(name),
  isPlace: v.optional(v.boolean()),
})

export const holds = v.optional(v.array(hold), [])

/** One whose path has a key that is no JSON is left out. */
export function writeHolds(stacks: SavedStack[]): string | undefined {
  const all = stacks.flatMap(({ name, root }) =>
    stepsBelow(root).flatMap(
      ({ id, extras }) => extras?.holds?.map((one) => ({ stack: name, step: id, ...one })) ?? [],
    ),
  )
  return all.length > 0 ? JSON.stringify(all.filter((one) => v.is(hold, one))) : undefined
}

export function readHolds(written: v.InferOutput<typeof holds>, stacks: SavedStack[]): void {
  for (const { name, root } of written.length > 0 ? stacks : []) {
    const steps = new Map(stepsBelow(root).map((step) => [step.id, step]))
    for (const { stack, step: id, ...one } of written) {
      const step = stack === name && steps.get(id)
      if (step) step.extras = { ...step.extras, holds: [...(step.extras?.holds ?? []), one] }
    }
  }
}
