import { legacy_createStore as createStore } from 'redux'
import { renderToString } from 'react-dom/server'
import { getHistory } from 'redux-retrace'
import { expect, it } from 'vitest'
import { Editor, seen } from './fixtures/Editor'
import { append, makeStore } from './fixtures/store'

it("renders each request from its own store, with an empty record as the browser's will be", () => {
  const stores = [makeStore(), makeStore()]
  stores[0].dispatch(append('first'))
  const [first, second] = stores.map((store) => renderToString(<Editor store={store} />))

  expect(first).toContain('<p id="text">first</p><button id="undo" disabled="">')
  expect(second).toBe(first.replace('first', ''))
  expect(seen.controls.at(0).history).toBe(getHistory(stores[0]))
  expect(seen.controls.at(-1).history).toBe(getHistory(stores[1]))
})

it('names the fix for an unknown stack or a missing middleware', () => {
  expect(() => renderToString(<Editor store={makeStore()} stack="tab" />)).toThrow(/no stack "tab".*addStack/)
  expect(() => renderToString(<Editor store={createStore(() => ({}))} />)).toThrow(/createHistoryMiddleware/)
})

it('loads both entries without a DOM, and they export only the helpers', async () => {
  const names = async (entry) => Object.keys(await entry).sort()
  expect(await names(import('redux-retrace/dom'))).toEqual(['bindGesture', 'bindShortcuts', 'guardUnsaved'])
  expect(await names(import('redux-retrace/react'))).toEqual(['useHistory', 'useHistoryStatus', 'useSteps'])
})
