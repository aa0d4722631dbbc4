import { acquireHost, type DevtoolsOptions, type Host } from '../../middleware/devtools'
import type { HasDispatch } from '../../middleware/store'
import { mountLayer } from './Layer'

/** One for each call that has not been undone. They share a layer. */
const mounts = new Set<{ host: Host }>()
let unmount: (() => void) | undefined

function remount(): void {
  unmount?.()
  const hosts = new Set(Array.from(mounts, ({ host }) => host))
  unmount = hosts.size > 0 ? mountLayer([...hosts]) : undefined
}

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
  const mount = { host }
  mounts.add(mount)
  remount()
  return () => {
    if (mounts.delete(mount)) remount()
    release()
  }
}
