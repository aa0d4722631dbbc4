// Fits a history into a storage that is full, by leaving out its oldest steps.
import { isObject } from '../base'
import { cutStack, stepsBelow, type SavedStack } from '../files'
import type { Step } from '../record'

/** Browsers, databases and file systems each have words of their own for it. */
export const meansFull = (error: unknown): boolean =>
  /quota|full\b|too (large|big|long)|space|ENOSPC/i.test(
    isObject(error) ? `${error.name} ${error.message} ${error.code}` : String(error),
  )

/** The order in which a stack can do without its steps: the past with its branches, then redo from its far end. */
function expendable({ root, current }: SavedStack): Step[] {
  const steps: Step[] = []
  for (let step = root; step !== current; step = step.next!) {
    const onLine = step.next!
    for (const other of stepsBelow(step, (child) => child !== onLine).reverse()) steps.push(other)
    steps.push(onLine)
  }
  return steps.concat(stepsBelow(current).reverse())
}

/** The stacks without the `count` oldest of all their steps. */
export function withoutOldest(stacks: SavedStack[], count: number): SavedStack[] {
  // With no step to undo, unrecorded changes need not be told from the rest.
  const bare = (stack: SavedStack): SavedStack =>
    stack.root.next ? stack : { ...stack, anchor: stack.state }
  if (count === 0) return stacks.map(bare)
  const ranked = stacks.flatMap((stack) => {
    let time = -Infinity
    return expendable(stack).map((step) => ({ step, time: (time = Math.max(time, Number(step.time) || 0)) }))
  })
  const dropped = new Set(
    ranked
      .sort((a, b) => a.time - b.time)
      .slice(0, count)
      .map(({ step }) => step),
  )
  return stacks.map((stack) => {
    let start = stack.current
    while (start.parent && !dropped.has(start)) start = start.parent
    return bare(cutStack(stack, start, (step) => !dropped.has(step)))
  })
}

/**
 * Looks for the most steps that fit, of `total`: it gives a number to try, and is told whether that did. From one
 * save to the next the answer hardly moves, so it strides away from `guess`. The last to fit is the largest.
 */
export function* search(total: number, guess: number, stride = 1): Generator<number, void, boolean> {
  for (let fits = -1, fails = total + 1; fails - fits > 1; stride *= 4) {
    if (yield guess) fits = guess
    else fails = guess
    if (fits < 0) guess = Math.max(fails - stride, 0)
    else if (fails > total) guess = Math.min(fits + stride, total)
    else guess = (fits + fails) >> 1
  }
}
