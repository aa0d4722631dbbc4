export { Refusal } from './refusal'
export type { Migrate } from './start'
export { updateTrace, type UpdateOptions } from './updateTrace'
