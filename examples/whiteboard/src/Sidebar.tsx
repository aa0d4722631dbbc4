import { useEffect, useRef, useState } from 'react'
import { useHistory, useSteps } from 'redux-retrace/react'
import { startCollaborator } from './collaborator'
import { store } from './store'

export function Sidebar() {
  const [hasCollaborator, toggleCollaborator] = useToggle(startCollaborator)
  const [hasPanel, togglePanel] = useToggle(showPanel)
  return (
    <aside>
      <label className="switch">
        Simulated collaborator
        <input type="checkbox" role="switch" checked={hasCollaborator} onChange={toggleCollaborator} />
      </label>
      <div className="heading">
        <h2>History</h2>
        <button aria-pressed={hasPanel} onClick={togglePanel}>
          Retrace panel
        </button>
      </div>
      <HistoryList />
    </aside>
  )
}

function HistoryList() {
  const steps = useSteps()
  const { position, goTo } = useHistory()
  const current = useRef<HTMLButtonElement>(null)
  useEffect(() => void current.current?.scrollIntoView({ block: 'nearest' }), [position])

  return (
    <ol aria-label="History">
      {[{ id: 0, label: 'Start' }, ...steps].map(({ id, label }, index) => (
        <li key={id} data-undone={index > position}>
          <button
            ref={index === position ? current : null}
            aria-current={index === position}
            onClick={() => goTo({ id })}
          >
            {label}
          </button>
        </li>
      ))}
    </ol>
  )
}

/** Runs `start` when switched on, and the function that it returns when switched off. */
function useToggle(start: () => () => void): [on: boolean, toggle: () => void] {
  const [on, setOn] = useState(false)
  useEffect(() => (on ? start() : undefined), [on, start])
  return [on, () => setOn(!on)]
}

// Imported lazily, so only those who open the panel download it.
function showPanel(): () => void {
  const mounted = import('redux-retrace/overlay').then(({ mountPanel }) => mountPanel(store))
  return () => void mounted.then((remove) => remove())
}
