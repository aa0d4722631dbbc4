import server from 'react-dom/server.js'
import { editor } from './editor.js'
import { makeStore, typed } from './store.js'

const store = makeStore()
store.dispatch(typed('a'))
console.log(server.renderToStaticMarkup(editor(store)))
