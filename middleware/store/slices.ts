import { isObject } from '../base'
import { get, kindOf, NONE } from '../delta'
import type { Core } from './core'
import type { Frame } from './frame'
import { isBookkeeping } from './layout'

const PROBE = { type: '@@retrace/probe' }

/** Takes in, unrecorded, the slices that the reducer would have added for any action. Returns the state with them. */
export function admitNewSlices(
  core: Core,
  before: unknown,
  after: unknown,
  frame: Frame | undefined,
): unknown {
  if (!isObject(before) || !isObject(after) || Array.isArray(after)) return before
  const added: string[] = []
  for (const key in after) if (!Object.hasOwn(before, key)) added.push(key)
  if (added.length === 0 || kindOf(before) !== 'object') return before
  let grown = before
  try {
    const probed = frame?.reducer?.(frame.input, PROBE) as object | undefined
    if (probed && added.some((key) => get(probed, key) !== NONE)) grown = { ...probed, ...before }
  } catch {
    // A reducer that refuses unknown actions injects nothing.
  }
  if (added.some((key) => isBookkeeping(after, key))) core.layOut(undefined, grown, after)
  for (const stack of core.stacks.values())
    if (stack.lens.differs(before, grown)) stack.drift(stack.lens.pick(grown))
  return grown
}
