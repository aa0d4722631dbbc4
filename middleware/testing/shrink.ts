import { expectFunction, fail, type PlainAction } from '../base'
import { Fitting, INIT, runAction, type AnyReducer, type FileContent, type Trace } from '../files'
import { restoreIn } from '../store'
import { deepCopy, toTrace } from '../trace'

/**
 * A short list of a trace's actions that lead from its starting state to one that `fails`, and from which no
 * single action can be removed.
 */
export function shrink<State>(
  trace: Trace | FileContent,
  reducer: AnyReducer<State>,
  fails: (state: State) => unknown,
): PlainAction[] {
  expectFunction(reducer, 'the reducer')
  expectFunction(fails, 'the third argument of `shrink`')
  const { initialState, entries, codecs } = toTrace(trace)
  const start = (): unknown =>
    deepCopy(initialState === undefined ? runAction(reducer, undefined, INIT) : initialState)
  const step = (state: unknown, action: PlainAction): unknown => runAction(reducer, state, deepCopy(action))

  const stillFails = (actions: PlainAction[]): boolean => {
    try {
      let state = start()
      for (const action of actions) {
        // A redo without the action that it repeats would bring the fault out of nowhere.
        new Fitting(state, codecs).apply(restoreIn(action)?.delta, 'a move')
        state = step(state, action)
      }
      return !!fails(state as State)
    } catch {
      // An action needs one that was removed.
      return false
    }
  }

  let actions: PlainAction[] = []
  for (let state = start(); !fails(state as State); state = step(state, actions.at(-1)!)) {
    if (actions.length === entries.length)
      fail('there is nothing to shrink: `fails` holds for no state that the trace leads this reducer to.')
    actions.push(entries[actions.length].action)
  }
  const withoutMoves = actions.filter((action) => !restoreIn(action))
  if (withoutMoves.length < actions.length && stillFails(withoutMoves)) actions = withoutMoves

  // Cuts out ever shorter stretches, and single actions until none can go.
  for (let size = Math.ceil(actions.length / 2); size > 0;) {
    const { length } = actions
    for (let end = length; end > 0; end -= size) {
      const rest = actions.slice(0, Math.max(end - size, 0)).concat(actions.slice(end))
      if (stillFails(rest)) actions = rest
    }
    if (size > 1 || actions.length === length) size = size > 1 ? Math.ceil(size / 2) : 0
  }
  return actions
}
