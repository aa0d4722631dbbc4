/** An action as callbacks see it. */
export type PlainAction = { type: string; payload?: unknown; meta?: unknown; [extra: string]: unknown }

// Declared as methods, so that a callback may take a narrower type of action or item.
export type Callback<Argument, Result> = { call(argument: Argument): Result }['call']

/** An action type, an action creator with `.match`, a predicate, or an array of these. */
export type Matcher =
  | string
  | { match(action: PlainAction): boolean }
  | { typePrefix: string }
  | Callback<PlainAction, unknown>
  | readonly Matcher[]

export function matches(matcher: Matcher, action: PlainAction): boolean {
  if (typeof matcher === 'string') return action.type === matcher
  // Redux Toolkit's async thunks have no `match`, and as a predicate one would match everything.
  if ('typePrefix' in matcher) return String(action.type).startsWith(`${matcher.typePrefix}/`)
  if ('match' in matcher) return matcher.match(action)
  return typeof matcher === 'function' ? !!matcher(action) : matcher.some((one) => matches(one, action))
}
