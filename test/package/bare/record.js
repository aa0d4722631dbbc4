import { writeFileSync } from 'node:fs'
import * as core from 'redux-retrace'
import { startTrace } from 'redux-retrace/trace'
import { makeStore } from './counter.cjs'

const store = makeStore(core)
const trace = startTrace(store)
for (const action of [{ type: 'add' }, { type: 'add' }, core.undo()]) store.dispatch(action)
writeFileSync('counter.trace.json', trace.export())
