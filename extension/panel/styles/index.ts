/// <reference types="vite/client" />
import controls from './controls.css?inline'
import layers from './layers.css?inline'
import layout from './layout.css?inline'
import rows from './rows.css?inline'
import theme from './theme.css?inline'
import tree from './tree.css?inline'

/**
 * Styles a document or a shadow root for a panel inside an element of the class `retrace`, which may have
 * `data-theme="dark"`.
 */
export function adoptStyles(root: Document | ShadowRoot, more: string): void {
  const page = root.ownerDocument ?? (root as Document)
  const text = [theme, layout, controls, layers, rows, tree, more].join('\n')
  try {
    // A constructed sheet passes any content security policy.
    const sheet = new page.defaultView!.CSSStyleSheet()
    sheet.replaceSync(text)
    root.adoptedStyleSheets = [sheet]
  } catch {
    // Safari before 16.4 cannot construct one.
    const parent = root === page ? page.head : root
    parent.append(Object.assign(page.createElement('style'), { textContent: text }))
  }
}
