import { useEffect, useRef } from 'react'
import { edited, type Shape } from './reducer'
import { store } from './store'

/** Edits the real shape, so the board is the preview. The toolbar's checkpoint is what makes Cancel work. */
export function EditDialog({ shape, onClose }: { shape: Shape; onClose: (apply: boolean) => void }) {
  const dialog = useRef<HTMLDialogElement>(null)
  useEffect(() => dialog.current!.showModal(), [])
  const edit = (changes: Partial<Shape>) => store.dispatch(edited({ id: shape.id, ...changes }))

  return (
    <dialog
      ref={dialog}
      aria-labelledby="edit-title"
      onClose={(event) => onClose(event.currentTarget.returnValue === 'apply')}
      onKeyDown={(event) => event.stopPropagation()} // no undo of the board behind it
    >
      <form method="dialog">
        <h2 id="edit-title">Edit {shape.kind}</h2>
        <label>
          Text
          <input value={shape.text} onChange={(event) => edit({ text: event.target.value })} />
        </label>
        <label>
          Size
          <input
            type="range"
            min={100}
            max={240}
            value={shape.size}
            onChange={(event) => edit({ size: event.target.valueAsNumber })}
          />
        </label>
        <label>
          Tilt
          <input
            type="range"
            min={-30}
            max={30}
            value={shape.tilt}
            onChange={(event) => edit({ tilt: event.target.valueAsNumber })}
          />
        </label>
        <footer>
          <button type="button" onClick={() => dialog.current!.close()}>
            Cancel
          </button>
          <button className="primary" value="apply">
            Apply
          </button>
        </footer>
      </form>
    </dialog>
  )
}
