import { applyMiddleware, createStore } from 'redux'
import { createHistoryMiddleware, withHistory } from 'redux-retrace'
import { connectDevtools } from 'redux-retrace/devtools'
import { parseTrace, replay, startTrace } from 'redux-retrace/trace'
import { describe, expect, it } from 'vitest'
import { openPanel, pretendWindow } from '../devtools/page'

const reducer = (state = { value: null }, { type, payload }) => (type === 'put' ? { value: payload } : state)
const create = () =>
  createStore(withHistory(reducer), applyMiddleware(createHistoryMiddleware({ track: [] })))

describe('the bound on a trace’s bytes', () => {
  it.each([
    ['text', (n) => String.fromCharCode(65 + n).repeat(10_000)],
    ['bytes', (n) => new Uint8Array(10_000).fill(n)],
    ['data', (n) => ({ [n]: Array.from({ length: 120 }, (_, id) => ({ id, n, done: false })) })],
  ])('drops the oldest entries of 10 KB of %s, and the rest replays', (_, make) => {
    const store = create()
    const tracing = startTrace(store, { maxBytes: 100_000 })
    for (let n = 0; n < 40; n++) store.dispatch({ type: 'put', payload: make(n) })
    const trace = parseTrace(tracing.export())
    expect(trace.entries.length).toBeGreaterThanOrEqual(5)
    expect(trace.entries.length).toBeLessThanOrEqual(10)
    expect(trace.entries.at(-1).action.payload).toEqual(make(39))
    expect(replay(trace, reducer)).toMatchObject({ ok: true })
  })

  it('is 100 MB by default, counts a value once, keeps the newest entry, and runs no getter', () => {
    const window = pretendWindow()
    const store = create()
    connectDevtools(store)
    const panel = openPanel(window)
    const put = (payload) => store.dispatch({ type: 'put', payload })
    const kept = () => panel.summary().trace.length
    const sized = (size) => Object.defineProperty(new Blob(), 'size', { value: size })
    const same = sized(60e6)
    for (const payload of [same, null, same, null]) put(payload)
    expect(kept()).toBe(4)
    for (let n = 0; n < 30; n++) put(sized(9e6))
    expect(kept()).toBe(11)
    put(sized(500e6))
    expect(kept()).toBe(1)
    let reads = 0
    store.dispatch({
      type: 'other',
      meta: {
        a: {
          get b() {
            return ++reads
          },
        },
      },
    })
    expect(reads).toBe(0)
  })
})
