// What a store may forbid the panel, as the `features` option of Redux DevTools does.
import type { CallName, Feature } from './protocol'

/** A call needs one of these. Saving a test exports the trace. */
const NEEDS: Partial<Record<CallName, Feature[]>> = {
  show: ['jump'],
  move: ['jump'],
  whatIf: ['skip'],
  draft: ['dispatch'],
  dispatch: ['dispatch'],
  import: ['import'],
  export: ['export', 'test'],
}

export function expectAllowed(off: Feature[], name: CallName, input: object): void {
  const needs = name === 'configure' && 'paused' in input ? ['pause' as const] : NEEDS[name]
  if (needs?.every((feature) => off.includes(feature)))
    throw new Error(`This store has the feature "${needs[0]}" turned off.`)
}
