// Puts the middleware and the handle together.
export { formatHistory } from './format'
export { getHistory, handleOf } from './handle'
export { createHistoryMiddleware } from './middleware'
export type { History } from './types'
