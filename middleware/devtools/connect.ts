import type { HasDispatch } from '../store'
import { acquireHost, type DevtoolsOptions } from './host'
import { isEnvelope, readToPage, type Envelope } from './protocol'
import { Session } from './session'

/**
 * Offers a store to the Retrace extension, and starts its trace. Nothing is serialised or posted until a panel
 * asks. Returns the function that disconnects. Where there is no window, as on a server, it does nothing.
 */
export function connectDevtools(store: HasDispatch, options: DevtoolsOptions = {}): () => void {
  const { host, release } = acquireHost(store, options, 'connectDevtools')
  const page = globalThis.window as Window | undefined
  if (!page?.addEventListener) {
    release()
    return release
  }

  /** By link. */
  const sessions = new Map<string, Session>()
  const onMessage = ({ source, data }: MessageEvent<unknown>): void => {
    if (source !== page || !isEnvelope(data)) return
    const { link } = data
    if (data.retrace === 'close') {
      sessions.get(link)?.close()
      sessions.delete(link)
    } else if (data.retrace === 'page') {
      const message = readToPage(data.text)
      const post = (text: string, atOnce = false): void => {
        const data: Envelope = { retrace: 'panel', link, text }
        // A page that is going may never get to a posted message.
        if (atOnce) page.dispatchEvent(new MessageEvent('message', { data, source: page }))
        else page.postMessage(data, '*')
      }
      if (message?.type === 'hello' && !sessions.has(link)) sessions.set(link, new Session(host, post))
      else sessions.get(link)?.receive(message)
    }
  }
  const leave = (): void => {
    for (const session of sessions.values()) session.leave()
    sessions.clear()
  }
  page.addEventListener('message', onMessage)
  // A page that comes back from the back/forward cache gets new links.
  page.addEventListener('pagehide', leave)
  return () => {
    page.removeEventListener('message', onMessage)
    page.removeEventListener('pagehide', leave)
    leave()
    release()
  }
}
