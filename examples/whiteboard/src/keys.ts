import { deleted, moved, selectSelected } from './reducer'
import { store } from './store'

const nudges: Record<string, [x: number, y: number]> = {
  ArrowLeft: [-8, 0],
  ArrowRight: [8, 0],
  ArrowUp: [0, -8],
  ArrowDown: [0, 8],
}

/** The arrow keys and Delete act on the selected shape. */
export function editWithKeys(event: KeyboardEvent): void {
  const shape = selectSelected(store.getState())
  if (!shape) return
  const nudge = nudges[event.key]
  if (nudge) store.dispatch(moved({ id: shape.id, x: shape.x + nudge[0], y: shape.y + nudge[1] }))
  else if (event.key === 'Delete' || event.key === 'Backspace') store.dispatch(deleted(shape.id))
  else return
  event.preventDefault()
}
