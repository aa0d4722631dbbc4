import { setImmediate } from 'node:timers/promises'

export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort()
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * share))]
}

export const median = (values: ArrayLike<number>): number => quantile(values, 0.5)

// Reading the clock takes a fair part of a small dispatch, and would flatter every ratio.
const clockCost = median(Array.from({ length: 200_000 }, () => -(performance.now() - performance.now())))

/** How long a call takes, in ms. */
export function timed(call: () => void): number {
  const start = performance.now()
  call()
  return performance.now() - start - clockCost
}

/** The bytes in use after collection. */
export async function memory(): Promise<number> {
  // From a fresh stack, which holds on to nothing.
  await setImmediate()
  for (let round = 0; round < 3; round++) globalThis.gc!()
  const { heapUsed, external } = process.memoryUsage()
  return heapUsed + external
}
