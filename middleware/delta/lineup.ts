// Lines up the parts of a container's three versions, in the order that the merge gives them.
import { align } from './align'
import { cellsOf, type Trio } from './cells'
import { placesOf, sourcesOf } from './match'
import { rank, weave } from './weave'

export interface Lineup {
  /** The tokens of the result. Those that a side removed may still be among them. */
  order: readonly number[]
  /** By token: its index in the actual container and in the target's, or -1. Up to its length, a token is an index in the base. */
  inActual: Int32Array
  inTarget: Int32Array
  /** The items that the step moves within this list, and that they have moved or removed. */
  clashes: number[]
  /** Knowing which items went to other containers could change the result. */
  isInDoubt: boolean
}

/** Where both sides placed an item, the actual place stands, unless the step `overwrites`. */
export function lineUp(trio: Trio, overwrites: boolean): Lineup {
  const [base, actual, target] = trio
  const { keys, values } = base.contents!
  const { length } = values
  const cells = keys ? undefined : cellsOf(trio)?.columns
  const [actualTokens, targetTokens] = (cells ?? [sourcesOf(base, actual), sourcesOf(base, target)]).map(
    (sources) => sources.slice(),
  )

  // What both sides add comes once.
  const [actualAdded, targetAdded] = [actualTokens, targetTokens].map(addedIn)
  const named = ({ contents }: Trio[0], added: number[]): unknown[] =>
    added.map((index) => (contents!.keys ?? contents!.values)[index])
  const twins = cells
    ? []
    : align(named(actual, actualAdded), named(target, targetAdded), keys ? undefined : base.options)
  let count = length
  for (const index of actualAdded) actualTokens[index] = count++
  targetAdded.forEach((index, at) => (targetTokens[index] = twins[at] >= 0 ? length + twins[at] : count++))

  const [inActual, inTarget] = [actualTokens, targetTokens].map((tokens) => placesOf(tokens, count))
  const [theirs, mine] = [actualTokens, targetTokens].map((tokens) => rank(tokens, length))
  const clashes: number[] = []
  let isInDoubt = !!cells
  for (let token = 0; token < length && !keys; token++) {
    isInDoubt ||= !!theirs.mayHaveMoved[token] && inTarget[token] < 0
    if (!mine.mayHaveMoved[token]) continue
    const isAgreed = actualTokens[inActual[token] - 1] === targetTokens[inTarget[token] - 1]
    if (inActual[token] < 0 || (theirs.mayHaveMoved[token] && !isAgreed)) clashes.push(token)
  }
  const order = weave(actualTokens, targetTokens, {
    isStill: (token) => !!theirs.isStill[token],
    isAnchor: (token) => !!theirs.isStill[token] && !!mine.isStill[token],
    isPlaced: (token) =>
      inActual[token] < 0 ||
      (token < length && !mine.isStill[token] && (overwrites || !theirs.mayHaveMoved[token])),
  })
  return { order, inActual, inTarget, clashes, isInDoubt }
}

function addedIn(sources: number[]): number[] {
  const added: number[] = []
  for (let index = sources.indexOf(-1); index >= 0; index = sources.indexOf(-1, index + 1)) added.push(index)
  return added
}
