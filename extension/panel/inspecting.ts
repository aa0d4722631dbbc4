// What the user can ask of the page about the row that is inspected.
import type { ValuePath } from '../../middleware/devtools/protocol'
import { Unanswered } from './client'
import { command, copy, fetchText, say } from './commands'
import type { Frame } from './frames'
import { selectSubject } from './selectors'
import { actions, type Search } from './state'
import type { Thunk } from './store'

export const copyNode = (node: string, near: Element, { asPath = false } = {}) =>
  command(async (dispatch, getState, { callerOf }) => {
    const call = callerOf(getState().selected?.load)
    const texts = await fetchText(call, await call('copy', { ...selectSubject(getState()), node, asPath }))
    return dispatch(copy(texts.join(''), near))
  })

/** Opens the tree down to a value, of the action if that is shown, or else of the state. */
export const goTo = (path: ValuePath) =>
  command(async (dispatch, getState, { callerOf }) => {
    const subject = selectSubject(getState())
    const tab = subject.tab === 'action' ? 'action' : 'state'
    const { nodes } = await callerOf(getState().selected?.load)('locate', { ...subject, tab, path })
    dispatch(actions.nodeSought({ tab, way: nodes }))
  })

/** Asks for slice after slice, until the search is done or `signal` ends it. */
export const searchState =
  (text: string, signal: AbortSignal, { goesToFirst = false } = {}): Thunk =>
  async (dispatch, getState, { callerOf }) => {
    const { view, stack, selected: row } = getState()
    const call = callerOf(row?.load)
    const ask = (text?: string) => call('search', { view, stack, row, text })
    const show = (search: Search) => signal.aborted || dispatch(actions.set({ search }))
    signal.addEventListener('abort', () => ask('').catch(() => {}))
    try {
      for (let slice = await ask(text); !signal.aborted; slice = await ask()) {
        const { found, done } = slice
        if (goesToFirst && found.length > 0) return void (await dispatch(goTo(found[0])))
        show({ found, status: done ? 'done' : 'running' })
        if (done) return
        // In the overlay the page answers within the same task, which would leave it no time to draw.
        await new Promise((resolve) => setTimeout(resolve))
        if (signal.aborted) return
      }
    } catch (error) {
      if (!(error instanceof Unanswered))
        show({ found: [], status: 'done', problem: (error as Error).message })
    }
  }

export const openFrame = (frame: Frame) =>
  command(async (dispatch, _, { call, sources }) => {
    if (await sources?.open(frame)) return
    await call('log', { frame: frame.text })
    dispatch(say('The console now has a link to this place.'))
  })
