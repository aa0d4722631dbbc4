import fc from 'fast-check'
import { applyMiddleware, legacy_createStore } from 'redux'
import { createHistoryMiddleware, goTo, markSaved, markUnsaved, redo, revert, undo } from 'redux-retrace'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { replay, startTrace } from 'redux-retrace/trace'
import { describe, expect, it } from 'vitest'
import {
  codecs,
  editor,
  editorReducer,
  ignored,
  Money,
  reopened,
  richValues,
  set,
  setting,
  storeOf,
  undoAll,
} from './app'

describe('a history file', () => {
  it('brings back the tracked state, the tree, the position and the saved mark', () => {
    const first = editor()
    first.type('ab')
    first.dispatch(markSaved())
    first.dispatch(undo())
    first.type('cd')
    first.dispatch(undo())
    first.type('x', 'ui')
    const second = editor()
    second.type('old')
    second.type('y', 'ui')
    reopened(first, second)
    expect(second.getState()).toEqual({ text: 'ac', title: '', ui: 'y' })
    expect(second.history.status()).toEqual(first.history.status())
    expect(second.history.tree()).toEqual(first.history.tree())
    expect(exportHistory(second)).toBe(exportHistory(first))
    second.dispatch(redo())
    expect(second.text()).toBe('acd')
    second.dispatch(revert())
    expect(second.text()).toBe('ab')
    second.type('e')
    expect(second.history.steps().at(-1).id).toBe(5)
  })

  it('gives five real undos of 12 steps under a limit of 5', () => {
    const first = editor()
    first.type('abcdefghijkl')
    const second = reopened(first, editor({ limit: 5 }))
    expect(undoAll(second)).toEqual(['abcdefghijk', 'abcdefghij', 'abcdefghi', 'abcdefgh', 'abcdefg'])
    expect(second.history.status().dirty).toBe(true)
  })

  it('is imported in one change of state, with one signal', () => {
    const first = editor({ stacks: { titles: { track: ['title'] } } })
    first.type('ab')
    first.type('t', 'title')
    const types = []
    const second = storeOf((state, action) => (types.push(action.type), editorReducer(state, action)), {
      track: ['text'],
      stacks: { titles: { track: ['title'] } },
    })
    reopened(first, second)
    expect(types.slice(1)).toEqual(['retrace/import', 'retrace/statusChanged', 'retrace/statusChanged'])
    second.dispatch(undo({ stack: 'titles' }))
    expect(second.getState()).toMatchObject({ text: 'ab', title: '' })
  })

  it('undoes rightly with rich values, also past an unrecorded change', () => {
    const first = storeOf(setting({ rich: richValues(), dates: [new Date(1)], total: new Money(1) }))
    first.dispatch(set({ dates: [...first.getState().dates, new Date(2)], total: new Money(2) }))
    first.dispatch(set({ rich: null, total: new Money(3) }))
    const second = reopened(first, storeOf(setting({})), { codecs })
    const conflicts = []
    second.history.on('conflict', ({ paths }) => conflicts.push(paths))
    second.dispatch(ignored(set({ dates: [new Date(0), ...second.getState().dates] })))
    expect(undoAll(second, () => second.getState().total.cents)).toEqual([2, 1])
    expect(second.getState().dates).toEqual([new Date(0), new Date(1)])
    expect(second.getState().rich).toStrictEqual(richValues())
    expect(conflicts).toEqual([])
  })

  it('names the path of a value that it cannot hold, but lets an action have one', () => {
    const store = storeOf(setting({ cart: { items: [1] } }))
    store.dispatch({ ...set({ n: 1 }), meta: { done() {} } })
    expect(reopened(store, storeOf(setting({}))).getState().n).toBe(1)
    store.dispatch(set({ cart: { items: [1, { price: new Money(1) }] } }))
    expect(() => exportHistory(store)).toThrow(
      /cart.items.1.price in the state of the stack "main": .* Money.*codecs/,
    )
    store.dispatch(undo())
    expect(() => exportHistory(store)).toThrow('cart.items.1.price in step 2 ')
    store.dispatch(set({ mark: Symbol('mine') }))
    expect(() => exportHistory(store, { codecs })).toThrow('cannot write mark ')
  })

  it('stays small when each action carries the whole text', () => {
    const first = storeOf(setting({ text: 'x'.repeat(10_000) }))
    for (let count = 0; count < 100; count++) first.dispatch(set({ text: first.getState().text + count }))
    expect(exportHistory(first).length).toBeLessThan(50_000)
    expect(reopened(first, storeOf(setting({}))).history.steps()).toEqual(first.history.steps())
  })

  it('never writes what it could not read', () => {
    const deep = (levels) => Array.from({ length: levels }).reduce((inner) => new Map([['in', inner]]), 0)
    expect(reopened(storeOf(setting(deep(500))), storeOf(setting({}))).getState()).toBeInstanceOf(Map)
    expect(() => exportHistory(storeOf(setting(deep(501))))).toThrow('nested more than 500 levels')
    const selfish = { Money: { ...codecs.Money, encode: (money) => ({ money }) } }
    expect(() => exportHistory(storeOf(setting(new Money(1))), { codecs: selfish })).toThrow(
      'contains the value itself',
    )
  })

  it('leaves out the steps beyond a command, on both sides', () => {
    const first = editor()
    const command = { redo() {}, undo() {} }
    first.type('a')
    first.history.run(command)
    first.type('bc')
    first.history.run(command)
    first.type('d')
    first.dispatch(goTo({ position: 3 }))
    const second = reopened(first, editor())
    expect(second.history.status()).toMatchObject({ position: 1, length: 2, dirty: true })
    expect(undoAll(second)).toEqual(['a'])
  })

  it('leaves out a pending transaction, and is not imported during one', async () => {
    const store = editor()
    store.type('a')
    const pending = store.history.transaction('t', async () => store.type('b'))
    const file = exportHistory(store)
    expect(() => importHistory(store, file)).toThrow('transaction')
    await pending
    expect(store.text()).toBe('ab')
    importHistory(store, file)
    expect(store.text()).toBe('a')
  })

  it('puts followed paths back, unless they are no longer followed', () => {
    const first = editor({ follow: ['ui'] })
    first.type('u', 'ui')
    first.type('a')
    for (const [follow, ui] of [
      [['ui'], 'u'],
      [['title'], ''],
    ]) {
      const second = reopened(first, editor({ follow }))
      second.type('t', 'title')
      second.dispatch(undo())
      expect(second.getState()).toEqual({ text: '', title: 't', ui })
    }
  })

  it('changes nothing if the reducer is not wrapped, or throws', () => {
    const first = editor()
    first.type('ab')
    const bare = legacy_createStore(editorReducer, applyMiddleware(createHistoryMiddleware()))
    const touchy = storeOf((state, action) => (state?.text === 'ab' ? null.x : editorReducer(state, action)))
    for (const [store, error] of [
      [bare, 'withHistory'],
      [touchy, 'null'],
    ]) {
      store.dispatch({ type: 'text', payload: 'z' })
      const before = exportHistory(store)
      expect(() => reopened(first, store)).toThrow(error)
      expect(exportHistory(store)).toBe(before)
    }
  })

  it('behaves after an import as the store that it came from', () => {
    const lists = (state = { list: [], byId: {}, text: '.'.repeat(70) }, { type, n }) => {
      const { list, byId, text } = state
      const at = n % (list.length + 1)
      if (type === 'add') return { ...state, list: list.toSpliced(at, 0, { id: n, at: new Date(n) }) }
      if (type === 'cut') return { ...state, list: list.toSpliced(at, 1) }
      if (type === 'turn')
        return { ...state, list: list.toReversed(), byId: Object.fromEntries(Object.entries(byId).reverse()) }
      if (type === 'put')
        return { ...state, byId: { ...byId, [n % 2 ? n % 5 : `k${n % 5}`]: new Map([[n, new Set([n])]]) } }
      if (type === 'drop')
        return { ...state, byId: Object.fromEntries(Object.entries(byId).toSpliced(n % 3, 1)) }
      return type === 'write' ? { ...state, text: text.slice(0, n) + n + text.slice(n + 1) } : state
    }
    const edit = fc.record(
      { type: fc.constantFrom('add', 'add', 'cut', 'turn', 'put', 'put', 'drop', 'write'), n: fc.nat(40) },
      { noNullPrototype: true },
    )
    const move = fc.oneof(
      fc.constantFrom(undo(), undo({ steps: 3 }), redo(), revert(), markSaved(), markUnsaved()),
      fc.nat(),
    )
    const script = fc.array(fc.oneof(edit, edit, edit.map(ignored), move), { maxLength: 30, size: 'max' })
    const play = (store, actions) => {
      for (const action of actions) {
        const tree = store.history.tree()
        store.dispatch(
          typeof action === 'number' ? goTo({ id: tree[action % tree.length]?.id ?? 0 }) : action,
        )
      }
    }
    const property = fc.property(script, script, fc.constantFrom(4, 100), (earlier, later, limit) => {
      const options = {
        limit,
        now: () => 0,
        merge: { by: ({ type }) => (type === 'write' ? type : undefined) },
      }
      const first = storeOf(lists, options)
      play(first, [...earlier, { type: 'retrace/endStep' }])
      const second = reopened(first, storeOf(lists, options))
      for (const store of [first, second]) play(store, later)
      expect(exportHistory(second)).toBe(exportHistory(first))
    })
    fc.assert(property, { seed: 4, numRuns: 200 })
  })
})

it('can be imported and replayed after any mix of checkpoints, transactions, commands and stacks', () => {
  const reducer = (state = { docs: { a: [], b: [] }, cache: {}, at: 0 }, { type, key, n }) => {
    if (type === 'cache') return { ...state, cache: { ...state.cache, [n % 3]: n } }
    if (type === 'close')
      return {
        ...state,
        docs: Object.fromEntries(Object.entries(state.docs).filter(([name]) => name !== key)),
      }
    const list = state.docs[key] ?? []
    if (type !== 'edit') return state
    return { ...state, at: n, docs: { ...state.docs, [key]: n % 3 ? [{ id: n }, ...list] : list.slice(1) } }
  }
  const operation = fc.record({ kind: fc.nat(15), key: fc.constantFrom('a', 'b', 'c'), n: fc.nat(99) })
  const property = fc.property(fc.array(operation, { maxLength: 40, size: 'max' }), (operations) => {
    const options = { limit: 6, exclude: ['cache'], follow: ['at'] }
    const store = storeOf(reducer, options)
    const { dispatch, history } = store
    const tracing = startTrace(store)
    const open = []
    for (const { kind, key, n } of operations) {
      const edit = { type: 'edit', key, n }
      const stack = n % 2 ? history.stackNames().at(-1) : 'main'
      const choices = [
        () => dispatch(ignored(edit)),
        () => dispatch({ type: n % 2 ? 'cache' : 'close', key, n }),
        () => dispatch(undo({ stack, steps: 1 + (n % 3) })),
        () => dispatch(undo()),
        () => dispatch(redo({ stack })),
        () => open.push(history.checkpoint()),
        () => open.pop()?.[['commit', 'squash', 'cancel'][n % 3]](),
        () =>
          history.transaction('t', () => [edit, ignored({ ...edit, n: n + 100 }), edit].forEach(dispatch)),
        () =>
          history.stackNames().includes('b')
            ? history.removeStack('b')
            : history.addStack('b', { track: ['docs.b'] }),
        () => (n < 30 ? history.run({ redo() {}, undo() {} }) : dispatch(markSaved())),
      ]
      ;(choices[kind] ?? (() => dispatch(edit)))()
    }
    expect(replay(tracing.export(), reducer)).toEqual({ ok: true, state: store.getState() })
    expect(reopened(store, storeOf(reducer, options)).getState().docs).toEqual(store.getState().docs)
    const stacks = history.stackNames().includes('b') ? { b: { track: ['docs.b'] } } : {}
    const other = reopened(store, storeOf(reducer, { ...options, stacks }))
    expect(other.getState().docs).toEqual(store.getState().docs)
    for (let left = other.history.status().position; left > 0; left--) {
      for (const one of [store, other]) one.dispatch(undo())
      expect(other.getState().docs).toEqual(store.getState().docs)
    }
  })
  fc.assert(property, { seed: 4, numRuns: 200 })
})
