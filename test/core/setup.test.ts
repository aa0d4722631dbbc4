import { applyMiddleware, combineReducers, legacy_createStore as createStore } from 'redux'
import { createHistoryMiddleware, getHistory, goTo, undo, withHistory } from 'redux-retrace'
import { thunk } from 'redux-thunk'
import { describe, expect, it, vi } from 'vitest'
import { editor } from './helpers'

const n = (state = 0, action) => (action.type === 'add' ? state + 1 : state)
const add = { type: 'add' }
const storeOf = (reducer, middleware = createHistoryMiddleware()) =>
  createStore(reducer, applyMiddleware(middleware))

it('shares nothing between two stores built from one reducer and one middleware', () => {
  const [reducer, middleware] = [withHistory({ n }), createHistoryMiddleware()]
  const [first, second] = [storeOf(reducer, middleware), storeOf(reducer, middleware)]
  first.subscribe(() => second.getState().n === 0 && second.dispatch(add))
  first.dispatch(add)
  first.dispatch(add)
  getHistory(first).configure({ limit: 0 })
  second.dispatch(undo({ steps: 5 }))
  expect([first.getState(), second.getState()]).toEqual([{ n: 2 }, { n: 0 }])
})

it('takes options that are inherited', () => {
  const options = Object.create({ label: () => 'Add one', merge: {} })
  const store = storeOf(withHistory({ n }), createHistoryMiddleware(options))
  store.dispatch(add)
  store.dispatch(add)
  expect(
    getHistory(store)
      .steps()
      .map((step) => step.label),
  ).toEqual(['Add one'])
})

it.each([['first'], ['last']])('records thunks rightly when it goes %s', (place) => {
  const middlewares = [thunk, createHistoryMiddleware()]
  const store = createStore(
    withHistory(n),
    applyMiddleware(...(place === 'last' ? middlewares : middlewares.reverse())),
  )
  expect(store.dispatch((dispatch) => [dispatch(add), dispatch(add)])).toEqual([add, add])
  expect(
    getHistory(store)
      .steps()
      .map((step) => step.label),
  ).toEqual(['add', 'add'])
})

it("shows a move to the app's reducer, whose response is unrecorded", () => {
  const undos = (state = 0, action) => (undo.match(action) ? state + 1 : state)
  const store = storeOf(withHistory({ n, undos }))
  store.dispatch(add)
  store.dispatch(add)
  store.dispatch(undo())
  store.dispatch(undo())
  expect([store.getState(), getHistory(store).status().length]).toEqual([{ n: 0, undos: 2 }, 2])
})

it('gives the reducer all that it needs in the action, even through JSON', () => {
  const seen = []
  const spy = () => (next) => (action) => (seen.push(JSON.stringify(action)), next(action))
  const store = createStore(withHistory({ n }), applyMiddleware(createHistoryMiddleware(), spy))
  for (const action of [add, add, add, undo({ steps: 2 })]) store.dispatch(action)
  expect(seen.map((text) => JSON.parse(text)).reduce(withHistory({ n }), undefined)).toEqual({ n: 1 })
})

describe('a mistake throws, shows the fix and changes nothing:', () => {
  it.each([
    ['no wrapper', () => storeOf(combineReducers({ n }))],
    ['a wrapper round a slice', () => storeOf(combineReducers({ n: withHistory(n) }))],
    [
      'a replaceReducer that forgot the wrapper',
      () => {
        const store = storeOf(withHistory({ n }))
        store.dispatch({ type: 'other' })
        store.replaceReducer(combineReducers({ n }))
        return store
      },
    ],
  ])('%s', (_, create) => {
    const store = create()
    const history = getHistory(store)
    let outside = 1
    store.dispatch(add)
    history.register({ redo: () => outside++, undo: () => outside-- })
    expect(() => store.dispatch(undo({ steps: 2 }))).toThrow('withHistory(rootReducer)')
    expect([store.getState(), history.status().position, outside]).toEqual([{ n: 1 }, 2, 1])
    store.replaceReducer(withHistory({ n }))
    store.dispatch(undo({ steps: 2 }))
    expect([store.getState(), outside]).toEqual([{ n: 0 }, 0])
  })

  it('in production, by a short name', () => {
    vi.stubEnv('NODE_ENV', 'production')
    expect(() => editor().dispatch(undo({ stack: 'tab' }))).toThrow(/^redux-retrace: no such stack: "tab"$/)
    expect(() => editor({ limt: 3 })).toThrow(/^redux-retrace: no such option: "limt"$/)
    expect(() => editor({ merge: { idle: -1 } })).toThrow(/^redux-retrace: wrong option: "merge.idle"$/)
    expect(() => editor().history.subscribe()).toThrow(/^redux-retrace: needs a function: "subscribe"$/)
    vi.unstubAllEnvs()
  })

  it('a reducer that throws at a move', () => {
    const store = storeOf(
      withHistory((state, action) => (undo.match(action) ? JSON.parse('') : n(state, action))),
    )
    store.dispatch(add)
    expect(() => store.dispatch(undo())).toThrow(SyntaxError)
    expect([store.getState(), getHistory(store).status().position]).toEqual([1, 1])
  })

  it('no middleware, or one that was not called', () => {
    expect(() => getHistory(createStore(withHistory(n)))).toThrow('concat(createHistoryMiddleware())')
    expect(() => storeOf(n, createHistoryMiddleware)).toThrow('must be called')
  })

  it.each([
    [{ limt: 3 }, 'no option "limt". Use one of: track'],
    [{ limit: -1 }, '"limit" of createHistoryMiddleware must be a whole number from 0 up, but is -1'],
    [{ track: 'doc' }, '"track" of createHistoryMiddleware must be an array of paths'],
    [{ exclude: ['a..b'] }, '"exclude"'],
    [{ ignore: [7] }, '"ignore"'],
    [{ merge: { idel: 1 } }, 'no option "merge.idel"'],
    [{ merge: { idle: NaN } }, '"merge.idle"'],
    [{ stacks: { a: { track: ['a'], lable: 1 } } }, 'the stack "a" has no option "lable"'],
    [{ stacks: { main: {} } }, 'go at the top level'],
    [{ track: ['a.b'], stacks: { b: { track: [['a', 'b']] } } }, '"main" and "b" both track "a.b"'],
  ])('the options %j', (options, message) => {
    expect(() => createHistoryMiddleware(options)).toThrow(message)
  })

  it.each([
    [undo({ stack: 'tab' }), 'there is no stack "tab" (there are: main). Add it with'],
    [undo({ steps: -1 }), 'whole number'],
    [undo({ steps: 1.5 }), 'whole number'],
    [undo({ step: 1 }), 'no option "step"'],
    [undo(2), 'takes an object of options'],
    [goTo({ id: 9 }), 'no step with the id 9'],
    [goTo({ position: 3 }), 'Use one from 0 to 2'],
    [goTo({}), 'exactly one of'],
  ])('the action %j', (action, message) => {
    const { type, text, dispatch, history } = editor()
    type('ab')
    const status = history.status()
    expect(() => dispatch(action)).toThrow(message)
    expect(text()).toBe('ab')
    expect(history.status()).toBe(status)
  })

  it('a wrong call of the handle', () => {
    const { history } = editor()
    expect(() => history.addStack('main', { track: ['text'] })).toThrow('already a stack "main"')
    expect(() => history.addStack('all')).toThrow('both track the whole state')
    expect(() => history.removeStack('main')).toThrow('cannot be removed')
    expect(() => history.configure({ track: [] })).toThrow('no option "track"')
    expect(() => history.on('moved', () => {})).toThrow('no event "moved"')
    expect(() => history.run({ redo() {} })).toThrow("a command's `undo` must be a function")
    expect(() => history.transaction(() => {})).toThrow('needs a label')
    expect(history.stackNames()).toEqual(['main'])
  })
})
