/** What a matcher returns. */
export interface Verdict {
  pass: boolean
  message(): string
}

export const verdict = (failure: string | undefined, ifNegated: string): Verdict => ({
  pass: failure === undefined,
  message: () => failure ?? ifNegated,
})
