import { readdirSync, readFileSync } from 'node:fs'
import { checkReducer, matchers, parseTrace } from 'redux-retrace/testing'
import { describe, expect, it } from 'vitest'
import { reducer } from '../whiteboard/src/reducer'

expect.extend(matchers)

const folder = new URL('traces/', import.meta.url)

describe.each(readdirSync(folder))('%s', (name) => {
  const file = new URL(name, folder)

  it('replays', () => {
    expect(reducer).toReplay(file)
  })

  it('finds the reducer pure', () => {
    const { initialState, entries } = parseTrace(readFileSync(file))
    const actions = entries.map(({ action }) => action)
    expect(checkReducer(reducer, actions, { preloadedState: initialState }).problems).toEqual([])
  })
})
