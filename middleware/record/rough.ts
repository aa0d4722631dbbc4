import type { Delta } from '../delta'

/** Two states that are known to differ, as a delta. Only the two ends of a drag are worth a diff. */
export type Rough = Delta & { kind: 'swap'; isRough: true }

export const rough = (before: unknown, after: unknown): Rough => ({
  kind: 'swap',
  before,
  after,
  isRough: true,
})

export const isRough = (delta: Delta | undefined): delta is Rough => !!(delta as Rough | undefined)?.isRough
