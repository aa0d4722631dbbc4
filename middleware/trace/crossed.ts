// Finds the entries that a trace's moves crossed. A step knows its actions, and each of those is the latest entry
// before the move that has it and is no other step's: every later step has been crossed before this one is.
import type { PlainAction } from '../base'
import { firstDifference, withoutRestore, type Move, type Run } from '../files'
import type { CrossedStep, Outcome, Passage } from '../store'
import type { Recorded } from './recorded'

const IN_A_STEP: (Outcome | undefined)[] = ['step', 'merged', 'transaction']

/** What is known of one stack's steps. */
interface Steps {
  /** By id: the entries of each that has been crossed, if the trace holds them all. */
  runs: Map<number | undefined, Run[] | undefined>
  /** The entries that are in a step, but in none of those. */
  free: number[]
}

/** What is needed of a passage later, when its steps may have changed or gone. */
export function keepable(passage: Passage): Passage {
  const [undone, redone] = [passage.undone, passage.redone].map((steps) =>
    steps.map(({ id, actions }) => ({ id, actions })),
  )
  return { ...passage, undone, redone }
}

/** For each entry, if it is a move or a rollback. */
export function movesIn(entries: readonly Recorded[]): (Move | undefined)[] {
  const stacks = new Map<string, Steps>()
  const stepsOf = (name: string): Steps =>
    stacks.get(name) ?? stacks.set(name, { runs: new Map(), free: [] }).get(name)!
  return entries.map(({ outcomes, passage }, index) => {
    const move = passage && moveOf(passage, stepsOf(passage.stack), entries)
    // A move is in a step if a checkpoint around it was squashed.
    if (passage) stepsOf(passage.stack).free.push(index)
    for (const [name, outcome] of outcomes) if (IN_A_STEP.includes(outcome)) stepsOf(name).free.push(index)
    return move
  })
}

function moveOf({ paths, ...route }: Passage, { runs, free }: Steps, entries: readonly Recorded[]): Move {
  const runsOf = ({ id, actions }: CrossedStep): Run[] | undefined => {
    if (id === undefined || !runs.has(id))
      runs.set(id, claim([actions].flat() as PlainAction[], free, entries))
    return runs.get(id)
  }
  const undone = route.undone.flatMap((step) => runsOf(step)?.slice().reverse())
  const redone = route.redone.flatMap(runsOf)
  const isKnown = undone.length + redone.length > 0 && [...undone, ...redone].every(Boolean)
  return isKnown ? { paths, crossed: { undone: undone as Run[], redone: redone as Run[] } } : { paths }
}

/** Takes the entries of these actions out of `free`, unless one is missing. */
function claim(actions: PlainAction[], free: number[], entries: readonly Recorded[]): Run[] | undefined {
  const places: number[] = []
  let place = free.length
  for (const action of actions.map(withoutRestore).reverse()) {
    const latest = (test: (other: PlainAction) => boolean, at = place - 1): number => {
      while (at >= 0 && !test(entries[free[at]].action)) at--
      return at
    }
    // An action with a long text is kept as a copy.
    const same = latest((other) => other === action)
    place =
      same >= 0 ? same : latest((other) => other.type === action.type && !firstDifference(other, action))
    if (place < 0) return undefined
    places.push(place)
  }
  const runs: [number, number][] = []
  for (const index of places.map((place) => free.splice(place, 1)[0]).reverse()) {
    const last = runs.at(-1)
    if (last?.[1] === index - 1) last[1] = index
    else runs.push([index, index])
  }
  return runs
}
