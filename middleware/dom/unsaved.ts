import { checkOptions, text } from '../base'
import { getCore } from '../history'
import type { HasDispatch } from '../store'
import { listen } from './listen'
import { markTitle } from './title'

export interface GuardOptions {
  /** Goes in front of the title. An empty string leaves the title alone. Default: `'• '`. */
  mark?: string
}

/**
 * While any stack is dirty, marks the page's title and makes the browser ask before leaving.
 * Returns the function that removes the guard.
 */
export function guardUnsaved(store: HasDispatch, options: GuardOptions = {}): () => void {
  checkOptions(options, { mark: text }, 'guardUnsaved')
  const { mark = '• ' } = options
  const { stacks, watchers } = getCore(store)
  let stopAsking: (() => void) | undefined

  // The listener exists only while dirty: it keeps a page out of Firefox's back/forward cache.
  function guard(dirty: boolean) {
    if (dirty === Boolean(stopAsking)) return
    stopAsking?.()
    stopAsking = dirty ? listen(window, 'beforeunload', ask) : undefined
    markTitle(guard, dirty ? mark : '')
  }

  const update = () => guard([...stacks.values()].some((stack) => stack.dirty))
  watchers.add(update)
  update()
  return () => {
    watchers.delete(update)
    guard(false)
  }
}

function ask(event: BeforeUnloadEvent): void {
  event.preventDefault()
  // Chrome before 119 heeds only this.
  event.returnValue = true
}
