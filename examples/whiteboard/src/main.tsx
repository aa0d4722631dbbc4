import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { Provider } from 'react-redux'
import { connectDevtools } from 'redux-retrace/devtools'
import { bindShortcuts, guardUnsaved } from 'redux-retrace/dom'
import { persistHistory } from 'redux-retrace/persist'
import { Board } from './Board'
import { Header } from './Header'
import { editWithKeys } from './keys'
import { Sidebar } from './Sidebar'
import { store } from './store'
import { Toolbar } from './Toolbar'

persistHistory(store, { storage: localStorage, key: 'whiteboard' })
connectDevtools(store, { name: 'Whiteboard' })
bindShortcuts(store)
guardUnsaved(store)
addEventListener('keydown', editWithKeys)

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <Provider store={store}>
      <Header />
      <main>
        <Toolbar />
        <Board />
      </main>
      <Sidebar />
    </Provider>
  </StrictMode>,
)
