// The panel's own store, against pages that come and go.
import { connectDevtools } from 'redux-retrace/devtools'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { clearTrace, dispatchTyped, reveal, seek, selectAt } from '../../extension/panel/commands'
import { parseFrame, placeOf } from '../../extension/panel/frames'
import { searchState } from '../../extension/panel/inspecting'
import { actions } from '../../extension/panel/state'
import { createPanelStore } from '../../extension/panel/store'
import { viewerTransport } from '../../middleware/devtools'
import { hooked, letters as reducer, typed } from './hooked'
import { app, pretendWindow } from './page'

const settle = () => vi.advanceTimersByTimeAsync(1000)

function browser(kept = new Map<string, string>()) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] })
  // Node's own takes no window as its source.
  vi.stubGlobal('MessageEvent', function (type, fields) {
    return Object.assign(new Event(type), fields)
  })
  let connect, link
  const { store, close } = createPanelStore({
    transport: (listener) => ((connect = listener), () => {}),
    viewer: viewerTransport,
    storage: () => ({
      getItem: (key) => kept.get(key) ?? null,
      setItem: (key, value) => void kept.set(key, value),
    }),
    outlivesPage: true,
  })
  onTestFinished(() => (close(), vi.useRealTimers(), void vi.restoreAllMocks()))
  let loads = 0
  let window: ReturnType<typeof pretendWindow> | undefined
  /** Loads the page, in place of the one before. */
  async function load(letters = '', config?: object) {
    window?.dispatchEvent(new Event('beforeunload'))
    await settle()
    link?.close()
    vi.spyOn(performance, 'timeOrigin', 'get').mockReturnValue(++loads)
    const untouched = config && hooked()
    const page = (window = untouched?.window ?? pretendWindow())
    const made = app({ now: () => 42 })
    if (!untouched) connectDevtools(made.store, { redact: ['password'] })
    typed(untouched?.create(reducer, config) ?? made.store, letters)
    await untouched?.arrive()
    const own = (link = connect((text) =>
      queueMicrotask(() => page.deliver({ retrace: 'page', link: 'a', text })),
    ))
    page.postMessage = ({ text }) => queueMicrotask(() => own.receive(text))
    page.addEventListener('message', ({ data }) => data.retrace === 'panel' && page.postMessage(data))
    await settle()
    return { ...made, window: page }
  }
  const act = async (action) => (store.dispatch(action), settle())
  const rows = () => store.getState().page.rows.map(({ load = 'now', label }) => `${load} ${label}`)
  return { state: store.getState, dispatch: store.dispatch, act, load, rows, kept }
}

describe('the panel', () => {
  it('opens on Trace unless the store has steps, and then on what was chosen', async () => {
    const [empty, edited] = [browser(), browser()]
    await empty.load()
    await edited.load('a')
    expect([empty.state().view, edited.state().view]).toEqual(['trace', 'record'])
    await edited.load()
    expect(edited.state().view).toBe('record')
    await edited.act(actions.viewPicked('trace'))
    await edited.act(actions.typeToggled('retrace/statusChanged'))
    await edited.act(actions.filtered({ fold: true }))
    const later = browser(edited.kept)
    await later.load('ab')
    expect(later.rows()).toEqual(['now Start', 'now type'])
  })

  it('notes a new page load, and keeps earlier rows above it once asked to', async () => {
    const { state, act, load, rows } = browser()
    await load()
    await act(actions.typeToggled('retrace/statusChanged'))
    ;(await load('a')).put(1)
    await settle()
    const third = await load('b')
    expect([state().ended.rows, rows()]).toEqual([3, ['now Start', 'now type']])

    await act(actions.keepToggled())
    third.put({ password: 'hunter2' })
    // The user is asked whether to leave, and stays.
    third.window.dispatchEvent(new Event('beforeunload'))
    await settle()
    expect(rows()).toEqual(['now Start', 'now type', 'now put'])
    await load('c')
    await load()
    expect(rows()).toEqual(['3 Start', '3 type', '3 put', '4 Start', '4 type', 'now Start'])
    expect(state().page.rows.slice(0, 2)).toMatchObject([{ note: 'page loaded', time: 3 }, { time: 42 }])

    await act(actions.set({ window: { from: 2, count: 2 } }))
    expect(rows()).toEqual(['3 put', '4 Start'])
    await act(selectAt(2))
    expect(state().tree.nodes.at(-1)).toMatchObject({ name: 'password', value: { text: '[redacted]' } })
    await act(selectAt(4))
    expect(state().tree.nodes[0].value.text).toBe('"c"')
    await act(reveal())
    expect(state().reveal.index).toBe(5)

    for (let more = 0; more < 5; more++) await load()
    expect(state().earlier.map(({ loaded }) => loaded)).toEqual([5, 6, 7, 8, 9])
    await act(clearTrace())
    expect(rows()).toEqual(['now Start'])
    await act(actions.keepToggled())
    await load()
    expect(rows()).toEqual(['now Start'])
  })

  it('keeps no earlier row of a type that the app denies', async () => {
    const { act, load, rows } = browser()
    const config = { actionsDenylist: 'type' }
    await act(actions.keepToggled())
    await load('ab', config)
    await load('', config)
    expect(rows()).toEqual(['1 Start', 'now Start'])
  })

  it('scrubs along the filter, and pulls until payloads are searched', async () => {
    const { act, load, rows } = browser()
    const { type, put, text } = await load()
    type('ab')
    put([...Array(30_000).fill(0), 'needle'])
    type('c')
    await act(actions.filtered({ filter: 'needle', payloads: true }))
    expect(rows()).toEqual(['now put'])
    await act(seek(1))
    expect(text()).toBe('ab')
  })

  it('asks for no more slices of a search that is cancelled', async () => {
    const { state, dispatch, load } = browser()
    ;(await load()).put(['x', ...Array(30_000).fill(0), 'x'])
    await settle()
    const search = new AbortController()
    void dispatch(searchState('x', search.signal))
    while (!state().search) await Promise.resolve()
    search.abort()
    await settle()
    expect(state().search).toEqual({ found: [['text'], ['doc', 0]], status: 'running' })
  })

  it('dispatches JSON5, and runs nothing', async () => {
    const { state, act, load } = browser()
    const { store } = await load()
    const send = async (typed) => {
      await act(actions.set({ typed }))
      await act(dispatchTyped())
      return state().notice?.text
    }
    expect(await send("{ type: 'put', payload: [1, 'two',], /* why */ }")).toBeUndefined()
    expect(await send("{ type: 'put', payload: process.exit() }")).toMatch(/cannot be read.* at 1:25/)
    expect(await send("{ type: 'put', payload: NaN }")).toContain('cannot send NaN')
    expect(store.getState().doc).toEqual([1, 'two'])
  })
})

it.each([
  ['onClick (http://localhost:5173/src/App.tsx?t=1:12:5)', 'onClick App.tsx:12'],
  ['async Object.save [as run] (webpack-internal:///(app)/./src/save.ts:3:1)', 'save [as run] save.ts:3'],
  ['http://localhost/@fs/app/main.ts:1:2', ' main.ts:1'],
  ['onClick/<@http://localhost/@fs/app/main.ts:1:2', 'onClick/< main.ts:1'],
  ['@http://localhost/main.js:1:2', ' main.js:1'],
  ['dispatch (http://localhost/node_modules/.vite/deps/@reduxjs_toolkit.js?v=1:9:9)', 'library'],
  ['dispatch@moz-extension://id/page.js:1:1', 'library'],
  ['Array.forEach (<anonymous>)', undefined],
])('the frame %s reads as %s', (text, shown) => {
  const frame = parseFrame(text)
  expect(frame && (frame.isLibrary ? 'library' : `${frame.name} ${placeOf(frame)}`)).toBe(shown)
})
