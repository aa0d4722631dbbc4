// Looks through a value for keys and values, a slice at a time, so that the page never stalls.
import { childrenOf, describe, type Children } from './describe'
import { textMatcher, type Matcher } from './matcher'
import { resolvePath } from './paths'
import { MAX_FOUND, type Output, type ValuePath } from './protocol'
import { MAX_DEPTH } from './tree'

/** How many values a slice looks at: a few ms. */
export const SLICE = 10_000
const CHARACTERS_A_VALUE = 200

/** Yields the path of each match and, between them, the work done, in values. */
export type Walk = Generator<ValuePath | number, void>

export function* walk(root: unknown, matches: Matcher): Walk {
  // Those that it is inside, and those that hold no match: a shared value is not read again in vain.
  const closed = new Set<unknown>()
  const open: { value: unknown; children: Children; next: number; foundBefore: number }[] = []
  const path: ValuePath = []
  let found = 0
  const enter = (value: unknown): void => {
    const children = closed.has(value) || open.length >= MAX_DEPTH ? undefined : childrenOf(value)
    if (!children) return
    closed.add(value)
    open.push({ value, children, next: 0, foundBefore: found })
  }

  enter(root)
  while (open.length > 0) {
    const parent = open[open.length - 1]
    if (parent.next === parent.children.size) {
      if (found > open.pop()!.foundBefore) closed.delete(parent.value)
      continue
    }
    const { name, key, value } = parent.children.at(parent.next++)
    const text = textOf(value)
    path[open.length - 1] = key
    if ((!parent.children.ordered && matches(name)) || (text !== undefined && matches(text))) {
      found++
      yield path.slice(0, open.length)
    }
    yield 1 + (text?.length ?? 0) / CHARACTERS_A_VALUE
    enter(value)
  }
}

function textOf(value: unknown): string | undefined {
  if (typeof value === 'string') return value
  const { kind, text } = describe(value, true)
  return kind === 'object' ? undefined : text
}

/** One search of a state. A text that is a path in it finds that first. */
export class Search {
  private readonly walk: Walk
  private readonly exact: ValuePath | undefined
  private readonly found: ValuePath[]
  private isDone = false

  constructor(state: unknown, text: string) {
    this.walk = walk(state, textMatcher(text))
    this.exact = resolvePath(state, text)
    this.found = this.exact ? [this.exact] : []
  }

  /** Goes on for one slice, and gives all that it has found so far. */
  next(): Output<'search'> {
    const { found, exact } = this
    for (let work = 0; work < SLICE && !this.isDone;) {
      const { value } = this.walk.next()
      if (typeof value === 'number') work += value
      else if (value && JSON.stringify(value) !== JSON.stringify(exact)) found.push(value)
      this.isDone = value === undefined || found.length === MAX_FOUND
    }
    return { found, done: this.isDone }
  }
}
