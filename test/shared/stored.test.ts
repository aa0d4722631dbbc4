// A history file with a `*` in its paths, a change inside a codec's value, and a value that is held as theirs.
import { readFileSync } from 'node:fs'
import { Map } from 'immutable'
import { undo } from 'redux-retrace'
import { immutableCodecs } from 'redux-retrace/immutable'
import { importHistory } from 'redux-retrace/persist'
import { expect, it } from 'vitest'
import { app } from '../core/helpers'

const start = {
  on: false,
  settings: Map({ size: 1, theme: 'light' }),
  nodes: { a: { x: 0, selected: false } },
}
const open = () => app(start, { codecs: immutableCodecs(), exclude: ['nodes.*.selected'] })

it('opens whole, and moves as it did when it was written', () => {
  const { store, dispatch, state, history, set } = open()
  importHistory(
    store,
    readFileSync(new URL('../files/fixtures/shared.history.json', import.meta.url), 'utf8'),
  )
  expect([state().settings.toJS(), state().nodes.a.x, history.status()]).toMatchObject([
    { size: 2, theme: 'light' },
    5,
    { position: 3, length: 4 },
  ])
  set({ nodes: { a: { x: 5, selected: true } } })
  dispatch(undo({ steps: 3 }))
  expect({ ...state(), settings: state().settings.toJS() }).toEqual({
    on: true,
    settings: { size: 1, theme: 'light' },
    nodes: { a: { x: 0, selected: true } },
  })
})
