import { readdirSync, readFileSync } from 'node:fs'
import { checkReducer, matchers, parseTrace } from 'redux-retrace/testing'
import { expect, it } from 'vitest'
import { reducer } from '../whiteboard/src/reducer'

expect.extend(matchers)

const folder = new URL('traces/', import.meta.url)

it('replays every trace', () => {
  expect(reducer).toReplay(folder)
})

it.each(readdirSync(folder))('finds the reducer pure in %s', (name) => {
  const { initialState, entries } = parseTrace(readFileSync(new URL(name, folder)))
  const actions = entries.map(({ action }) => action)
  expect(checkReducer(reducer, actions, { preloadedState: initialState }).problems).toEqual([])
})
