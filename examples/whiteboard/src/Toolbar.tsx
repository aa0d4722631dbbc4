import { nanoid } from '@reduxjs/toolkit'
import { useState } from 'react'
import { getHistory, type Checkpoint } from 'redux-retrace'
import { EditDialog } from './EditDialog'
import { IconButton } from '../../IconButton'
import * as board from './reducer'
import { store, useAppSelector } from './store'

function add(kind: board.Shape['kind']) {
  const id = nanoid(6)
  const offset = (store.getState().shapes.ids.length % 6) * 28
  store.dispatch(
    board.added(board.newShape({ id, kind, text: `New ${kind}`, x: 24 + offset, y: 190 + offset })),
  )
  store.dispatch(board.selected(id))
}

// A queue holds its actions until the end; `squash` then runs them as one step.
function tidyUp() {
  const queue = getHistory(store).queue()
  const columns = Math.max(1, Math.floor(document.querySelector('.board')!.clientWidth / 220))
  board.selectShapes(store.getState()).forEach(({ id }, i) => {
    const place = { x: 32 + (i % columns) * 220, y: 96 + Math.floor(i / columns) * 170 }
    queue.push(board.edited({ id, ...place, size: 140, tilt: 0 }))
  })
  queue.squash('Tidy up')
}

export function Toolbar() {
  const shape = useAppSelector(board.selectSelected)
  const [checkpoint, setCheckpoint] = useState<Checkpoint>()

  function closeDialog(apply: boolean) {
    if (apply) checkpoint?.squash(`Edit ${shape?.kind}`)
    else checkpoint?.cancel()
    setCheckpoint(undefined)
  }

  return (
    <div className="tools" role="group" aria-label="Tools">
      <IconButton icon="note" label="Add note" onClick={() => add('note')} />
      <IconButton icon="box" label="Add box" onClick={() => add('box')} />
      <IconButton icon="circle" label="Add circle" onClick={() => add('circle')} />
      <IconButton icon="tidy" label="Tidy up" onClick={tidyUp} />
      <fieldset disabled={!shape} aria-label="Selected shape">
        {board.colours.map((colour) => (
          <button
            key={colour}
            className="swatch"
            data-colour={colour}
            aria-label={`Colour ${colour}`}
            aria-pressed={shape?.colour === colour}
            onClick={() => store.dispatch(board.recoloured({ id: shape!.id, colour }))}
          />
        ))}
        <IconButton icon="edit" label="Edit" onClick={() => setCheckpoint(getHistory(store).checkpoint())} />
        <IconButton icon="delete" label="Delete" onClick={() => store.dispatch(board.deleted(shape!.id))} />
      </fieldset>
      {checkpoint && shape && <EditDialog shape={shape} onClose={closeDialog} />}
    </div>
  )
}
