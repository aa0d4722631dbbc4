import { proxy } from 'valtio/vanilla'
import { devtools as valtioDevtools } from 'valtio/vanilla/utils'
import { describe, expect, it, vi } from 'vitest'
import { devtools, redux } from 'zustand/middleware'
import { createStore } from 'zustand/vanilla'
import { hooked, letters } from './hooked'

const PEN = { name: 'pen' }
const { parse } = JSON
const board = (options = {}) =>
  createStore(
    devtools(
      (set) => ({
        count: 0,
        title: '',
        tool: PEN,
        tags: new Set(),
        tag: (tag) =>
          set(({ tags, count }) => ({ tags: new Set(tags).add(tag), count: count + 1 }), false, 'tag'),
      }),
      { name: 'Board', enabled: true, ...options },
    ),
  )

describe('zustand', () => {
  it('gets rows from the first, and jumps that keep its sets, functions and identities', async () => {
    const page = hooked()
    const store = board()
    store.getState().tag('a')
    await page.arrive()
    store.setState({ since: new Date(5), big: 1n }, false, { type: 'more' })
    store.getState().tag('b')
    const present = store.getState()
    const panel = page.open()
    expect([page.names(), panel.types()]).toEqual([['Board'], ['tag', 'more', 'tag']])
    expect(panel.summary().off).toEqual(['skip', 'test'])
    panel.jump(1)
    expect(store.getState()).toEqual({
      ...present,
      count: 1,
      tags: new Set('a'),
      since: undefined,
      big: undefined,
    })
    panel.resume()
    for (const key in present) expect(store.getState()[key]).toBe(present[key])
    expect([panel.types().length, JSON.parse]).toEqual([3, parse])
  })

  it('loses nothing of the present when it is changed in the past, or has changed unseen', async () => {
    const page = hooked()
    let unseen
    const store = createStore((set, get, api) => {
      unseen = set
      return devtools(() => ({ count: 0, title: '', loaded: false }), { enabled: true })(set, get, api)
    })
    await page.arrive()
    const panel = page.open()
    store.setState({ count: 5 }, false, 'count')
    unseen({ loaded: true })
    panel.jump(0)
    store.setState({ title: 'New' }, false, 'rename')
    expect([store.getState(), panel.summary().trace.held]).toEqual([
      { count: 0, title: 'New', loaded: false },
      1,
    ])
    panel.close()
    expect(store.getState()).toEqual({ count: 5, title: 'New', loaded: true })
    expect(page.open().types()).toEqual(['count', '@@retrace/gap', 'rename'])
  })

  it('shares a connection among stores, one of which may come during a visit', async () => {
    const page = hooked()
    const first = board({ name: 'Shared', store: 'first' })
    await page.arrive()
    const panel = page.open()
    first.getState().tag('a')
    panel.jump(0)
    expect(first.getState().count).toBe(0)
    const second = board({ name: 'Shared', store: 'second' })
    second.getState().tag('b')
    expect([page.names(), panel.types()]).toEqual([['Shared'], ['second/tag']])
    panel.jump(0)
    expect([first.getState().count, second.getState().count]).toEqual([1, 0])
  })

  it('takes the panel’s actions, and honours a sanitizer', async () => {
    const page = hooked()
    const stateSanitizer = ({ text }) => ({ length: text.length })
    const store = createStore(devtools(redux(letters, { text: '' }), { enabled: true, stateSanitizer }))
    await page.arrive()
    const panel = page.open()
    panel.call('dispatch', { json: '{"type":"type","payload":"ab"}' })
    expect([store.getState().text, panel.shown('diff')]).toEqual(['ab', ['length: 0 → 2']])
  })
})

describe('other clients of connect()', () => {
  it('valtio can still write after a jump', async () => {
    const page = hooked()
    const state = proxy({ doc: { n: 0 } })
    valtioDevtools(state, { enabled: true })
    await page.arrive()
    const panel = page.open()
    for (const step of [() => state.doc.n++, () => panel.jump(0), panel.resume, () => state.doc.n++]) {
      step()
      await Promise.resolve()
    }
    expect([state.doc.n, panel.types().length, panel.shown('diff')]).toEqual([2, 2, ['doc', '  n: 1 → 2']])
  })

  it('one with a log of its own, as NgRx, gets rows and is told nothing', async () => {
    const page = hooked()
    const { init, send, subscribe, unsubscribe, error } = page.extension.connect()
    const listener = vi.fn()
    init()
    subscribe(listener)
    send({ type: 'PERFORM_ACTION', action: { type: 'first' }, timestamp: 1 }, { n: 1 })
    await page.arrive()
    page.extension.send(null, { computedStates: [] }, {})
    for (const action of ['text', {}, { type: 'own', action: null }]) send(action, { n: 2 })
    error('Oh')
    const panel = page.open()
    expect(panel.types()).toEqual(['first', 'text', 'update', 'own', '@@error'])
    expect(() => panel.jump(1)).toThrow('turned off')
    unsubscribe()
    for (const name of ['listen', 'disconnect', 'open', 'notifyErrors']) page.extension[name]()
    expect([listener.mock.calls, page.names().length]).toEqual([[], 1])
  })

  it('can replace its log, send without a connection, and never listen', async () => {
    const page = hooked()
    const connection = page.extension.connect({ name: 'Logger' })
    connection.init(0)
    connection.send('dropped', 1)
    connection.send(null, {
      actionsById: { 0: { action: { type: '@@INIT' } }, 4: { action: { type: 'kept' } } },
      stagedActionIds: [0, 4],
      computedStates: [{ state: 5 }, { state: 6 }],
    })
    page.extension.send('alone', 1, { name: 'Sender' })
    await page.arrive()
    const panel = page.open()
    expect([page.names(), panel.types()]).toEqual([['Logger', 'Sender'], ['kept']])
    expect(() => panel.jump(0)).toThrow('takes none back')
    expect(panel.summary().trace.held).toBeUndefined()
  })
})
