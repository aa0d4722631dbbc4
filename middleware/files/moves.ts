// What a trace knows of its moves besides their changes, so that an update can work them out again.
import * as v from 'valibot'
import type { StackPaths } from '../store'
import { refuse, whole } from './document'

/** The first and last of some entries in a row that belong to one step. */
export type Run = readonly [first: number, last: number]

export interface Move {
  readonly paths: StackPaths
  /** Each in the order crossed. Missing where the trace does not hold all that was crossed. */
  readonly crossed?: { readonly undone: readonly Run[]; readonly redone: readonly Run[] }
}

const paths = v.optional(v.array(v.array(v.union([v.string(), v.number(), v.null()]))), [])
const runs = v.optional(v.array(v.strictTuple([whole, whole])))
const stack = v.object({
  track: paths,
  exclude: paths,
  follow: paths,
  text: paths,
  itemKey: v.optional(v.string()),
  conflicts: v.optional(v.picklist(['merge', 'leave', 'overwrite'])),
})
const schema = v.object({
  stacks: v.optional(v.array(stack), []),
  moves: v.optional(v.array(v.object({ entry: whole, stack: whole, undone: runs, redone: runs })), []),
})

/** These are beside the entries rather than in them, since that is where older readers pass over what is new. */
export const moveFields = schema.entries

const unlessEmpty = <Item>(list: readonly Item[] | undefined): readonly Item[] | undefined =>
  list?.length ? list : undefined

export function writeMoves(entries: readonly { move?: Move }[]): object {
  const stacks: string[] = []
  const moves = entries.flatMap(({ move }, entry) => {
    if (!move) return []
    const { track, itemKey, conflicts, ...paths } = move.paths
    const [exclude, follow, text] = [paths.exclude, paths.follow, paths.text].map(unlessEmpty)
    const stack = JSON.stringify({ track, exclude, follow, text, itemKey, conflicts })
    if (!stacks.includes(stack)) stacks.push(stack)
    const { undone, redone } = move.crossed ?? {}
    return { entry, stack: stacks.indexOf(stack), undone: unlessEmpty(undone), redone: unlessEmpty(redone) }
  })
  return moves.length > 0 ? { stacks: stacks.map((stack) => JSON.parse(stack)), moves } : {}
}

/** By entry. */
export function readMoves({ stacks, moves }: v.InferOutput<typeof schema>): Map<number, Move> {
  return new Map(
    moves.map(({ entry, stack, undone = [], redone = [] }, index) => {
      if (stack >= stacks.length) refuse(`moves.${index} names stack ${stack}, which "stacks" lacks.`)
      const all = [...undone, ...redone]
      if (all.some(([first, last]) => first > last || last >= entry))
        refuse(`moves.${index} crosses entries that do not come before it.`)
      return [entry, { paths: stacks[stack], ...(all.length > 0 && { crossed: { undone, redone } }) }]
    }),
  )
}
