// In a browser, a trace finds out what changed when there is time to spare.
import { getHistory, redo, undo } from 'redux-retrace'
import { parseTrace, startTrace } from 'redux-retrace/trace'
import { afterEach, expect, it, vi } from 'vitest'
import { createRandom, seeds } from '../core/random'
import { ignored, set, setting, storeOf } from './app'

afterEach(() => vi.unstubAllGlobals())

/** Returns the way to give the page time for so many pieces of work. */
function inBrowser() {
  const idle = []
  vi.stubGlobal('requestIdleCallback', (callback) => idle.push(callback))
  return (pieces) => idle.splice(0).forEach((callback) => callback({ timeRemaining: () => pieces-- }))
}

it('reads no state during a dispatch, unless 50 are waiting', () => {
  const rest = inBrowser()
  const read = new Set()
  const watched = (n) => Object.defineProperty({}, 'n', { enumerable: true, get: () => (read.add(n), n) })
  const store = storeOf((state = {}, { payload }) => (payload ? watched(payload) : state), { track: [] })
  const tracing = startTrace(store)
  for (let payload = 1; payload <= 50; payload++) store.dispatch({ type: 'next', payload })
  expect(read.size).toBe(0)
  store.dispatch({ type: 'next', payload: 51 })
  expect(read.size).toBe(1)
  rest(9)
  expect(read.size).toBe(10)
  expect(parseTrace(tracing.export()).entries).toHaveLength(51)
})

it('works with a stand-in for requestIdleCallback that gives no deadline', () => {
  const waiting = []
  vi.stubGlobal('requestIdleCallback', (callback) => waiting.push(callback))
  const store = storeOf(setting({ x: 0 }))
  const tracing = startTrace(store)
  for (const x of [1, 2]) store.dispatch(set({ x }))
  waiting.pop()()
  expect(waiting).toEqual([])
  expect(parseTrace(tracing.export()).entries.filter(({ action }) => action.type === 'set')).toHaveLength(2)
})

it('writes the same file, whenever the browser is idle', () => {
  for (const seed of seeds(40)) {
    const run = (rest) => {
      const { below, pick } = createRandom(seed)
      const store = storeOf(setting({ x: 0, list: [], password: '' }), { merge: { idle: 4 } })
      const tracing = startTrace(store, { limit: pick([20, 1000]), redact: pick([[], ['password']]) })
      const changes = [
        () => store.dispatch(set({ x: below(5) })),
        () => store.dispatch(set({ list: [...store.getState().list, below(9)].slice(below(2)) })),
        () => store.dispatch(ignored(set({ password: `secret ${below(99)}` }))),
        () => store.dispatch(pick([undo, redo])()),
        () => getHistory(store).transaction('both', () => [0, 1].forEach((at) => changes[at]())),
        () => rest(below(4) + 1),
      ]
      for (let turn = 0; turn < 80; turn++) changes[below(3) ? below(2) : below(changes.length)]()
      tracing.stop()
      store.dispatch(set({ x: 'too late' }))
      return tracing.export()
    }
    vi.unstubAllGlobals()
    const atOnce = run(() => {})
    expect(run(inBrowser()), `seed ${seed}`).toBe(atOnce)
  }
})
