import { applyMiddleware, legacy_createStore } from 'redux'
import { createHistoryMiddleware, getHistory, undo, withHistory } from 'redux-retrace'
import { connectDevtools } from 'redux-retrace/devtools'
import { guardUnsaved } from 'redux-retrace/dom'
import { immutableCodecs } from 'redux-retrace/immutable'
import { mountPanel } from 'redux-retrace/overlay'
import { exportHistory } from 'redux-retrace/persist'
import { replay } from 'redux-retrace/testing'
import { startTrace } from 'redux-retrace/trace'
import { reducer } from './reducer.js'

const store = legacy_createStore(withHistory(reducer), applyMiddleware(createHistoryMiddleware()))
store.dispatch(undo())
store.getState().count satisfies number
// @ts-expect-error The status is typed, not `any`.
getHistory(store).status().dirty satisfies string

createHistoryMiddleware({ codecs: immutableCodecs() })
connectDevtools(store)
guardUnsaved(store)
mountPanel(store)
exportHistory(store) satisfies string
replay(startTrace(store).export(), reducer).ok satisfies boolean
