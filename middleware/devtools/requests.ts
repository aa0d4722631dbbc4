// Reads the actions of Redux Toolkit's async thunks and RTK Query by their shape, so it needs neither.
import { NONE } from '../delta'
import { describe, valueAt } from './describe'

export interface Request {
  /** Only RTK Query's have one. */
  endpoint?: string
  argument?: unknown
  /** Why it was rejected. */
  reason?: unknown
  /** A `condition` stopped it, as when the answer is in the cache. That is no failure. */
  outcome?: 'rejected' | 'not sent'
}

export const isRequest = (action: unknown): boolean =>
  typeof valueAt(action, ['meta', 'requestStatus']) === 'string'

export function requestIn(action: unknown): Request {
  const read = (...path: string[]): unknown => {
    const value = valueAt(action, path)
    return value === NONE ? undefined : value
  }
  const endpoint = read('meta', 'arg', 'endpointName')
  const request: Request =
    typeof endpoint === 'string' ? { endpoint, argument: read('meta', 'arg', 'originalArgs') } : {}
  if (read('meta', 'requestStatus') !== 'rejected') return request
  if (read('meta', 'condition')) return { ...request, outcome: 'not sent' }
  const reason = read('meta', 'rejectedWithValue') ? read('payload') : read('error', 'message')
  return { ...request, outcome: 'rejected', reason }
}

/** `getPost(5)` */
export const callOf = (endpoint: string, argument: unknown): string =>
  `${endpoint}(${argument === undefined ? '' : describe(argument).text})`
