// The three-way merge of an order.
import { sameItems } from './values'

const START = Symbol()

/**
 * Orders the tokens of `ours`, and those that `theirs` adds. What `theirs` added or moved goes after its
 * nearest predecessor that neither side moved; where both sides placed a token, `ours` stands.
 */
export function weave(base: unknown[], ours: unknown[], theirs: unknown[]): unknown[] {
  if (sameItems(base, theirs)) return ours
  const ranks = new Map(base.map((token, rank) => [token, rank]))
  const stillInOurs = unmoved(ours, ranks)
  const stillInTheirs = unmoved(theirs, ranks)
  const inOurs = new Set(ours)

  const followers = new Map<unknown, unknown[]>([[START, []]])
  const placed = new Set<unknown>()
  let anchor: unknown = START
  for (const token of theirs) {
    if (stillInTheirs.has(token)) {
      if (stillInOurs.has(token)) anchor = token
    } else if (stillInOurs.has(token) || !inOurs.has(token)) {
      if (!followers.get(anchor)?.push(token)) followers.set(anchor, [token])
      placed.add(token)
    }
  }

  // What ours put at the front stays there.
  const front = Math.max(
    0,
    ours.findIndex((token) => stillInOurs.has(token)),
  )
  const woven = ours.slice(0, front).concat(followers.get(START))
  for (const token of ours.slice(front)) {
    if (!placed.has(token)) woven.push(token)
    for (const follower of followers.get(token) ?? []) woven.push(follower)
  }
  return woven
}

/** The most tokens of `side` that are still in their base order: a longest increasing subsequence. */
function unmoved(side: unknown[], ranks: Map<unknown, number>): Set<unknown> {
  type Run = { token: unknown; rank: number; rest: Run | undefined }
  const bestOfLength: Run[] = []
  for (const token of side) {
    const rank = ranks.get(token)
    if (rank === undefined) continue
    let low = 0
    for (let high = bestOfLength.length; low < high;) {
      const middle = (low + high) >>> 1
      if (bestOfLength[middle].rank < rank) low = middle + 1
      else high = middle
    }
    bestOfLength[low] = { token, rank, rest: bestOfLength[low - 1] }
  }
  const tokens = new Set<unknown>()
  for (let run = bestOfLength.at(-1); run; run = run.rest) tokens.add(run.token)
  return tokens
}
