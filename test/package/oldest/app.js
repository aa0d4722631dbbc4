import { render } from 'react-dom'
import { connectDevtools } from 'redux-retrace/devtools'
import { bindShortcuts } from 'redux-retrace/dom'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { replay, startTrace } from 'redux-retrace/trace'
import { editor, renders } from './editor.js'
import { makeStore, reducer, typed } from './store.js'

const store = makeStore()
const trace = startTrace(store)
bindShortcuts(store)

if (process.env.NODE_ENV !== 'production') {
  connectDevtools(store)
  import('redux-retrace/overlay').then(({ mountPanel }) => mountPanel(store))
}

const show = (...args) => void render(editor(...args), document.querySelector('main'))
show(store, { onMount: () => store.dispatch(typed('a')) })

window.app = {
  renders,
  type: (...args) => void store.dispatch(typed(...args)),
  showStack: (stack) => show(store, { stack }),
  replays: () => replay(trace.export(), reducer).ok,
  showCopy() {
    const copy = makeStore()
    importHistory(copy, exportHistory(store))
    show(copy)
  },
}
