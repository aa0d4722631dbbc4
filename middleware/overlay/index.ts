import { acquireHost, type DevtoolsOptions } from '../devtools/host'
import type { HasDispatch } from '../store/connect'
import { mountLayer } from './Layer'

/**
 * Shows the Retrace panel in a layer over the page, and starts the store's trace if `connectDevtools` has not.
 * Returns the function that removes it. Where there is no document, as on a server, it does nothing.
 */
export function mountPanel(store: HasDispatch, options: DevtoolsOptions = {}): () => void {
  const { host, release } = acquireHost(store, options, 'mountPanel')
  if (typeof document === 'undefined') {
    release()
    return release
  }
  const unmount = mountLayer(host)
  return () => {
    unmount()
    release()
  }
}
