// What the user types to look for something.
import { messageOf } from './describe'

export type Matcher = (text: string) => boolean

const EXPRESSION = /^\/(.+)\/([a-z]*)$/
const EXCLUSION = /(?:^|\s+)-(\/.+?\/[a-z]*(?=\s|$)|\S+)/g

/** Matches by text in any case, or by `/a regular expression/`. Throws if that is malformed. */
export function textMatcher(wanted: string): Matcher {
  const [, pattern = wanted.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), flags = 'i'] =
    EXPRESSION.exec(wanted) ?? []
  try {
    const expression = new RegExp(pattern, flags)
    return (text) => text.search(expression) >= 0
  } catch (error) {
    throw new Error(`This is no regular expression. ${messageOf(error)}`, { cause: error })
  }
}

/** In `todos -pending -/^@@/`, the words that start with a minus say what to leave out. */
export function parseFilter(filter: string): { wanted?: Matcher; unwanted: Matcher } {
  // A minus inside an expression at the start is its own.
  const [expression = ''] = /^\/.+?\/[a-z]*(?=\s+-\S|\s*$)/.exec(filter) ?? []
  const rest = filter.slice(expression.length)
  const excluded = Array.from(rest.matchAll(EXCLUSION), ([, word]) => textMatcher(word))
  // A lone minus at the end is a word that is still being typed.
  const wanted = (expression + rest.replace(EXCLUSION, '')).replace(/(^|\s)-$/, '').trim()
  return {
    wanted: wanted ? textMatcher(wanted) : undefined,
    unwanted: (text) => excluded.some((matches) => matches(text)),
  }
}
