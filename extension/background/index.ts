// Joins each panel to the frames of its tab, which Firefox's panels cannot reach by themselves. All that it knows of
// them ends with its ports, so the browser may stop it at any time: the panel connects again.
import browser, { type Runtime } from 'webextension-polyfill'
import type { FromBackground, FromPanel, PanelName, Probe, Request } from '../relay'
import { allowedSites, loadPageScript, registerHook, siteOf, switchSite } from './sites'

const panels = new Map<string, (frame: Runtime.Port) => void>()

const isPanel = (sender?: Runtime.MessageSender): boolean =>
  sender?.url === browser.runtime.getURL('panel.html')

// Browsers keep a registered script until the extension is updated or loaded again.
browser.runtime.onInstalled.addListener(() => void registerHook())

browser.runtime.onMessage.addListener((received: unknown, sender: Runtime.MessageSender) => {
  const request = received as Request
  if (request === 'page script') return loadPageScript(sender)
  if (!isPanel(sender)) return Promise.resolve()
  if (request === 'sites') return allowedSites()
  return 'site' in request
    ? switchSite(request.site, request.on)
    : browser.tabs.reload(request.reload).then(allowedSites)
})

browser.runtime.onConnect.addListener((port) => {
  if (isPanel(port.sender)) return servePanel(port)
  const join = panels.get(port.name)
  if (join) join(port)
  else port.disconnect()
})

function servePanel(panel: Runtime.Port): void {
  const { tabId, token } = JSON.parse(panel.name) as PanelName
  const frames = new Map<number, Runtime.Port>()
  const tell = (message: FromBackground): void => panel.postMessage(message)
  let joined = 0

  panels.set(token, (port) => {
    if (port.sender?.tab?.id !== tabId) return port.disconnect()
    const frame = ++joined
    frames.set(frame, port)
    port.onMessage.addListener((text) => tell({ frame, event: 'text', text }))
    port.onDisconnect.addListener(() => {
      // Reading it keeps Chromium from logging a page's move into the back/forward cache as an error.
      void browser.runtime.lastError
      frames.delete(frame)
      tell({ frame, event: 'close' })
    })
    tell({ frame, event: 'open', site: siteOf(port.sender), isTop: port.sender.frameId === 0 })
  })

  panel.onMessage.addListener((received) => {
    const message = received as FromPanel
    if (message !== 'probe') return frames.get(message.frame)?.postMessage(message.text)
    // It fails while the tab has no content script.
    browser.tabs.sendMessage(tabId, { token } satisfies Probe).catch(() => {})
  })
  panel.onDisconnect.addListener(() => {
    panels.delete(token)
    for (const port of frames.values()) port.disconnect()
  })
}
