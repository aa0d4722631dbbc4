const DEPTH = 50

// V8 keeps ten frames by default, which the middleware chain alone would fill.
export function callStack(): string | undefined {
  const limit: unknown = Reflect.get(Error, 'stackTraceLimit')
  if (limit !== undefined) Reflect.set(Error, 'stackTraceLimit', DEPTH)
  const { stack } = new Error()
  if (limit !== undefined) Reflect.set(Error, 'stackTraceLimit', limit)
  return stack
}
