// The panel knows only the protocol. The extension and the overlay each give it a transport and a place.
import { content } from './styles/content'
import { frame } from './styles/frame'
import { theme } from './styles/theme'

export { Button } from './Button'
export { Panel } from './Panel'
export { Splitter } from './Splitter'
export { warn } from './state'
export { createPanelStore, type PanelStore } from './store'

/**
 * Styles a document or a shadow root for a panel inside an element of the class `retrace`, which may have
 * `data-theme="dark"`. A constructed sheet passes any content security policy.
 */
export function adoptStyles(root: Document | ShadowRoot, more: string): void {
  const sheet = new (root.ownerDocument ?? (root as Document)).defaultView!.CSSStyleSheet()
  sheet.replaceSync(theme + frame + content + more)
  root.adoptedStyleSheets = [sheet]
}
