import { nanoid } from '@reduxjs/toolkit'
import { getHistory } from 'redux-retrace'
import { added, newShape, selectSelected, selectShapes, voted } from './reducer'
import { store } from './store'

const ideas = ['Hello from a guest', 'Your undo keeps my notes', 'And my votes']

/** Stands in for a socket that brings someone else's edits. Returns the function that stops it. */
export function startCollaborator(): () => void {
  let turn = 0

  function nextEdit() {
    const state = store.getState()
    const shapes = selectShapes(state)
    const idea = ideas.findIndex((text) => !shapes.some((shape) => shape.text === text))
    if (idea >= 0 && (turn % 2 === 0 || shapes.length === 0)) {
      const place = { x: 24 + idea * 170, y: 460, size: 120, tilt: 3 - idea * 3 }
      return added(newShape({ id: nanoid(6), kind: 'note', text: ideas[idea], colour: 'violet', ...place }))
    }
    return voted((selectSelected(state) ?? shapes[turn % shapes.length]).id)
  }

  function receive() {
    // Unrecorded changes are no steps, and stay when you undo yours, even on the same shape.
    getHistory(store).unrecorded(() => store.dispatch(nextEdit()))
    turn += 1
  }

  receive()
  const timer = setInterval(receive, 1500)
  return () => clearInterval(timer)
}
