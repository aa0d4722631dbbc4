// What the panel says when it has no store to show.
import type { ReactNode } from 'react'
import { VERSION } from '../../middleware/devtools/protocol'
import { Button } from './Button'
import { Snippet } from './Snippet'
import { usePanel } from './store'
import { StorePicker } from './Toolbar'
import { useFilePicker } from './useFilePicker'

const SNIPPET = `import { connectDevtools } from 'redux-retrace/devtools'

connectDevtools(store)`

export function Empty({ tools, hint }: { tools: ReactNode; hint: ReactNode }) {
  const [input, pick] = useFilePicker(true)
  return (
    <div className="empty">
      <div className="corner">{tools}</div>
      <div className="message">
        <Reason hint={hint} />
        <p className="aside">
          A trace or a history can be read without an app. <Button label="Read a file…" onClick={pick} />
        </p>
        {input}
      </div>
    </div>
  )
}

function Reason({ hint }: { hint: ReactNode }) {
  const chosen = usePanel((state) => state.chosen)
  const isLost = usePanel((state) => state.hadStore && !state.linked)

  if (chosen && chosen.version !== VERSION) {
    return (
      <>
        <h2>The versions do not match</h2>
        <p>
          The page speaks version {chosen.version} of the protocol, and this panel version {VERSION}.{' '}
          {chosen.version > VERSION
            ? 'Update the extension: the app’s own copy is in node_modules/redux-retrace/dist/extension.'
            : 'Update redux-retrace in the app.'}
        </p>
        <StorePicker />
      </>
    )
  }
  if (chosen) {
    return (
      <>
        <h2>Waiting for the page</h2>
        <p>If it is paused in the debugger, let it run.</p>
      </>
    )
  }
  if (isLost) {
    return (
      <>
        <h2>Connection lost</h2>
        <p>
          The panel keeps trying. If it does not come back, reload the page, or close DevTools and open it
          again.
        </p>
      </>
    )
  }
  return (
    <>
      <h2>No store is connected</h2>
      {hint}
      <p>A store with the history middleware can also offer itself, on any site:</p>
      <Snippet code={SNIPPET} />
      <p>If the page was open before the extension was installed, reload it.</p>
    </>
  )
}
