import type { HasDispatch } from '../store'
import { acquireHost, type DevtoolsOptions } from './host'
import { offer } from './offer'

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
  const withdraw = offer(host, page)
  return () => {
    withdraw()
    release()
  }
}
