import { useCallback, useEffect, useRef, useState, type ReactNode } from 'react'
import { Banners, OpenWork } from './Banners'
import { Button } from './Button'
import { Dialogs } from './Dialogs'
import { Empty } from './Empty'
import { Inspector } from './Inspector'
import { NoHistory } from './NoHistory'
import { RowList } from './RowList'
import { Scrubber } from './Scrubber'
import { Splitter } from './Splitter'
import { actions } from './state'
import { usePanel, usePanelDispatch } from './store'
import { Toolbar } from './Toolbar'
import { useFeature } from './useFeature'
import { useResize } from './useResize'

/** From this width on, the inspector is beside the list. */
const WIDE = 680
const NOTICE_MS = 3000

/** From whatever shows the panel: `tools` are more buttons, and `hint` says how it finds stores. */
export function Panel({ tools, hint }: { tools?: ReactNode; hint?: ReactNode }) {
  const summary = usePanel((state) => state.summary)
  const view = usePanel((state) => state.view)
  const stops = usePanel((state) => state.page?.stops)
  const source = usePanel((state) => `${state.chosen?.key} ${state.view} ${state.stack}`)
  const lacksView = view === 'record' && summary?.stacks.length === 0
  const canJump = useFeature('jump')
  const panel = useRef<HTMLDivElement>(null)
  const [isWide, setWide] = useState(true)
  const [share, setShare] = useState(50)
  useEffect(() => keepFocusInside(panel.current!), [])
  useResize(
    panel,
    useCallback(({ clientWidth }) => setWide(clientWidth >= WIDE), []),
  )

  return (
    <div ref={panel} className="panel" data-wide={isWide}>
      <h1 className="unseen">Retrace</h1>
      {!summary ? (
        <Empty tools={tools} hint={hint} />
      ) : (
        <>
          <Toolbar summary={summary} tools={tools} />
          <Banners summary={summary} />
          <div id="view" className="view" role="tabpanel" aria-label={view}>
            {lacksView ? (
              <NoHistory />
            ) : (
              <>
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
              </>
            )}
          </div>
          {!lacksView && canJump && <Scrubber key={source} {...(stops ?? summary[view])} />}
          <Dialogs />
        </>
      )}
      <Notice />
    </div>
  )
}

/**
 * Many controls go with what they end: a banner, a row, a pin, the store that was shown. The focus then goes to the
 * control that takes their place, or else to the list, as soon as there is one.
 */
function keepFocusInside(panel: HTMLElement): () => void {
  const { ownerDocument: page } = panel
  let last: Element | undefined
  panel.addEventListener('focusin', ({ target }) => (last = target as Element))
  const observer = new MutationObserver(() => {
    if (!last || last.matches(':focus')) return
    const isLost = !last.isConnected && page.activeElement === page.body && page.hasFocus()
    const list = panel.querySelector<HTMLElement>('.rows')
    if (isLost && !list) return
    const controls = [...panel.querySelectorAll<HTMLElement>('.toolbar [aria-label]')]
    const heir = controls.find(({ ariaLabel }) => ariaLabel === last!.ariaLabel) ?? list
    last = undefined
    if (isLost) heir!.focus()
  })
  observer.observe(panel, { childList: true, subtree: true })
  return () => observer.disconnect()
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
