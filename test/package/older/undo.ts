import { redo, undo } from 'redux-retrace'
import { plainStore, store, typed } from './store.js'

for (const { dispatch, getState } of [store, plainStore] as const) {
  const seen = [typed('a'), typed('b'), undo(), undo(), redo()].map((action) => {
    dispatch(action)
    const { doc, status } = getState()
    return `${doc.text}${status.main.dirty ? '*' : '-'}`
  })
  console.log(seen.join(' '))
}
