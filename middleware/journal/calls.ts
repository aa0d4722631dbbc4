import type { Command } from '../record'

/** One call of a command. */
export interface Call {
  command: Command
  undone: boolean
}

export const reversed = (calls: Call[]): Call[] =>
  calls.map(({ command, undone }) => ({ command, undone: !undone })).reverse()

/** The calls still in effect: one that was straight away taken back drops out. */
export function netCalls(calls: Call[]): Call[] {
  const net: Call[] = []
  for (const call of calls) {
    const last = net.at(-1)
    if (last?.command === call.command && last.undone !== call.undone) net.pop()
    else net.push(call)
  }
  return net
}

export const asCommand = ({ command, undone }: Call): Command =>
  undone ? { redo: () => command.undo(), undo: () => command.redo() } : command
