// The sites on which the developer has turned the hook on. They are kept in IndexedDB, which takes no permission.
import { get, update } from 'idb-keyval'
import browser, { type Runtime } from 'webextension-polyfill'
import { isLocal } from '../hook'

const KEY = 'sites'
/** Firefox's match patterns cannot name a port. */
const knowsPorts = !browser.runtime.getURL('').startsWith('moz-extension:')

/** That of the document, which for a blank frame is its maker's. */
const originOf = (sender: Runtime.MessageSender): string => (sender as { origin?: string }).origin ?? ''

/** What one switch covers: the origin, and in Firefox its other ports. Nothing if no switch would matter there. */
export function siteOf(sender: Runtime.MessageSender): string | undefined {
  const origin = originOf(sender)
  if (isLocal(origin) || !/^https?:/.test(origin)) return undefined
  return knowsPorts ? origin : origin.replace(/:\d+$/, '')
}

export const allowedSites = async (): Promise<string[]> => (await get<string[]>(KEY)) ?? []

export async function switchSite(site: string, on: boolean): Promise<string[]> {
  await update<string[]>(KEY, (all = []) => [...all.filter((other) => other !== site), ...(on ? [site] : [])])
  await registerHook()
  return allowedSites()
}

/** A pattern without a port matches every port. */
function patternFor(site: string): string {
  const { protocol, port } = new URL(site)
  return port || !knowsPorts ? `${site}/*` : `${site}:${protocol === 'https:' ? 443 : 80}/*`
}

/** Has the browser run the hook on just those sites, from their next page on. */
export const registerHook = (): Promise<unknown> =>
  navigator.locks.request(KEY, async () => {
    const matches = (await allowedSites()).map(patternFor)
    await browser.scripting.unregisterContentScripts()
    if (matches.length === 0) return
    await browser.scripting.registerContentScripts([
      {
        id: 'hook',
        js: ['hook-allowed.js'],
        matches,
        world: 'MAIN',
        runAt: 'document_start',
        allFrames: true,
        matchOriginAsFallback: true,
      },
    ])
  })

/** Any page can ask, so only one that has the hook is answered. */
export async function loadPageScript(sender: Runtime.MessageSender): Promise<void> {
  if (!isLocal(originOf(sender)) && !(await allowedSites()).includes(siteOf(sender)!)) return
  const target = { tabId: sender.tab!.id!, frameIds: [sender.frameId!] }
  await browser.scripting
    .executeScript({ target, files: ['page.js'], world: 'MAIN', injectImmediately: true })
    // The frame has gone.
    .catch(() => {})
}
