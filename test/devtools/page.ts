// A store in a pretend window, and a panel that speaks the protocol to it, synchronously.
import { applyMiddleware, createStore } from 'redux'
import { createHistoryMiddleware, getHistory, withHistory } from 'redux-retrace'
import { connectDevtools } from 'redux-retrace/devtools'
import * as v from 'valibot'
import { onTestFinished, vi } from 'vitest'
import { CALLS, readToPanel, type ToPanel } from '../../middleware/devtools/protocol'
import { reducer as standard } from './reducer'

export function pretendWindow() {
  const window = Object.assign(new EventTarget(), {
    /** All that the page has posted. */
    posted: [] as { link: string; text: string }[],
    postMessage: (data) => void window.posted.push(data),
    deliver: (data, source: unknown = window) =>
      window.dispatchEvent(Object.assign(new Event('message'), { data, source })),
  })
  vi.stubGlobal('window', window)
  onTestFinished(() => void vi.unstubAllGlobals())
  return window
}

export function openPanel(window: ReturnType<typeof pretendWindow>, link = 'a') {
  const heard = () =>
    window.posted.filter((posted) => posted.link === link).map(({ text }) => readToPanel(text)!)
  const send = (message) => window.deliver({ retrace: 'page', link, text: JSON.stringify(message) })
  send({ type: 'hello' })
  const { store } = heard()[0] as Extract<ToPanel, { type: 'store' }>
  let id = 0

  function call(name, input = {}) {
    const from = window.posted.length
    send({ type: 'call', store, id: ++id, name, input })
    const answers = window.posted.slice(from).map(({ text }) => readToPanel(text)!)
    const answer = answers.find((message) => 'id' in message && message.id === id)
    if (answer.type === 'failure') throw new Error(answer.message)
    return v.parse(CALLS[name].output, answer.output)
  }
  const source = { view: 'record', stack: 'main' }
  const listing = { ...source, filter: '', opened: [] }
  const subject = { ...source, tab: 'diff', toggled: [], pins: [] }
  const list = (input = {}) => call('rows', { ...listing, from: 0, count: 300, ...input })
  const tree = (input = {}) => call('tree', { ...subject, ...input })
  const fetch = ({ parts }) =>
    Array.from({ length: parts }, (_, part) => call('read', { part }).text).join('')

  return {
    heard,
    send,
    call,
    list,
    tree,
    find: (input = {}) => call('find', { ...listing, ...input }).index,
    stop: (position, input = {}) => call('stop', { ...listing, ...input, position }).id,
    locate: (path, input = {}) => call('locate', { ...subject, ...input, path }).nodes,
    summary: (input = {}) => list(input).summary,
    labels: (input = {}) => list(input).rows.map(({ label }) => label),
    /** The tree much as it reads on screen. */
    lines: (input = {}) => tree(input).nodes.map(lineOf),
    copy: (node, input = {}) => fetch(call('copy', { ...subject, ...input, node })),
    export: (what) => fetch(call('export', { what })),
    import(file: string | Uint8Array, confirmed = false) {
      call('write', { part: 0, text: Buffer.from(file).toString('latin1') })
      return call('import', { name: 'file.json', confirmed })
    },
    close: () => window.deliver({ retrace: 'close', link }),
  }
}

function lineOf({ depth, name, change, before, value, splice }) {
  const shown = splice
    ? `${splice.lead}[-${splice.removed}][+${splice.inserted}]${splice.tail}`
    : [before?.text, value?.text].filter(Boolean).join(' → ')
  return `${'  '.repeat(depth)}${change && change !== 'changed' ? `${change} ` : ''}${name}${shown && `: ${shown}`}`
}

export function app({ reducer = standard, ...options } = {} as Record<string, unknown>) {
  const middleware = createHistoryMiddleware({
    track: ['text', 'doc'],
    label: (action) => (action.type === 'type' ? action.payload : undefined),
    ...options,
  })
  const store = createStore(withHistory(reducer), applyMiddleware(middleware))
  return {
    store,
    dispatch: store.dispatch,
    history: getHistory(store),
    type: (letters: string) => [...letters].forEach((payload) => store.dispatch({ type: 'type', payload })),
    put: (payload) => store.dispatch({ type: 'put', payload }),
    text: () => store.getState().text,
  }
}

/** An app with the panel open. `devtools` are the options of `connectDevtools`. */
export function setUp({ devtools = {}, ...options } = {} as Record<string, unknown>) {
  const window = pretendWindow()
  const made = app(options)
  const disconnect = connectDevtools(made.store, devtools)
  return { ...made, window, disconnect, panel: openPanel(window) }
}

export const trace = { view: 'trace' }
