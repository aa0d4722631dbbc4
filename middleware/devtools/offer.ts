// Answers the extension's panels for one store, over the page's window.
import type { Host } from './host'
import { isEnvelope, readToPage, type Envelope } from './protocol'
import { Session } from './session'

export class Offer {
  /** How many have offered the store. It appears once. */
  users = 0
  /** The window must not keep alive a store that the app has let go. */
  private readonly host: WeakRef<Host>
  /** By link. */
  private readonly sessions = new Map<string, Session>()

  constructor(
    host: Host,
    private readonly page: Window,
  ) {
    this.host = new WeakRef(host)
    page.addEventListener('message', this.receive)
    // A page that comes back from the back/forward cache gets new links.
    page.addEventListener('pagehide', this.leave)
  }

  /** Panels find the store again with their next hello. */
  readonly leave = (): void => {
    for (const session of this.sessions.values()) session.leave()
    this.sessions.clear()
  }

  end(): void {
    this.page.removeEventListener('message', this.receive)
    this.page.removeEventListener('pagehide', this.leave)
    this.leave()
  }

  private readonly receive = ({ source, data }: MessageEvent<unknown>): void => {
    const { page, sessions } = this
    if (source !== page || !isEnvelope(data)) return
    const host = this.host.deref()
    if (!host) return this.end()
    const { link } = data
    if (data.retrace === 'close') {
      sessions.get(link)?.close()
      sessions.delete(link)
    } else if (data.retrace === 'page') {
      const message = readToPage(data.text)
      if (message?.type !== 'hello' || sessions.has(link)) return sessions.get(link)?.receive(message)
      sessions.set(link, new Session(host, this.poster(link)))
    }
  }

  private poster(link: string) {
    const { page } = this
    return (text: string, atOnce = false): void => {
      const data: Envelope = { retrace: 'panel', link, text }
      // A page that is going may never get to a posted message.
      if (atOnce) page.dispatchEvent(new MessageEvent('message', { data, source: page }))
      else page.postMessage(data, '*')
    }
  }
}

/** Offers a store until the function that it returns is called. */
export function offer(host: Host, page: Window): () => void {
  const made = (host.offer ??= new Offer(host, page)) as Offer
  let isOver = false
  made.users++
  return () => {
    if (isOver) return
    isOver = true
    if (--made.users > 0) return
    host.offer = undefined
    made.end()
  }
}
