// The three-way merge of an order. A token is a part's index in the base, or a higher number for a new part.

/** How a version has ordered the parts of the base. By token. */
export interface Ranking {
  /** One way to keep as many as can be in their old order. */
  isStill: Uint8Array
  /** Not still in every such way: of two neighbours that changed places, either may be the one that was moved. */
  mayHaveMoved: Uint8Array
}

/** `tokens` may hold any number that is no index of the base for a new part. */
export function rank(tokens: readonly number[], baseLength: number): Ranking {
  const kept = tokens.filter((token) => token >= 0 && token < baseLength)
  const isStill = new Uint8Array(baseLength)
  const mayHaveMoved = new Uint8Array(baseLength)
  if (kept.every((token, index) => index === 0 || kept[index - 1] < token)) {
    for (const token of kept) isStill[token] = 1
    return { isStill, mayHaveMoved }
  }
  const upTo = runLengths(kept)
  const onFrom = runLengths(kept.map((token) => -token).reverse()).reverse()
  const longest = upTo.reduce((most, length) => Math.max(most, length))
  const isOnLongest = (index: number): boolean => upTo[index] + onFrom[index] - 1 === longest
  const rivals = new Int32Array(longest + 1)
  for (let index = kept.length - 1, wanted = longest; index >= 0; index--) {
    if (isOnLongest(index)) rivals[upTo[index]]++
    if (upTo[index] !== wanted) continue
    isStill[kept[index]] = 1
    wanted--
  }
  kept.forEach((token, index) => (mayHaveMoved[token] = +(!isOnLongest(index) || rivals[upTo[index]] > 1)))
  return { isStill, mayHaveMoved }
}

/** For each number, the length of the longest increasing subsequence that ends with it. */
function runLengths(numbers: number[]): number[] {
  const lowestEnds: number[] = []
  return numbers.map((number) => {
    let low = 0
    for (let high = lowestEnds.length; low < high;) {
      const middle = (low + high) >>> 1
      if (lowestEnds[middle] < number) low = middle + 1
      else high = middle
    }
    lowestEnds[low] = number
    return low + 1
  })
}

/**
 * Orders the tokens of `actual`, and those of `target` that `isPlaced` by it. These go after their nearest
 * predecessor that `isAnchor`: one that neither side moved.
 */
export function weave(
  actual: readonly number[],
  target: readonly number[],
  { isPlaced, isAnchor, isStill }: Record<'isPlaced' | 'isAnchor' | 'isStill', (token: number) => boolean>,
): readonly number[] {
  const START = -1
  const followers = new Map<number, number[]>()
  const placed = new Set<number>()
  let anchor = START
  for (const token of target) {
    if (isAnchor(token)) anchor = token
    else if (isPlaced(token)) {
      if (!followers.get(anchor)?.push(token)) followers.set(anchor, [token])
      placed.add(token)
    }
  }
  if (placed.size === 0) return actual

  // What they put at the front stays there.
  const front = Math.max(0, actual.findIndex(isStill))
  const woven: number[] = []
  const follow = (token: number): void => followers.get(token)?.forEach((follower) => woven.push(follower))
  actual.forEach((token, index) => {
    if (index === front) follow(START)
    if (!placed.has(token)) woven.push(token)
    follow(token)
  })
  if (actual.length === 0) follow(START)
  return woven
}
