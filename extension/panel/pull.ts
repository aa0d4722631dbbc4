import type { Store } from '@reduxjs/toolkit'
import type { UnknownAction } from 'redux'
import { VERSION } from '../../middleware/devtools/protocol'
import { Unanswered } from './client'
import { actions, type State } from './state'

/** While the app is busy, the panel rests this many times as long as an answer took, within these bounds in ms. */
const REST = { times: 20, least: 100, most: 500 }

interface Pull<Output> {
  /** All that the answer depends on in the panel. */
  question(state: State): unknown
  ask(state: State): Promise<Output>
  take(output: Output): UnknownAction
  fail(message: string): UnknownAction
  /** The page has done only a slice of the work, and goes on when it is asked again. */
  isPartial?(output: Output): boolean
}

const sourceOf = ({ chosen, view, stack }: State): string => JSON.stringify([chosen?.key, view, stack])

/** Keeps one answer fresh, with at most one call under way. */
export function createPull<Output>(store: Store<State>, pull: Pull<Output>) {
  let asked = ''
  let isStale = false
  let isBusy = false
  let resting: ReturnType<typeof setTimeout> | undefined

  async function run(): Promise<void> {
    const state = store.getState()
    if (isBusy || state.chosen?.version !== VERSION) return
    const question = state.chosen.key + JSON.stringify(pull.question(state))
    if (question === asked && (!isStale || resting)) return
    ;[asked, isStale, isBusy] = [question, false, true]
    const started = performance.now()
    let isPartial = false
    const action = await pull.ask(state).then(
      (output) => ((isPartial = !!pull.isPartial?.(output)), pull.take(output)),
      (error: Error) => (error instanceof Unanswered ? undefined : pull.fail(error.message)),
    )
    const rest = Math.min(REST.most, Math.max(REST.least, (performance.now() - started) * REST.times))
    isStale ||= isPartial
    clearTimeout(resting)
    resting = setTimeout(() => ((resting = undefined), run()), isPartial ? 0 : rest)
    isBusy = false
    store.dispatch(action && sourceOf(state) === sourceOf(store.getState()) ? action : actions.set({}))
  }
  store.subscribe(run)
  return {
    invalidate(atOnce: boolean) {
      if (atOnce) asked = ''
      isStale = true
      void run()
    },
  }
}
