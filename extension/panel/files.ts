// The browser's ways in and out: downloads, uploads and the clipboard.
import { PART } from '../../middleware/devtools/protocol'
import type { Caller } from './client'

export function download(name: string, parts: string[]): void {
  // Joined first, since a part may end in the middle of a character.
  const href = URL.createObjectURL(new Blob([parts.join('')], { type: 'application/octet-stream' }))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

/** For the store's `import` to open. */
export async function sendFile(call: Caller, bytes: Uint8Array): Promise<void> {
  for (let part = 0; part === 0 || part * PART < bytes.length; part++)
    await call('write', { part, text: toByteText(bytes.subarray(part * PART, (part + 1) * PART)) })
}

function toByteText(bytes: Uint8Array): string {
  let text = ''
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode(...bytes.subarray(at, at + 8192))
  return text
}

/** `near` is any element of the window that has the focus. */
export async function copyText(text: string, near: Element): Promise<void> {
  const { ownerDocument: page } = near
  let isCopied = false
  const onCopy = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text)
    event.preventDefault()
    event.stopImmediatePropagation()
    isCopied = true
  }
  // The clipboard API is closed to DevTools panels, and to pages without HTTPS.
  page.defaultView!.addEventListener('copy', onCopy, true)
  page.execCommand('copy')
  page.defaultView!.removeEventListener('copy', onCopy, true)
  if (!isCopied) await page.defaultView!.navigator.clipboard.writeText(text)
}
