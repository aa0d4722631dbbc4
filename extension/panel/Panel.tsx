import { useCallback, useEffect, useRef, useState, type FocusEvent, type ReactNode } from 'react'
import { Banners, OpenWork } from './Banners'
import { Button } from './Button'
import { Dialogs } from './Dialogs'
import { Empty } from './Empty'
import { Inspector } from './Inspector'
import { RowList } from './RowList'
import { Scrubber } from './Scrubber'
import { Splitter } from './Splitter'
import { actions } from './state'
import { usePanel, usePanelDispatch } from './store'
import { Toolbar } from './Toolbar'
import { useResize } from './useResize'

/** From this width on, the inspector is beside the list. */
const WIDE = 680
const NOTICE_MS = 3000

/** `tools` are more buttons, from whatever shows the panel. */
export function Panel({ tools }: { tools?: ReactNode }) {
  const summary = usePanel((state) => state.summary)
  const view = usePanel((state) => state.view)
  const source = usePanel((state) => `${state.chosen?.key} ${state.view} ${state.stack}`)
  const panel = useRef<HTMLDivElement>(null)
  const [isWide, setWide] = useState(true)
  const [share, setShare] = useState(50)
  useResize(
    panel,
    useCallback(({ clientWidth }) => setWide(clientWidth >= WIDE), []),
  )

  return (
    <div ref={panel} className="panel" data-wide={isWide} onFocus={keepFocusInside}>
      <h1 className="unseen">Retrace</h1>
      {!summary ? (
        <Empty tools={tools} />
      ) : (
        <>
          <Toolbar summary={summary} tools={tools} />
          <Banners summary={summary} />
          <div id="view" className="view" role="tabpanel" aria-label={view}>
            <div className="listed" style={{ flexBasis: `${share}%` }}>
              <RowList key={source} />
              {view === 'record' && <OpenWork {...summary.record} />}
            </div>
            <Splitter
              label="Size of the list"
              isUpright={isWide}
              value={share}
              bounds={(splitter) => splitter.parentElement!.getBoundingClientRect()}
              onChange={setShare}
            />
            <Inspector />
          </div>
          <Scrubber key={source} {...summary[view]} />
          <Dialogs />
        </>
      )}
      <Notice />
    </div>
  )
}

/** Many buttons go with what they end: a banner, a row, a pin. The focus then goes to the list, and is not lost. */
function keepFocusInside({ target, currentTarget: panel }: FocusEvent<HTMLElement>): void {
  if (target.tagName !== 'BUTTON') return
  const { ownerDocument: page } = panel
  const observer = new MutationObserver(() => {
    if (target.isConnected && target.matches(':focus')) return
    observer.disconnect()
    if (!target.isConnected && page.activeElement === page.body)
      panel.querySelector<HTMLElement>('.rows')?.focus()
  })
  observer.observe(panel, { childList: true, subtree: true })
}

function Notice() {
  const dispatch = usePanelDispatch()
  const notice = usePanel((state) => (state.dialog ? undefined : state.notice))
  const dismiss = useCallback(() => dispatch(actions.set({ notice: undefined })), [dispatch])
  useEffect(() => {
    if (!notice || notice.isError) return
    const timer = setTimeout(dismiss, NOTICE_MS)
    return () => clearTimeout(timer)
  }, [notice, dismiss])
  return (
    <div aria-live="polite">
      {notice && (
        <div className="notice" role={notice.isError ? 'alert' : undefined}>
          <span>{notice.text}</span>
          {notice.isError && <Button icon="close" label="Dismiss" onClick={dismiss} />}
        </div>
      )}
    </div>
  )
}
