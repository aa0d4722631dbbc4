import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { Provider } from 'react-redux'
import { connectDevtools } from 'redux-retrace/devtools'
import { bindShortcuts } from 'redux-retrace/dom'
import { Board } from './Board'
import { Colleague } from './Colleague'
import { Header } from './Header'
import { highlight } from './highlight'
import { history, store } from './store'
import { Toast } from './Toast'

connectDevtools(store, { name: 'Kanban' })
bindShortcuts(store)
history.on('move', highlight)

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <Provider store={store}>
      <Header />
      <Board />
      <Toast />
      <Colleague />
    </Provider>
  </StrictMode>,
)
