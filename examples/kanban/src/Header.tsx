import { useHistory } from 'redux-retrace/react'
import { IconButton } from '../../IconButton'

export function Header() {
  const { undo, redo, canUndo, canRedo, undoLabel } = useHistory()
  return (
    <header className="bar">
      <h1>Kanban</h1>
      <span className="saved">{undoLabel && `Last step: ${undoLabel}`}</span>
      <IconButton icon="undo" label="Undo" onClick={undo} disabled={!canUndo} />
      <IconButton icon="redo" label="Redo" onClick={redo} disabled={!canRedo} />
    </header>
  )
}
