/** A seeded source of whole numbers from 0 up to a limit (xorshift). */
export function seeded(seed: number): (limit: number) => number {
  let state = Math.imul(seed, 0x9e3779b1) || 1
  return (limit) => {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    return Math.floor(((state >>> 0) / 2 ** 32) * limit)
  }
}
