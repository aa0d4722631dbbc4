// Turns the hook on and off for sites beyond the developer's own machine.
import { useLayoutEffect, useRef, useState, useSyncExternalStore } from 'react'
import browser from 'webextension-polyfill'
import { Button } from '../panel'
import { ask, getSites, watchSites } from './sites'

// Not `inspectedWindow.reload`: now and then Chromium starts a panel whose calls never reach DevTools.
const reload = (): void => void ask({ reload: browser.devtools.inspectedWindow.tabId }).catch(() => {})

function useSites() {
  const { here, allowed } = useSyncExternalStore(watchSites, getSites)
  const [failure, setFailure] = useState<string>()
  const top = here.find(({ isTop }) => isTop)?.site
  return {
    top,
    all: [...new Set([top, ...here.map(({ site }) => site), ...[...allowed].sort()])].filter(
      (site) => site !== undefined,
    ),
    allowed,
    failure: failure && <p role="alert">The browser refused: {failure}</p>,
    /** Resolves to whether that worked. */
    turn: (site: string, on: boolean): Promise<boolean> =>
      ask({ site, on }).then(
        () => (setFailure(undefined), true),
        (error: Error) => (setFailure(error.message), false),
      ),
  }
}

/** For a panel that has no store to show. */
export function SiteHint() {
  const { top, allowed, failure, turn } = useSites()
  if (!top || allowed.includes(top))
    return <p>An app that works with Redux DevTools appears here by itself, as soon as it makes its store.</p>
  return (
    <>
      <p>
        Retrace looks for stores only on localhost and on the sites that you turn on. It is off on{' '}
        <b className="site">{top}</b>.
      </p>
      <div>
        <Button
          className="primary"
          label="Turn on and reload"
          onClick={async () => (await turn(top, true)) && reload()}
        />
      </div>
      {failure}
    </>
  )
}

/** A button that opens the list of switches, if there are any. */
export function SiteSwitches() {
  const { all } = useSites()
  /** While they are listed, a site that is turned off keeps its place. */
  const [listed, setListed] = useState<string[]>()
  if (all.length === 0 && !listed) return null
  return (
    <>
      <Button icon="globe" label="Sites" aria-haspopup="dialog" onClick={() => setListed(all)} />
      {listed && <Switches sites={listed} onClose={() => setListed(undefined)} />}
    </>
  )
}

function Switches({ sites, onClose }: { sites: string[]; onClose(): void }) {
  const { allowed, failure, turn } = useSites()
  const dialog = useRef<HTMLDialogElement>(null)
  useLayoutEffect(() => dialog.current!.showModal(), [])
  const close = () => dialog.current!.close()
  return (
    <dialog
      ref={dialog}
      aria-label="Sites"
      onClose={onClose}
      // DevTools would take Escape to open its drawer.
      onKeyDown={(event) => event.key === 'Escape' && event.stopPropagation()}
    >
      <form>
        <h2>Sites</h2>
        <p>Retrace looks for stores on localhost, and on these. A change holds from the next page load.</p>
        {sites.map((site) => (
          <label key={site} className="site">
            <input
              type="checkbox"
              checked={allowed.includes(site)}
              onChange={({ target }) => turn(site, target.checked)}
            />
            {site}
          </label>
        ))}
        {failure}
        <div className="choices">
          <Button label="Close" onClick={close} />
          <Button className="primary" label="Reload the page" onClick={() => (close(), reload())} />
        </div>
      </form>
    </dialog>
  )
}
