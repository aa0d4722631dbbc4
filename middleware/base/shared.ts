/** One value for the whole program, which may have loaded both the ESM and the CommonJS build. */
export const shared = <Value>(name: string, first: Value): Value =>
  ((globalThis as Record<symbol, Value>)[Symbol.for(`redux-retrace/${name}`)] ??= first)
