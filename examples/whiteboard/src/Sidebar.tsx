import { useEffect, useRef, useState } from 'react'
import { useHistory, useSteps } from 'redux-retrace/react'
import { startCollaborator } from './collaborator'

export function Sidebar() {
  return (
    <aside>
      <h2>History</h2>
      <HistoryList />
      <Switch label="Simulated collaborator" start={startCollaborator} />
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

/** Runs `start` when switched on, and the function it returns when switched off. */
function Switch({ label, start }: { label: string; start: () => () => void }) {
  const [on, setOn] = useState(false)
  useEffect(() => (on ? start() : undefined), [on, start])
  return (
    <label className="switch">
      {label}
      <input type="checkbox" role="switch" checked={on} onChange={() => setOn(!on)} />
    </label>
  )
}
