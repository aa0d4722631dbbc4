import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { undo } from 'redux-retrace'
import { replay } from 'redux-retrace/trace'
import { describe, expect, it, onTestFinished } from 'vitest'
import { importFile } from '../../extension/panel/commands'
import { actions } from '../../extension/panel/state'
import { createPanelStore } from '../../extension/panel/store'
import { testFileFor } from '../../extension/panel/testFile'
import { viewerTransport } from '../../middleware/devtools'
import { setUp, trace } from './page'
import { reducer } from './reducer'

function recorded() {
  const { panel, type, put, dispatch } = setUp()
  type('aé')
  dispatch(undo())
  put(new Map([['big', 1n]]))
  return { trace: panel.export('trace'), history: panel.export('history') }
}
const onlyActions = JSON.stringify([...'xy'].map((payload) => ({ type: 'type', payload })))

describe('importing into an app', () => {
  it('steps through a trace from its start, and gives the app back afterwards', () => {
    const file = recorded().trace
    const { panel, type, text, history } = setUp()
    type('own')
    expect(panel.import(gzipSync(file))).toEqual({ view: 'trace' })
    const { length } = panel.summary().trace
    const texts = Array.from(
      { length },
      (_, at) => (panel.call('show', { to: { position: at + 1 } }), text()),
    )
    expect([...new Set(texts)]).toEqual(['a', 'aé'])
    expect(texts.at(-1)).toBe('a')
    expect(panel.export('trace')).toBe(file)
    panel.call('closeFile')
    expect([text(), history.status().length, panel.summary().trace.file]).toEqual(['own', 3, undefined])
  })

  it('runs a Redux DevTools export through the app’s reducer', () => {
    const { panel, type, text } = setUp()
    type('own')
    panel.import(onlyActions)
    expect([text(), panel.labels(trace)]).toEqual(['', ['Start', 'type', 'type']])
    panel.call('show', { to: { position: 2 } })
    expect(text()).toBe('xy')
    expect(replay(panel.export('trace'), reducer)).toMatchObject({ ok: true, state: { text: 'xy' } })
  })

  it('asks before a history replaces steps', () => {
    const file = recorded().history
    const { panel, type, text } = setUp()
    type('own')
    expect([panel.import(file).replaces, text()]).toEqual([3, 'own'])
    panel.call('import', { name: 'file.json', confirmed: true })
    expect([text(), panel.labels()]).toEqual(['a', ['Start', 'a', 'é', 'put']])
  })

  it.each([
    ['nothing', '', /empty/],
    ['half a file', '{"format": "retrace-tr', /JSON|cut/],
    ['other JSON', '{"a": 1}', /neither a trace/],
    ['an action that fails', '[{"type": "fail"}]', /action 1, fail: the reducer failed/],
    [
      'another app’s trace',
      '{"format":"retrace-trace","version":1,"initialState":{"cart":[]},"entries":[]}',
      /nothing in common/,
    ],
  ])('refuses %s, and changes nothing', (_, file, message) => {
    const { panel, type, text } = setUp()
    type('a')
    expect(() => panel.import(file)).toThrow(message)
    type('b')
    expect([text(), panel.summary().trace.file]).toEqual(['ab', undefined])
  })
})

describe('a saved test', () => {
  it('asks for Node’s types, and names the exports that it looks for', () => {
    const text = testFileFor('a.trace.json', './store')
    expect(text).toMatch(/^\/\/\/ <reference types="node" \/>\n/)
    expect(text).toMatch(/if \(!reducer\) throw .*default export, `reducer` or `rootReducer`/)
  })

  it('imports the export that is named, and keeps a path as text', () => {
    expect(testFileFor('a.trace.json', '../store#rootReducer')).toContain(
      'import { rootReducer as reducer } from "../store"',
    )
    expect(testFileFor('a.trace.json', './a"; run()\n')).toContain('from "./a\\"; run()\\n"\n')
  })
})

describe('reading a file without an app', () => {
  async function read(content: string | Uint8Array) {
    const { store, close } = createPanelStore({
      transport: () => () => {},
      viewer: viewerTransport,
      storage: () => undefined,
    })
    onTestFinished(close)
    await store.dispatch(importFile(new File([content], 'file.json'), true))
    const labels = () => store.getState().page?.rows.map(({ label }) => label)
    return { store, labels, values: () => store.getState().tree?.nodes.map(({ value }) => value?.text) }
  }

  it('shows a trace from its start, with its states', async () => {
    const { store, labels, values } = await read(recorded().trace)
    await expect.poll(labels).toContain('retrace/undo')
    expect(store.getState().summary.trace).toMatchObject({
      position: 0,
      file: { name: 'file.json', lacksStates: false },
    })
    store.dispatch(actions.set({ selected: { id: 1 } }))
    await expect.poll(values).toEqual(['"a"'])
  })

  it('shows a history with its branches', async () => {
    const { store, labels, values } = await read(recorded().history)
    await expect.poll(labels).toEqual(['Start', 'a', 'é', 'put'])
    store.dispatch(actions.set({ selected: { id: 2 }, tab: 'state' }))
    await expect.poll(values).toContain('"aé"')
  })

  it('says when a file has only actions', async () => {
    const { store, labels } = await read(onlyActions)
    await expect.poll(labels).toEqual(['Start', 'type', 'type'])
    expect(store.getState().summary.trace.file.lacksStates).toBe(true)
  })

  it('says what is wrong with a bad file, and closes it', async () => {
    const { store } = await read('{"a": 1}')
    expect(store.getState()).toMatchObject({
      stores: [],
      notice: { text: expect.stringMatching('neither a trace') },
    })
  })

  const real = ['bugs', 'todos'].map((name) =>
    join(process.env.RETRACE_DATA ?? '', `devtools-export-${name}.json`),
  )
  it.runIf(real.every(existsSync)).each(real)('shows the actions of %s', async (path) => {
    const { labels } = await read(readFileSync(path))
    await expect.poll(() => labels()?.length).toBeGreaterThan(3)
  })
})
