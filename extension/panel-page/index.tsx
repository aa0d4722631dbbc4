// Shows the panel in DevTools.
import { createRoot } from 'react-dom/client'
import { Provider } from 'react-redux'
import { viewerTransport } from '../../middleware/devtools'
import { adoptStyles, createPanelStore, Panel } from '../panel'
import styles from './page.css?inline'
import { browserSources } from './sources'
import { SiteHint, SiteSwitches } from './Switches'
import { followTheme } from './theme'
import { tabTransport } from './transport'

const main = document.querySelector('main')!
main.className = 'retrace'
adoptStyles(document, styles)
followTheme((name) => (main.dataset.theme = name))

const { store } = createPanelStore({
  transport: tabTransport,
  viewer: viewerTransport,
  storage: () => localStorage,
  outlivesPage: true,
  sources: browserSources(),
})
createRoot(main).render(
  <Provider store={store}>
    <Panel tools={<SiteSwitches />} hint={<SiteHint />} />
  </Provider>,
)
