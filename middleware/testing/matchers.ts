// Matchers for Vitest and Jest.
import { getHistory } from '../api'
import { checkOptions, redo, toKeys, undo, type Path } from '../base'
import { firstDifference, printValue, type FileContent, type Trace } from '../files'
import { getCore, STACK_RULES } from '../history'
import type { HasDispatch } from '../store'
import { printDifference, type ReplayOptions } from '../trace'
import { expectActions } from './checkReducer'
import { toReplay } from './toReplay'
import { verdict, type Verdict } from './verdict'

export interface RetraceMatchers<Result = unknown> {
  /** On a reducer. Takes a parsed trace, a file's text or bytes, or the path or `file:` URL of a file, folder or glob. */
  toReplay(trace: Trace | FileContent, options?: ReplayOptions): Result
  /** On a store. */
  toBeDirty(stack?: string): Result
  /** On a store: dispatches the actions, and checks that undo and redo each give the tracked state back. */
  toUndoCleanly(actions: readonly unknown[], options?: { ignore?: readonly Path[] }): Result
}

/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type, @typescript-eslint/ban-ts-comment */
declare global {
  // Vitest's assertions extend this interface too.
  namespace jest {
    interface Matchers<R> extends RetraceMatchers<R> {}
  }
}
// @ts-ignore: this is the `expect` of @jest/globals, which only some programs have.
declare module 'expect' {
  interface Matchers<R> extends RetraceMatchers<R> {}
}
/* eslint-enable */

function toBeDirty(store: unknown, stack = 'main'): Verdict {
  const { dirty, position, length } = getHistory(store as HasDispatch, stack).status()
  const says = (what: string): string =>
    `The stack ${printValue(stack)} is ${what}, at position ${position} of ${length}.`
  return verdict(dirty ? undefined : says('clean'), says('dirty'))
}

function toUndoCleanly(
  given: unknown,
  actions: readonly unknown[],
  options: { ignore?: readonly Path[] } = {},
): Verdict {
  expectActions(actions, 'toUndoCleanly', true)
  checkOptions(options, { ignore: STACK_RULES.track }, 'toUndoCleanly')
  const store = given as { dispatch(action: unknown): unknown }
  const core = getCore(store)
  const stacks = [...core.stacks.values()]
  const ignore = options.ignore?.map(toKeys)
  const tracked = (): unknown[] => stacks.map(({ journal }) => journal.present)
  const check = (expected: unknown[], move: string): string | undefined => {
    const difference = tracked()
      .map((actual, index) => firstDifference(expected[index], actual, { ignore }))
      .find(Boolean)
    return difference && `${move} does not give the state back.\n${printDifference(difference)}`
  }

  const checkpoints = stacks.map(({ name }) => getHistory(store, name).checkpoint())
  try {
    const start = tracked()
    const lastIds = stacks.map(({ record }) => record.lastId)
    for (const action of actions) store.dispatch(action)
    const end = tracked()
    const moves = stacks.map(({ name, record: { tree } }, index) => ({
      stack: name,
      steps: tree
        .line()
        .slice(0, tree.position)
        .filter(({ id }) => id > lastIds[index]).length,
    }))
    for (const move of moves) store.dispatch(undo(move))
    const afterUndo = check(start, 'Undo')
    for (const move of moves) store.dispatch(redo(move))
    return verdict(afterUndo ?? check(end, 'Redo'), 'Undo and redo both give the state back.')
  } finally {
    for (const checkpoint of checkpoints.reverse()) checkpoint.cancel()
  }
}

/** For `expect.extend`. */
export const matchers = { toReplay, toBeDirty, toUndoCleanly }
