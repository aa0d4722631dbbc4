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
  // The engine lets go of its own caches over several collections.
  let least = Infinity
  for (let steady = 0; steady < 4; steady++) {
    await setImmediate()
    globalThis.gc!()
    const { heapUsed, external } = process.memoryUsage()
    if (heapUsed + external < least * 0.999) steady = 0
    least = Math.min(least, heapUsed + external)
  }
  return least
}
