import { useHistory } from 'redux-retrace/react'
import { IconButton } from '../../IconButton'

export function Header() {
  const { undo, redo, canUndo, canRedo, undoLabel, redoLabel, dirty, markSaved, revert } = useHistory()
  return (
    <header className="bar">
      <h1>Whiteboard</h1>
      <span role="status" className="saved" data-dirty={dirty}>
        {dirty ? 'Unsaved' : 'Saved'}
      </span>
      <IconButton
        icon="undo"
        label="Undo"
        title={`Undo ${undoLabel ?? ''}`}
        onClick={undo}
        disabled={!canUndo}
      />
      <IconButton
        icon="redo"
        label="Redo"
        title={`Redo ${redoLabel ?? ''}`}
        onClick={redo}
        disabled={!canRedo}
      />
      <button onClick={revert} disabled={!dirty}>
        Revert
      </button>
      {/* This board has no server. With one, call `history.save(write)`, as the notes example does. */}
      <button className="primary" onClick={markSaved} disabled={!dirty}>
        Save
      </button>
    </header>
  )
}
