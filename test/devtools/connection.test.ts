import { connectDevtools } from 'redux-retrace/devtools'
import { describe, expect, it, vi } from 'vitest'
import { Client } from '../../extension/panel/client'
import { MAX_MESSAGE, VERSION } from '../../middleware/devtools/protocol'
import { app, openPanel, pretendWindow, setUp, trace } from './page'

const hello = { retrace: 'page', link: 'a', text: '{"type":"hello"}' }

describe('the page’s end', () => {
  it('serialises and posts nothing while no panel is open', () => {
    const window = pretendWindow()
    const { store, dispatch, type } = app()
    connectDevtools(store)
    const read = vi.fn()
    dispatch({ type: 'type', payload: 'a', meta: { toJSON: read } })
    expect([window.posted, read.mock.calls]).toEqual([[], []])
    const panel = openPanel(window)
    panel.list()
    panel.close()
    window.posted.length = 0
    type('b')
    expect(window.posted).toEqual([])
  })

  it('says once that something changed, until it is asked again', () => {
    const { panel, type } = setUp()
    const notices = () => panel.heard().filter(({ type }) => type === 'changed').length
    panel.list()
    type('abc')
    expect(notices()).toBe(1)
    panel.list()
    type('d')
    expect(notices()).toBe(2)
  })

  it('sends as much for an action in a big state as in a small one', () => {
    const sent = (size: number) => {
      const { panel, put, window } = setUp({ now: () => 0 })
      const items = Array.from({ length: size }, (_, id) => ({ id, n: 0 }))
      put(items)
      put(items.with(5, { id: 5, n: 1 }))
      window.posted.length = 0
      panel.list()
      panel.tree()
      return window.posted.map(({ text }) => text.replace(/"store":"\w+"/, '')).join('').length
    }
    expect(sent(100_000)).toBe(sent(10))
  })

  it('hears only well-formed messages from its own window', () => {
    const window = pretendWindow()
    connectDevtools(app().store)
    window.deliver(hello, {})
    const texts = ['', '{', 'null', '{"type":"call"}', 7, `${hello.text}${' '.repeat(MAX_MESSAGE)}`]
    for (const data of [
      null,
      'hello',
      {},
      { ...hello, link: 1 },
      ...texts.map((text) => ({ ...hello, text })),
    ])
      window.deliver(data)
    expect(window.posted).toEqual([])
    const panel = openPanel(window)
    expect(() => panel.list({ count: 1e6 })).toThrow('malformed')
    expect(() => panel.call('move', { stack: 'main', to: { position: -1 } })).toThrow('malformed')
    expect(panel.labels()).toEqual(['Start'])
  })

  it('keeps its own failures from dispatch', () => {
    const { panel, window, type, text } = setUp()
    const logged = vi.spyOn(console, 'error')
    panel.list()
    window.postMessage = () => {
      throw new Error('closed')
    }
    type('a')
    expect([text(), logged.mock.calls]).toEqual(['a', []])
  })

  it('bounds a label, a type and a key of any length', () => {
    const { panel, type, put, dispatch } = setUp({ label: () => 'L'.repeat(1e6) })
    type('a')
    dispatch({ type: 'T'.repeat(1e6) })
    put({ ['K'.repeat(1e6)]: 1 })
    expect(JSON.stringify([panel.list(), panel.list(trace), panel.tree()]).length).toBeLessThan(10_000)
  })

  it('says goodbye when it disconnects, and commits the panel’s checkpoint', () => {
    const { panel, disconnect, window, store } = setUp()
    panel.call('checkpoint', { stack: 'main', verb: 'open' })
    disconnect()
    disconnect()
    expect(panel.heard().at(-1).type).toBe('gone')
    window.posted.length = 0
    window.deliver(hello)
    expect(window.posted).toEqual([])
    connectDevtools(store)
    expect(openPanel(window).summary().record.checkpoints).toEqual([])
  })

  it('names a wrong option, and does nothing on a server', () => {
    const { store } = app()
    expect(() => connectDevtools(store, { redacted: [] })).toThrow('redacted')
    expect(() => connectDevtools({ dispatch() {} })).toThrow('createHistoryMiddleware')
    expect(connectDevtools(store)()).toBeUndefined()
  })
})

describe('the panel’s end', () => {
  function linked() {
    const stores = vi.fn()
    const client = new Client({ stores, changed() {} })
    const sent = []
    let link
    client.attach((listener) => ((link = listener((text) => sent.push(JSON.parse(text)))), () => {}))
    const say = (message) => link.receive(JSON.stringify({ store: 's', ...message }))
    const announce = (store = 's', name = 'App') =>
      say({ type: 'store', store, version: VERSION, name, origin: '' })
    return { client, sent, link, say, announce, found: () => stores.mock.lastCall[0] }
  }

  it('takes only so many stores, with names of only such a length', () => {
    const { client, link, announce, found } = linked()
    for (const text of [undefined, '{', '{"type":"store"}']) link.receive(text)
    announce('long', 'x'.repeat(501))
    expect(found()).toEqual([])
    for (let n = 0; n < 500; n++) announce(`s${n}`)
    expect(found()).toHaveLength(50)
    client.close()
  })

  it('refuses a reply that does not fit, and gives up a call whose link closes', async () => {
    const { client, link, sent, say, announce, found } = linked()
    announce()
    const { key } = found()[0]
    const exported = client.call(key, 'export', { what: 'trace' })
    say({ type: 'reply', id: sent.at(-1).id, output: { parts: 1e9 } })
    await expect(exported).rejects.toThrow('cannot read')
    const resumed = client.call(key, 'resume', {})
    link.close()
    await expect(resumed).rejects.toThrow()
    client.close()
  })
})
