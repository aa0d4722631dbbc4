// The panel in the page: at its foot, tucked away behind a button, or in a window of its own.
import { useEffect, useState, useSyncExternalStore, type ReactNode } from 'react'
import { createRoot } from 'react-dom/client'
import { Provider } from 'react-redux'
import { adoptStyles, Button, createPanelStore, Panel, Splitter, warn, type PanelStore } from '../panel'
import { localTransport, viewerTransport, type Host } from '../../middleware/devtools'
import type { Transport } from '../../middleware/devtools/protocol'
import styles from './layer.css?inline'

/** These would otherwise reach the app's own listeners: undo in the panel's filter is not undo in the app. */
const KEPT_INSIDE = [
  'keydown',
  'keyup',
  'keypress',
  'beforeinput',
  'input',
  'pointerdown',
  'mousedown',
  'touchstart',
  'click',
  'paste',
]

/** Renders into a shadow root at the end of a document. Returns the function that removes it. */
function renderInto(page: Document, children: ReactNode): () => void {
  const element = page.createElement('retrace-panel')
  const shadow = element.attachShadow({ mode: 'open' })
  adoptStyles(shadow, styles)
  for (const type of KEPT_INSIDE) element.addEventListener(type, (event) => event.stopPropagation())
  // Beside the body, which a framework may own, and which may not be there yet.
  page.documentElement.append(element)
  const root = createRoot(shadow)
  root.render(<Themed>{children}</Themed>)
  return () => {
    element.remove()
    root.unmount()
  }
}

export const mountLayer = (hosts: Host[]): (() => void) => renderInto(document, <Layer hosts={hosts} />)

const DARK = '(prefers-color-scheme: dark)'

function onThemeChange(listener: () => void): () => void {
  const query = matchMedia(DARK)
  query.addEventListener('change', listener)
  return () => query.removeEventListener('change', listener)
}

function Themed({ children }: { children: ReactNode }) {
  const isDark = useSyncExternalStore(onThemeChange, () => matchMedia(DARK).matches)
  return (
    <section className="retrace" aria-label="Retrace" data-theme={isDark ? 'dark' : 'light'}>
      {children}
    </section>
  )
}

/** The panel is connected only while it can be seen. */
function usePanelStore(hosts: Host[], isShown: boolean): PanelStore | undefined {
  const [store, setStore] = useState<PanelStore>()
  useEffect(() => {
    if (!isShown) return
    const transport: Transport = (listener) => {
      const stops = hosts.map((host) => localTransport(() => host)(listener))
      return () => stops.forEach((stop) => stop())
    }
    const { store, close } = createPanelStore({
      transport,
      viewer: viewerTransport,
      storage: () => localStorage,
    })
    setStore(store)
    return () => {
      close()
      setStore(undefined)
    }
  }, [hosts, isShown])
  return store
}

function Layer({ hosts }: { hosts: Host[] }) {
  const [isShown, setShown] = useState(true)
  const [top, setTop] = useState(innerWidth < innerHeight ? 45 : 60)
  const [popup, setPopup] = useState<Window>()
  // The focus follows between the two buttons that stand for each other, but is not taken from the app at first.
  const [wasHidden, setWasHidden] = useState(false)
  const store = usePanelStore(hosts, isShown)

  useEffect(() => {
    if (!popup || !store) return
    popup.document.title = 'Retrace'
    const remove = renderInto(
      popup.document,
      <div className="layer whole">
        <Provider store={store}>
          <Panel
            tools={<Button icon="hide" label="Back into the page" onClick={() => setPopup(undefined)} />}
          />
        </Provider>
      </div>,
    )
    const close = (): void => {
      popup.close()
      setPopup(undefined)
    }
    popup.addEventListener('pagehide', close)
    addEventListener('pagehide', close)
    return () => {
      removeEventListener('pagehide', close)
      // One root cannot be unmounted while another renders.
      queueMicrotask(() => (remove(), close()))
    }
  }, [popup, store])

  function popOut() {
    const opened = open('', '', 'popup,width=960,height=560')
    setPopup(opened ?? undefined)
    if (!opened) store?.dispatch(warn('The browser blocked the window. Allow pop-ups for this page.'))
  }
  function hide() {
    setWasHidden(true)
    setShown(false)
  }

  if (!isShown)
    return <Button label="Retrace" className="primary launcher" autoFocus onClick={() => setShown(true)} />
  if (!store || popup) return null
  const tools = (
    <>
      <Button icon="popOut" label="Open in a window" onClick={popOut} />
      <Button icon="hide" label="Hide the panel" autoFocus={wasHidden} onClick={hide} />
    </>
  )
  return (
    <>
      {/* Room for the end of the page to scroll clear of the layer. */}
      <div style={{ height: `${100 - top}vh` }} />
      <div className="layer" style={{ top: `${top}%` }}>
        <Splitter
          label="Size of the panel"
          isUpright={false}
          value={top}
          bounds={() => ({ x: 0, y: 0, width: innerWidth, height: innerHeight })}
          onChange={setTop}
        />
        <Provider store={store}>
          <Panel tools={tools} />
        </Provider>
      </div>
    </>
  )
}
