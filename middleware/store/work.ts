// What checkpoints, queues and transactions have in common: they gather work, and in the end make it one step
// or take it back.
import type { PlainAction } from '../base'
import type { Command, Content, Extras } from '../record'

/** One call of a command. */
export interface Call {
  command: Command
  undone: boolean
}

/** A recorded change: an action, a command, a move or a whole transaction. */
export interface Work {
  label?: string
  actions: PlainAction[]
  calls: Call[]
  /** When it joined a transaction from outside. */
  joined?: number
}

export const reversed = (calls: Call[]): Call[] =>
  calls.map(({ command, undone }) => ({ command, undone: !undone })).reverse()

/** The calls still in effect: one that was straight away taken back drops out. */
export function netCalls(works: Work[]): Call[] {
  const net: Call[] = []
  for (const call of works.flatMap((work) => work.calls)) {
    const last = net.at(-1)
    if (last?.command === call.command && last.undone !== call.undone) net.pop()
    else net.push(call)
  }
  return net
}

export function contentOf(
  works: Work[],
  label: string | undefined,
  time: number,
  follow: Extras['follow'],
): Content {
  const actions = works.flatMap((work) => work.actions)
  const commands = netCalls(works).map(({ command, undone }) =>
    undone ? { redo: () => command.undo(), undo: () => command.redo() } : command,
  )
  return {
    label: label ?? works[0]?.label ?? actions[0]?.type ?? 'command',
    time,
    actions,
    extras: commands.length > 0 ? { commands, follow } : follow && { follow },
  }
}
