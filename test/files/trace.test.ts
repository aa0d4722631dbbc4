import { redo, undo, withHistory } from 'redux-retrace'
import { parseTrace, replay, startTrace } from 'redux-retrace/trace'
import { describe, expect, it } from 'vitest'
import { getDriver } from '../../middleware/store'
import { Recorder } from '../../middleware/trace'
import {
  codecs,
  counting,
  editor,
  editorReducer,
  ignored,
  increment,
  Money,
  richValues,
  set,
  setting,
  storeOf,
  traceOf,
} from './app'

const typesIn = (file) => parseTrace(file).entries.map(({ action }) => action.type)

describe('a trace', () => {
  it('holds every action that reached the reducer, recorded or not, and the moves', () => {
    const store = editor()
    store.type('a')
    const tracing = startTrace(store)
    store.type('u', 'ui')
    store.dispatch({ type: 'nothing' })
    store.dispatch(ignored({ type: 'text', payload: '' }))
    store.dispatch(redo())
    store.dispatch(undo())
    tracing.stop()
    store.type('z')
    const file = tracing.export()
    expect(parseTrace(file).initialState).toEqual({ text: 'a', title: '', ui: '' })
    expect(typesIn(file)).toEqual(['ui', 'nothing', 'text', 'retrace/undo', 'retrace/statusChanged'])
    for (const reducer of [editorReducer, withHistory(editorReducer)])
      expect(replay(file, reducer)).toEqual({ ok: true, state: { text: '', title: '', ui: 'u' } })
  })

  it('has an entry a line, and the same bytes whenever it is recorded', () => {
    const record = (now) => traceOf(counting(), [increment, increment], {}, { now, track: [] })
    expect(record(() => 5)).toBe(record(Math.random))
    expect(record(Date.now)).toBe(`{
  "format": "retrace-trace",
  "version": 1,
  "fromInitial": true,
  "initialState": {"count":0},
  "entries": [
    {"action":{"type":"increment"},"changes":[{"op":"set","path":["count"],"from":0,"to":1}]},
    {"action":{"type":"increment"},"changes":[{"op":"set","path":["count"],"from":1,"to":2}]}
  ],
  "keyOrders": []
}
`)
  })

  it('grows with the changes and not with the state', () => {
    const growth = (size) => {
      const reducer = (state = { text: 'x'.repeat(size), list: Array(size).fill(0) }, { type }) =>
        type === 'increment' ? { text: `${state.text}y`, list: [1, ...state.list] } : state
      return traceOf(reducer, [increment, undo(), redo()]).length - traceOf(reducer, []).length
    }
    expect(growth(9000)).toBe(growth(1000))
  })

  it('does so too when each action carries the whole text', () => {
    const texts = Array.from({ length: 50 }, (_, n) => `${'x'.repeat(5000)}${n >> 1}${'y'.repeat(5000)}`)
    const actions = [...texts, 'z'.repeat(2000)].map((text) => set({ text }))
    const file = traceOf(setting({}), actions, {}, { track: [] })
    expect(file.length).toBeLessThan(50_000)
    expect(parseTrace(file).entries.map(({ action }) => action)).toEqual(actions)
    expect(replay(file, setting({})).ok).toBe(true)
    expect(() => parseTrace(file.replace('[[5000,1,', '[[50000,1,'))).toThrow(
      'at entries.2.action does not fit',
    )
  })

  it('folds what is over the limit, 10,000 by default, into the starting state', () => {
    const actions = (count) => Array(count).fill(increment)
    const short = traceOf(counting(), actions(7), { limit: 3 }, { track: [] })
    expect(parseTrace(short)).toMatchObject({ initialState: { count: 4 }, entries: { length: 3 } })
    expect(replay(short, counting())).toEqual({ ok: true, state: { count: 7 } })
    const long = parseTrace(traceOf(counting(), actions(10_002), {}, { track: [] }))
    expect([long.initialState, long.entries.length]).toEqual([{ count: 2 }, 10_000])
  })

  it('carries rich values as they were, in actions and in the state', () => {
    const file = traceOf(setting(richValues()), [set(richValues()), undo()])
    const { initialState, entries } = parseTrace(file)
    expect(initialState).toStrictEqual(richValues())
    expect(entries[0].action.payload).toStrictEqual(richValues())
    expect(initialState.cycle.list[0]).toBe(initialState.cycle)
    expect(replay(file, setting({})).ok).toBe(true)
  })

  it('stores a labelled placeholder for what it cannot hold, and still replays', () => {
    const reducer = (state = {}, { type }) =>
      type === 'buy'
        ? { total: (state.total ?? new Money(0)).plus(5), [Symbol('key')]: Symbol('value') }
        : state
    const action = {
      type: 'buy',
      done() {},
      get broken() {
        throw new Error('no')
      },
    }
    const file = traceOf(reducer, [action, action])
    expect(file).toContain('"done":{"$placeholder":"function"}')
    expect(file).toContain('{"$placeholder":"Money"}')
    expect(replay(file, reducer).state.total.cents).toBe(10)
  })

  it('compares values of a class by their codec', () => {
    const adding =
      (cents) =>
      (state = { total: new Money(1) }, { type }) =>
        type === 'buy' ? { total: state.total.plus(cents) } : state
    const file = traceOf(adding(5), [{ type: 'buy' }], { codecs })
    expect(replay(file, adding(5), { codecs }).state.total.cents).toBe(6)
    expect(replay(parseTrace(file, { codecs }), adding(6))).toMatchObject({ ok: false, path: ['total'] })
    expect(() => parseTrace(file)).toThrow('at initialState.total, it needs the codec "Money"')
  })

  it('refuses wrong options by name', () => {
    const store = editor()
    expect(() => startTrace(store, { redact: 'password' })).toThrow('"redact" of startTrace must be an array')
    expect(() => startTrace(store, { limt: 1 })).toThrow('no option "limt"')
    expect(() => replay('{}', editorReducer, { ignore: 'ui' })).toThrow('"ignore" of replay')
    expect(() => replay('{}', undefined)).toThrow('the reducer must be a function')
  })
})

describe('the recorder behind the panel', () => {
  it('gives the state at any entry, in any order, while old ones go', () => {
    const store = storeOf(counting(), { track: [] })
    const recorder = new Recorder(getDriver(store), { limit: 10 })
    for (let count = 1; count <= 40; count++) {
      store.dispatch(increment)
      const index = recorder.first - 1 + ((count * 7) % (recorder.end - recorder.first + 1))
      expect(recorder.stateAt(index)).toEqual({ count: index + 1 })
    }
    expect([recorder.first, recorder.end, recorder.at(29), recorder.at(30).index]).toEqual([
      30,
      40,
      undefined,
      30,
    ])
  })

  it('makes one unchecked entry of a pause', () => {
    const store = storeOf(counting(), { track: [] })
    const recorder = new Recorder(getDriver(store))
    recorder.paused = true
    store.dispatch(increment)
    store.dispatch(increment)
    recorder.paused = false
    recorder.callStacks = true
    store.dispatch(increment)
    expect(typesIn(recorder.export())).toEqual(['@@retrace/gap', 'increment'])
    expect(replay(recorder.export(), counting()).state).toEqual({ count: 3 })
    expect(recorder.at(1).callStack).toContain('trace.test.ts')
  })

  it('keeps its failures from dispatch', () => {
    const store = storeOf(counting(), { track: [] })
    const errors = []
    store.history.on('error', ({ error }) => errors.push(error.message))
    const recorder = new Recorder(getDriver(store), { onChange: () => null.x })
    store.dispatch(increment)
    expect([errors.length, recorder.end]).toEqual([1, 1])
  })

  it('hides a key that is named later in the entries so far', () => {
    const store = storeOf(setting({ pin: '' }))
    const recorder = new Recorder(getDriver(store))
    store.dispatch(set({ pin: 'open sesame', copy: 'open sesame' }))
    recorder.alsoRedact(['pin'])
    const cache = new (class Cache extends Map {})([['pin', 1]])
    expect(
      recorder.redact([
        cache,
        new (class Tagged {
          pin = 1;
          [Symbol.toStringTag] = 'T'
        })(),
      ]),
    ).toMatchObject([new Map([['pin', '[redacted]']]), { pin: '[redacted]' }])
    const shown = [
      recorder.shownAction(0),
      recorder.shownDelta(0),
      recorder.redact(store.getState()),
      recorder.export(),
    ]
    for (const value of shown) expect(JSON.stringify(value)).toMatch(/^(?!.*sesame).*redacted/)
  })
})
