// Links to a store in the panel's own realm. They carry the same text as any other.
import { Host } from './host'
import { storeOfNoApp } from './import'
import { readToPage, type Transport } from './protocol'
import { Session } from './session'

export function localTransport(host: () => Host, isViewer = false): Transport {
  return (listener) => {
    let session: Session | undefined
    // Neither side runs in the middle of the other's dispatch.
    const link = listener((text) => queueMicrotask(() => session?.receive(readToPage(text))))
    session = new Session(host(), (text) => queueMicrotask(() => link.receive(text)), isViewer)
    return () => {
      session?.close()
      session = undefined
    }
  }
}

/** To a store of no app, in which a file can be read. */
export const viewerTransport: Transport = (listener) =>
  localTransport(() => new Host(storeOfNoApp().driver), true)(listener)
