import { getHistory } from 'redux-retrace'
import { store } from './store'

const words = '\nYour colleague is typing here. Write anywhere, then undo: only your own words go.'.split(
  /(?= )/,
)

// A change to the field would break off a word that an input method is composing, so theirs waits.
let isComposing = false
addEventListener('compositionstart', () => (isComposing = true))
addEventListener('compositionend', () => (isComposing = false))

/** Stands in for a socket that brings someone else's typing. Returns the function that stops it. */
export function startColleague(): () => void {
  let turn = 0

  function receive() {
    if (isComposing) return
    const text = words[turn++ % words.length]
    getHistory(store).unrecorded(() => store.dispatch({ type: 'appended', id: store.getState().open, text }))
  }

  receive()
  const timer = setInterval(receive, 900)
  return () => clearInterval(timer)
}
