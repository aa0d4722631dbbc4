/* global expect, test */
const core = require('redux-retrace')
const { matchers } = require('redux-retrace/testing')
const { startTrace } = require('redux-retrace/trace')
const { makeStore, reducer } = require('./counter.cjs')

expect.extend(matchers)

test('records and replays a trace', () => {
  const store = makeStore(core)
  const trace = startTrace(store)
  store.dispatch({ type: 'add', payload: new Map([[1n, new Date(0)]]) })
  expect(store).toBeDirty()
  expect(reducer).toReplay(trace.export())
  expect((state) => state).not.toReplay(trace.export())
})
