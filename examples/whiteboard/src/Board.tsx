import { useEffect, useRef, type PointerEvent } from 'react'
import { bindGesture } from 'redux-retrace/dom'
import { moved, selected, selectShapes, type Shape } from './reducer'
import { store, useAppSelector } from './store'

export function Board() {
  const shapes = useAppSelector(selectShapes)
  return (
    <div
      className="board"
      role="group"
      aria-label="Board"
      onClick={(event) => event.target === event.currentTarget && store.dispatch(selected(null))}
    >
      {shapes.map((shape) => (
        <ShapeView key={shape.id} {...shape} />
      ))}
    </div>
  )
}

function ShapeView({ id, kind, text, colour, x, y, size, tilt, votes }: Shape) {
  const isSelected = useAppSelector((state) => state.selection === id)
  const element = useRef<HTMLButtonElement>(null)
  const grip = useRef({ x: 0, y: 0 })

  // This makes a drag one step, and lets Escape take it back. The handlers below just dispatch.
  useEffect(() => bindGesture(store, element.current!, { label: `Drag ${kind}` }), [kind])

  function grab(event: PointerEvent) {
    if (event.button !== 0) return
    event.currentTarget.setPointerCapture(event.pointerId)
    grip.current = { x: event.clientX - x, y: event.clientY - y }
    store.dispatch(selected(id))
  }

  function drag({ currentTarget, pointerId, clientX, clientY }: PointerEvent) {
    if (!currentTarget.hasPointerCapture(pointerId)) return
    store.dispatch(
      moved({ id, x: Math.round(clientX - grip.current.x), y: Math.round(clientY - grip.current.y) }),
    )
  }

  return (
    <button
      ref={element}
      className={`shape ${kind}`}
      data-shape={id}
      data-colour={colour}
      aria-pressed={isSelected}
      style={{ left: x, top: y, height: size, rotate: `${tilt}deg` }}
      onPointerDown={grab}
      onPointerMove={drag}
      onClick={() => store.dispatch(selected(id))}
    >
      {text}
      {votes > 0 && <span className="votes">+{votes}</span>}
    </button>
  )
}
