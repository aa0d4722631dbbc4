// Speaks to the clients of `connect()`, in the messages of Redux DevTools.
import { kindOf } from '../../middleware/delta'
import { deepCopy } from '../../middleware/trace'
import type { Slot } from '../hook'

export function tell({ listeners }: Slot, message: object): void {
  for (const listener of [...listeners]) listener(message)
}

/**
 * Gives a client a state in the place of the one that it has. Clients take it as JSON, in which a `Set`, a date or
 * an instance of a class would be destroyed. So while a client listens, parsing that one text gives the state itself.
 */
export function handBack({ listeners }: Slot, had: unknown, wanted: unknown): void {
  const state = forMerging(had, wanted)
  const text = jsonOf(state)
  const { parse } = JSON
  for (const listener of [...listeners]) {
    JSON.parse = (given, reviver) => {
      if (given !== text) return parse(given, reviver)
      JSON.parse = parse
      return state
    }
    try {
      listener({ type: 'DISPATCH', payload: { type: 'JUMP_TO_STATE' }, state: text })
    } finally {
      JSON.parse = parse
    }
  }
}

/** zustand and valtio merge what they are given into what they have. */
function forMerging(had: unknown, wanted: unknown): unknown {
  if (kindOf(had) !== 'object' || kindOf(wanted) !== 'object') return wanted
  const [old, next] = [had, wanted] as Record<string, unknown>[]
  const gone = Object.keys(old).filter((key) => !(key in next) && old[key] !== undefined)
  const state =
    gone.length > 0 ? { ...next, ...Object.fromEntries(gone.map((key) => [key, undefined])) } : next
  if (!isSnapshot(old) && !isSnapshot(next)) return state
  return deepCopy(Object.fromEntries(Object.entries(state).filter(([key, value]) => value !== old[key])))
}

/** valtio's are read-only without being frozen. It writes to what it is given, and so needs a copy. */
const isSnapshot = (state: object): boolean =>
  Object.values(Object.getOwnPropertyDescriptors(state)).some(
    ({ writable, configurable }) => writable === false && configurable,
  )

function jsonOf(state: unknown): string {
  try {
    return JSON.stringify(state) ?? 'null'
  } catch {
    // A cycle or a BigInt.
    return '{}'
  }
}
