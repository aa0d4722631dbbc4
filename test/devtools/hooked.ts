// A pretend window with the extension's hook in it.
import { legacy_createStore } from 'redux'
import { vi } from 'vitest'
import { install } from '../../extension/hook/install'
import { serveSlots } from '../../extension/page/serve'
import { openPanel, pretendWindow } from './page'

export function hooked() {
  const window = pretendWindow()
  vi.stubGlobal('document', { title: 'The page' })
  const idle: ((deadline) => void)[] = []
  vi.stubGlobal('requestIdleCallback', (callback) => idle.push(callback))
  install()
  const extension = window['__REDUX_DEVTOOLS_EXTENSION__']
  const compose = window['__REDUX_DEVTOOLS_EXTENSION_COMPOSE__']
  let links = 0
  return {
    window,
    extension,
    compose,
    create: (reducer, config = {}, ...enhancers) =>
      legacy_createStore(reducer, compose(config)(...enhancers)),
    /** The page script arrives, or takes up the stores that were made since. */
    async arrive() {
      serveSlots()
      await Promise.resolve()
    },
    /** The browser has time for so many pieces of work. */
    rest(pieces: number) {
      for (const callback of idle.splice(0)) callback({ timeRemaining: () => pieces-- })
    },
    /** The names in the picker of a new panel. */
    names() {
      const link = `names ${++links}`
      window.deliver({ retrace: 'page', link, text: '{"type":"hello"}' })
      const names = window.posted
        .filter((posted) => posted.link === link)
        .map(({ text }) => JSON.parse(text).name)
      window.deliver({ retrace: 'close', link })
      return names
    },
    /** A panel on the first store, with short ways to its trace. */
    open() {
      const panel = openPanel(window, `panel ${++links}`)
      return {
        ...panel,
        types: () => panel.labels({ view: 'trace', hidden: ['retrace/statusChanged'] }).slice(1),
        shown: (tab, id?) => panel.lines({ view: 'trace', tab, row: id === undefined ? id : { id } }),
        jump: (id) => panel.call('show', { to: { id } }),
        resume: () => panel.call('resume'),
      }
    },
  }
}

export const letters = (state = { text: '' }, { type, payload }) => {
  if (type === 'fail') throw new Error('No such letter')
  return type === 'type'
    ? { ...state, text: state.text + payload }
    : type === 'set'
      ? { ...state, ...payload }
      : state
}
export const typed = (store, text: string) =>
  [...text].forEach((payload) => store.dispatch({ type: 'type', payload }))
