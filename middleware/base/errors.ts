export function fail(message: string): never {
  throw new Error(`redux-retrace: ${message}`)
}

export const warn = (message: string): void => console.warn(`redux-retrace: ${message}`)

/** A value as it should appear in a message. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value)
  if (typeof value === 'function') return 'a function'
  if (Array.isArray(value)) return 'an array'
  return Object(value) === value ? 'an object' : String(value)
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null

export const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  isObject(value) && typeof value.then === 'function'
