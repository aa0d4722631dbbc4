// Mistakes that a program survives. A development build speaks of each once.
import { applyMiddleware, legacy_createStore as createStore } from 'redux'
import { createHistoryMiddleware, getHistory, undo, withHistory } from 'redux-retrace'
import { replay, startTrace } from 'redux-retrace/trace'
import { afterEach, expect, it, vi } from 'vitest'
import { app, editor } from './helpers'

const count = (state = 0, { type }) => state + Number(type === 'add')
const add = { type: 'add' }
const doc = { doc: { text: '', list: [] } }

function twice(first, second) {
  const store = createStore(withHistory(count), applyMiddleware(first, second))
  for (const action of [add, add, add]) store.dispatch(action)
  return store
}
const inPlace = (change) => () => {
  const { edit } = app(structuredClone(doc))
  for (const item of 'ab') edit((state) => change(state, item))
}

const MISTAKES = [
  [
    'no history middleware',
    () => {
      const store = createStore(withHistory(count))
      for (const action of [add, undo(), undo()]) store.dispatch(action)
    },
  ],
  ['middleware twice', () => twice(createHistoryMiddleware(), createHistoryMiddleware())],
  ['middleware twice', () => twice(...Array(2).fill(createHistoryMiddleware()))],
  ['withHistory takes no options', () => withHistory(count, { limit: 10 })],
  ['startsWith("view/")', () => editor({ ignore: ['a', 'view/*'] }).type('bc')],
  ['startsWith("view/")', () => editor().history.configure({ ignore: 'view/*' })],
  ['a * is an ordinary key', () => app(doc, { track: ['doc.*.text'] })],
  ['excludes "dok"', () => app(doc, { exclude: ['dok.list', 'dok.text'] })],
  ['follows "iu"', () => app(doc).history.addStack('other', { track: ['doc'], follow: ['iu.selection'] })],
  ['`text` in "dok"', () => app(doc, { text: ['dok.text', '*.text'] })],
  ['return undefined', () => editor({ merge: { by: () => null } }).type('abc')],
  ['changed in place', inPlace((state, item) => (state.doc.list.push(item), state))],
  ['changed in place', inPlace((state, item) => ((state.doc.text = item), { ...state }))],
]

function warningsOf(run) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  run()
  return warn.mock.calls.flat()
}
afterEach(() => void [vi.restoreAllMocks(), vi.unstubAllEnvs()])

it.each(MISTAKES)('says once: %s', (words, run) => {
  expect(warningsOf(run)).toEqual([expect.stringContaining(words)])
})

it('says none of it in production', () => {
  vi.stubEnv('NODE_ENV', 'production')
  expect(warningsOf(() => MISTAKES.forEach(([, run]) => run()))).toEqual([])
})

it('undoes one step with the same middleware twice', () => {
  warningsOf(() => {
    const store = twice(...Array(2).fill(createHistoryMiddleware()))
    store.dispatch(undo())
    expect([store.getState(), getHistory(store).status().length]).toEqual([2, 3])
  })
})

it('has nothing to say to a sound program, nor to the replay of its undo', () => {
  const run = () => {
    const reducer = withHistory({ count })
    const store = createStore(
      reducer,
      applyMiddleware(createHistoryMiddleware({ exclude: ['*.selected'], merge: { by() {} } })),
    )
    const trace = startTrace(store)
    for (const action of [add, add, undo()]) store.dispatch(action)
    expect(replay(trace.export(), reducer).ok).toBe(true)
  }
  expect(warningsOf(run)).toEqual([])
})
