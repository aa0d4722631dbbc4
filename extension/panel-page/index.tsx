// Shows the panel in DevTools.
import { createRoot } from 'react-dom/client'
import { Provider } from 'react-redux'
import browser from 'webextension-polyfill'
import { viewerTransport } from '../../middleware/devtools/local'
import { adoptStyles, createPanelStore, Panel } from '../panel'
import { tabTransport } from './transport'

const main = document.querySelector('main')!
main.className = 'retrace'
adoptStyles(document, 'html, body, main { height: 100%; margin: 0; }')

const setTheme = (name: string): void => void (main.dataset.theme = name)
const { panels } = browser.devtools
setTheme(panels.themeName)
// Each browser has its own way to say that the theme has changed.
panels.onThemeChanged?.addListener(setTheme)
;(panels as { setThemeChangeHandler?(handler: typeof setTheme): void }).setThemeChangeHandler?.(setTheme)

const { store } = createPanelStore({
  transport: tabTransport,
  viewer: viewerTransport,
  storage: () => localStorage,
})
createRoot(main).render(
  <Provider store={store}>
    <Panel />
  </Provider>,
)
