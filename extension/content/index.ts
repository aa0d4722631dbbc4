// Passes text between a frame's window and a panel. It does nothing until a panel probes its tab, or the hook asks
// for the page script.
import type { Runtime } from 'webextension-polyfill'
import type { Envelope, MAX_MESSAGE } from '../../middleware/devtools/protocol'
import { WANTED } from '../hook'
import type { Probe, Request } from '../relay'

// Both browsers have this name, and the polyfill is ten times the size of this script.
declare const chrome: { runtime: Runtime.Static }
const { runtime } = chrome

// Only types are imported, to keep the schemas out of a script that every frame loads.
const MAX_LENGTH: typeof MAX_MESSAGE = 4_000_000
const served = new Set<string>()
const post = (envelope: Envelope): void => window.postMessage(envelope, '*')

// A probe may still arrive as the page enters the back/forward cache, and a port opened then would never close.
let isAway = false
addEventListener('pagehide', () => (isAway = true))
addEventListener('pageshow', () => (isAway = false))

addEventListener(WANTED, () => runtime.sendMessage('page script' satisfies Request), { once: true })

runtime.onMessage.addListener((probe: unknown) => {
  const { token } = probe as Probe
  if (!isAway && !served.has(token)) serve(token)
})

function serve(token: string): void {
  // The page sees the link's name, and so it is not the token. It is new each time, to tell old replies from new.
  const link = Math.random().toString(36).slice(2)
  const port = runtime.connect({ name: token })
  const forward = ({ source, data }: MessageEvent<Envelope | null>): void => {
    if (source !== window || data?.retrace !== 'panel' || data.link !== link) return
    if (typeof data.text === 'string' && data.text.length <= MAX_LENGTH) port.postMessage(data.text)
  }
  const close = (): void => {
    served.delete(token)
    removeEventListener('message', forward)
    removeEventListener('pagehide', close)
    port.disconnect()
    post({ retrace: 'close', link })
  }
  served.add(token)
  addEventListener('message', forward)
  // In Firefox's back/forward cache a port would stay open, but silent.
  addEventListener('pagehide', close)
  port.onMessage.addListener((text) => post({ retrace: 'page', link, text: text as string }))
  port.onDisconnect.addListener(close)
}
