// One list of all that happens while work is open on a stack. It is handed tracked states, and knows no Redux.
export { reversed, type Call } from './calls'
export type { Rerun } from './entry'
export { Journal, type Ending } from './journal'
export type { Naming } from './player'
export { gathererOf, isCancelled, isWithin, nearestOpen, type Scope } from './scope'
