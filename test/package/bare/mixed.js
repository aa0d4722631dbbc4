// An app can end up with both copies of the package, such as when one of its dependencies requires it.
import { createRequire } from 'node:module'
import { getHistory, undo } from 'redux-retrace'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { makeStore } from './counter.cjs'

const required = createRequire(import.meta.url)('redux-retrace')
const [first, second] = [makeStore(required), makeStore(required)]
first.dispatch({ type: 'add' })
first.dispatch({ type: 'add' })
importHistory(second, exportHistory(first))
second.dispatch(undo())
console.log(JSON.stringify({ ...second.getState(), canRedo: getHistory(second).status().canRedo }))
