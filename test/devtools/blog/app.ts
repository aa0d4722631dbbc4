import { connectDevtools } from 'redux-retrace/devtools'
import { blog } from './store'

const app = blog()
connectDevtools(app.store, { name: 'Blog' })

function onClick() {
  void app.get(9)
}
Object.assign(window, { app: { ...app, onClick } })
