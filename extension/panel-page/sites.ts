// The sites in the inspected tab that have a switch, and those that are turned on.
import browser from 'webextension-polyfill'
import type { FrameInfo, Request } from '../relay'

export interface Sites {
  /** Those of the tab's frames. */
  here: FrameInfo[]
  allowed: string[]
}

let sites: Sites = { here: [], allowed: [] }
const listeners = new Set<() => void>()

function change(changes: Partial<Sites>): void {
  sites = { ...sites, ...changes }
  for (const listener of listeners) listener()
}

export const getSites = (): Sites => sites

export function watchSites(listener: () => void): () => void {
  listeners.add(listener)
  return () => void listeners.delete(listener)
}

/** Asks the background, which another tab's panel may have told of a change. */
export async function ask(request: Exclude<Request, 'page script'>): Promise<void> {
  change({ allowed: (await browser.runtime.sendMessage(request)) as string[] })
}

export function frameCame(frame: FrameInfo): void {
  change({ here: [...sites.here, frame] })
  // If the background is gone, the panel says that the connection is lost.
  ask('sites').catch(() => {})
}

export const frameWent = (frame: FrameInfo): void =>
  change({ here: sites.here.filter((other) => other !== frame) })
