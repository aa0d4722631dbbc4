// The run-length form of a permutation, as kept in an `order` delta.

export function packOrder(places: readonly number[]): number[] {
  const order: number[] = []
  places.forEach((place, index) => {
    if (index === 0 || place !== places[index - 1] + 1) order.push(place)
    else if (order[order.length - 1] < 0) order[order.length - 1]--
    else order.push(-1)
  })
  // A copy has no spare capacity.
  return order.slice()
}

/** Permutes `list` in place. */
export function applyOrder(list: unknown[], at: number, order: readonly number[], backwards: boolean): void {
  const old = list.slice()
  let from = at
  let to = at
  for (const entry of order) {
    if (entry >= 0) from = at + entry
    for (let left = entry < 0 ? -entry : 1; left > 0 && from < old.length && to < old.length; left--) {
      if (backwards) list[from++] = old[to++]
      else list[to++] = old[from++]
    }
  }
}
