import browser from 'webextension-polyfill'
import type { LinkListener, Transport } from '../../middleware/devtools/protocol'
import type { FromBackground, FromPanel, PanelName } from '../relay'
import { frameCame, frameWent } from './sites'

/** Probing finds new frames and pages, and keeps the background awake. */
const PROBE_EVERY = 500

/** Links to the frames of the inspected tab, through the background. */
export const tabTransport: Transport = (listener) => {
  let connection: ReturnType<typeof connect> | undefined
  const probe = (): void => {
    try {
      connection ??= connect(listener, () => (connection = undefined))
      connection.tell('probe')
    } catch {
      // The extension was updated or removed. The panel says that the connection is lost.
    }
  }
  const timer = setInterval(probe, PROBE_EVERY)
  browser.devtools.network.onNavigated.addListener(probe)
  probe()
  return () => {
    clearInterval(timer)
    browser.devtools.network.onNavigated.removeListener(probe)
    connection?.close()
  }
}

function connect(listener: LinkListener, onLost: () => void) {
  const name: PanelName = { tabId: browser.devtools.inspectedWindow.tabId, token: crypto.randomUUID() }
  const port = browser.runtime.connect({ name: JSON.stringify(name) })
  const links = new Map<number, ReturnType<LinkListener>>()
  const tell = (message: FromPanel): void => port.postMessage(message)

  port.onMessage.addListener((received) => {
    const message = received as FromBackground
    const { frame } = message
    if (message.event === 'text') links.get(frame)?.receive(message.text)
    else if (message.event === 'open') {
      const send = (text: string): void => tell({ frame, text })
      const link = listener(send)
      frameCame(message)
      links.set(frame, { ...link, close: () => (frameWent(message), link.close()) })
    } else {
      links.get(frame)?.close()
      links.delete(frame)
    }
  })
  port.onDisconnect.addListener(() => {
    for (const link of links.values()) link.close()
    onLost()
  })
  return { tell, close: () => port.disconnect() }
}
