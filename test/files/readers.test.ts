import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { ActionCreators, instrument } from '@redux-devtools/instrument'
import jsan from 'jsan'
import { legacy_createStore } from 'redux'
import { goTo, redo, revert, undo } from 'redux-retrace'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { parseTrace, replay } from 'redux-retrace/trace'
import { describe, expect, it } from 'vitest'
import { codecs, counting, increment, richValues, setting, storeOf } from './app'

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8')
const TRACE = fixture('version-1.trace.json')
const HISTORY = fixture('version-1.history.json')
const newStore = () =>
  storeOf(setting({ side: 0 }), { follow: ['selected'], stacks: { side: { track: ['side'] } } })

function imported(file) {
  const store = newStore()
  importHistory(store, file, { codecs })
  return store
}

// As text, since the order of keys is part of the result.
const READERS = {
  trace: [
    TRACE,
    (file) =>
      exportHistory(
        storeOf(() => replay(file, setting({}), { codecs }).state),
        { codecs },
      ),
  ],
  history: [HISTORY, (file) => exportHistory(imported(file), { codecs })],
}

describe('the files of version 1', () => {
  const LAST = { list: ['c', 'a', 'b', 'd'], text: `${'é'.repeat(70)}!`, byId: new Map([[1, { n: 2 }]]) }

  it('replay', () => {
    const { state } = replay(TRACE, setting({}), { codecs })
    expect(state).toMatchObject(LAST)
    expect(state.rich).toStrictEqual(richValues())
    expect(state.total.cents).toBe(250)
  })

  it('import', () => {
    const store = imported(HISTORY)
    expect(store.getState()).toMatchObject({ ...LAST, side: 1, pushed: true })
    expect(store.getState().rich).toStrictEqual(richValues())
    expect(store.history.status()).toMatchObject({ position: 3, length: 4, dirty: true })
    store.dispatch(revert())
    expect(store.getState()).toMatchObject({ list: ['a'], pushed: true, selected: 'a' })
    store.dispatch(goTo({ position: 0 }))
    expect(store.getState()).toMatchObject({ list: ['a', 'b', 'c'], text: 'é'.repeat(70) })
    expect(store.getState().rich).toBeUndefined()
  })
})

const sorted = (compare) => (_, value) =>
  value && typeof value === 'object' && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => compare(a, b)))
    : value
const utf16 = (text) => Buffer.from(text, 'utf16le')

describe.each(Object.entries(READERS))('a %s', (_, [good, read]) => {
  const edited = (change) => {
    const json = JSON.parse(good)
    change(json)
    return JSON.stringify(json)
  }

  it.each(
    Object.entries({
      'as bytes': () => Buffer.from(good),
      'as an ArrayBuffer': () => new TextEncoder().encode(good).buffer,
      'as imported JSON': () => JSON.parse(good),
      'with a byte-order mark': () => `\ufeff${good}`,
      'with that in its bytes, and CRLF': () => Buffer.from(`\ufeff${good.replaceAll('\n', '\r\n')}`),
      'in UTF-16': () => utf16(`\ufeff${good}\r\n`),
      'in big-endian UTF-16 without a mark': () => utf16(good).swap16(),
      reformatted: () => JSON.stringify(JSON.parse(good), null, '\t'),
      'with sorted keys': () =>
        JSON.stringify(
          JSON.parse(good),
          sorted((a, b) => a.localeCompare(b)),
        ),
      'with keys sorted backwards': () =>
        JSON.stringify(
          JSON.parse(good),
          sorted((a, b) => (a < b ? 1 : -1)),
        ),
      gzipped: () => gzipSync(good),
      'in UTF-16 and gzipped': () => gzipSync(utf16(`\ufeff${good}`)),
    }),
  )('gives the same %s', (_, save) => {
    expect(read(save())).toBe(read(good))
  })

  it.each([
    ['empty', ' \n', 'it is empty'],
    ['no bytes', new Uint8Array(), 'it is empty'],
    ['cut', good.slice(0, good.indexOf('"op"') + 2), /cut short: it ends at line \d+, column \d+/],
    ['cut gzip', gzipSync(good).subarray(0, 300), 'gzip data is cut short'],
    ['a web page', '<!doctype html>', 'not JSON: it starts with "<!doctype html>"'],
    ['a name', 'traces/a.json', 'not its name'],
    ['a Blob', new Blob([good]), 'got a Blob'],
    ['nothing', undefined, 'got undefined'],
    ['foreign', '{"count":1}', /not a history|bare state/],
    ['null', '[null]', /not a history|neither a trace/],
    ['newer', edited((json) => (json.version = 2)), 'version 2 of the format'],
    ['unversioned', edited((json) => delete json.version), 'its version is undefined'],
    ['in conflict', good.replace('\n', '\n<<<<<<< ours\n'), 'merge conflict at line 2'],
    ['mistyped', good.replace('"version": 1', '"version": ?'), 'not valid JSON at line 3, column 14'],
    ['Latin-1', Buffer.from(good, 'latin1'), /at line \d+, column \d+, it is not UTF-8/],
    ['wrongly decoded', utf16(`\ufeff${good}`).toString(), 'pass its bytes'],
    ['misshapen', good.replace('"op":"set"', '"op":"sit"'), /changes.\d.op is "sit"/],
    ['of an unknown value', good.replace('{"$":"NaN"}', '{"$":"NoN"}'), /numbers.0, .*NoN.* is no value/],
    [
      'not fitting',
      good.replace('"from":1,"to":2', '"from":7,"to":8'),
      /(entry|step) \d.* does not fit .* at byId.1.n, it expects [78], but there is [12]/,
    ],
    ['too deep', good.replace('{"$":"NaN"}', `${'['.repeat(1e5)}${']'.repeat(1e5)}`), 'nested more than 500'],
  ])('is refused when it is %s', (_, file, error) => {
    expect(() => read(file)).toThrow(error)
  })

  it('is read or refused with a reason, whatever is done to it', () => {
    let seed = 4
    const below = (count) => (seed = (seed * 48271) % 2147483647) % count
    const pick = (list) => list[below(list.length)]
    const strange = [
      null,
      -1,
      0,
      1,
      2,
      1e15,
      0.5,
      '',
      '__proto__',
      'constructor',
      'length',
      [],
      {},
      [[]],
      true,
      { $ref: 1 },
      { $: 'hole' },
      { $builtin: [['Date']] },
      { $Error: [] },
      { $id: [1, { $ref: 1 }] },
    ]
    const spots = (node) =>
      node && typeof node === 'object'
        ? Object.keys(node).flatMap((key) => [[node, key], ...spots(node[key])])
        : []
    const mutate = () => {
      if (below(5) === 0)
        return good.slice(0, below(good.length)) + (below(2) ? good.slice(below(good.length)) : '')
      return edited((json) => {
        const all = spots(json)
        const [[node, key], [other, otherKey]] = [pick(all), pick(all)]
        if (below(4) > 0) node[key] = structuredClone(below(3) ? pick(strange) : other[otherKey])
        else if (Array.isArray(node)) node.splice(key, 1)
        else delete node[key]
      })
    }
    const store = imported(HISTORY)
    const outcomes = { read: 0, refused: 0 }
    for (let round = 0; round < 600; round++) {
      const file = mutate()
      const [state, steps] = [store.getState(), store.history.tree()]
      try {
        if (good === TRACE) replay(file, setting({}), { codecs })
        else importHistory(store, file, { codecs })
      } catch (error) {
        expect(error.message, file).toMatch(/^redux-retrace: cannot read the file: /)
        expect([store.getState() === state, store.history.tree() === steps]).toEqual([true, true])
        outcomes.refused++
        continue
      }
      outcomes.read++
      if (good === TRACE) continue
      for (const move of [undo({ steps: 9 }), redo({ steps: 9 }), revert()]) store.dispatch(move)
      imported(exportHistory(store, { codecs }))
    }
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(50)
    expect([Object.keys(Object.prototype), Object.keys(Array.prototype)]).toEqual([[], []])
  })
})

describe('a reader', () => {
  it('names the other format', () => {
    expect(() => parseTrace(HISTORY)).toThrow('it is a history, not a trace')
    expect(() => imported(TRACE)).toThrow('it is a trace, not a history')
  })

  it('refuses what is over 256 MB, however small it was zipped', () => {
    const megabytes = gzipSync(Buffer.alloc(2 ** 24, ' '))
    expect(() => parseTrace(Buffer.concat(Array(4096).fill(megabytes)))).toThrow('larger than 256 MB')
  })

  it.each([
    [
      'a step is missing',
      ({ steps }) => steps.shift(),
      'the parent of step 3 of the stack "main" is step 2, which is missing',
    ],
    [
      'a step is its own parent',
      ({ steps }) => (steps[1].parent = 3),
      'is step 3, which is missing or out of order',
    ],
    ['an id is used twice', ({ steps }) => (steps[1].id = 2), 'the id 2 of the stack "main" is used twice'],
    [
      'the position is lost',
      (stack) => (stack.current = 99),
      'the current step of the stack "main" is step 99',
    ],
    ['the position is off the line', (stack) => (stack.current = stack.saved), 'is not on the line'],
    ['a branch is wrong', ({ steps }) => (steps.at(-1).changes[0].at += 9), 'does not fit'],
    ['a change is missing', ({ steps }) => delete steps[0].changes, 'does not fit'],
  ])('refuses a history in which %s', (_, change, error) => {
    const json = JSON.parse(HISTORY)
    change(json.stacks[0])
    expect(() => imported(json)).toThrow(error)
  })

  it('takes __proto__ as an ordinary key, also in a path', () => {
    const file = (
      initialState,
    ) => `{"format":"retrace-trace","version":1,"initialState":${initialState},"entries":[
      {"action":{"type":"a"},"unchecked":true,"changes":[{"op":"keys","path":["__proto__"],"at":0,"insert":[["polluted",1]]}]}]}`
    expect(() => parseTrace(file('{}'))).toThrow('at __proto__, there is nothing')
    expect(JSON.stringify(replay(file('{"__proto__":{}}'), counting()).state)).toBe(
      '{"__proto__":{"polluted":1}}',
    )
    expect({}.polluted).toBeUndefined()
  })
})

describe('a Redux DevTools export', () => {
  const encode = (value) => jsan.stringify(value, null, null, true)
  function lifted() {
    const store = legacy_createStore(counting(), { count: 10 }, instrument())
    for (const action of [increment, increment, { type: 'other' }, increment]) store.dispatch(action)
    store.liftedStore.dispatch(ActionCreators.toggleAction(2))
    store.liftedStore.dispatch(ActionCreators.reorderAction(3, 1))
    return store.liftedStore.getState()
  }

  it.each([
    [
      'its default shape',
      JSON.stringify({ payload: encode([increment]), preloadedState: encode({ count: 3 }) }),
      { count: 3 },
    ],
    ['a bare array', encode([increment]), undefined],
  ])('opens in %s, but never passes', (_, file, initialState) => {
    expect(parseTrace(file)).toMatchObject({
      initialState,
      entries: [{ action: increment }],
      hasExpectations: false,
    })
    expect(replay(file, counting())).toMatchObject({ ok: false, reason: 'no expectations' })
  })

  it.each([
    ['the full shape', () => encode(lifted())],
    ['the full shape as payload', () => JSON.stringify({ payload: encode(lifted()) })],
  ])('replays in %s, in the staged order and without what was skipped', (_, file) => {
    expect(parseTrace(file()).entries.map(({ action }) => action.type)).toEqual([
      'other',
      'increment',
      'increment',
    ])
    expect(replay(file(), counting())).toEqual({ ok: true, state: { count: 12 } })
    expect(replay(file(), counting(2))).toMatchObject({ ok: false, index: 1, expected: 11, actual: 12 })
  })

  it('gives special values back, and never runs a function', () => {
    const shared = { n: 1 }
    const values = {
      'a "key"': shared,
      again: shared,
      date: new Date(5),
      pattern: /a,b/g,
      numbers: [undefined, NaN, Infinity, -Infinity],
      error: new Error('no'),
      symbol: Symbol.for('g'),
      map: new Map([[1, new Set([shared, new Date(6)])]]),
      real: { $jsan: 'u' },
    }
    values.self = values
    const others = {
      wrapped: { data: [1], __serializedType__: 'ImmutableList' },
      code: () => 1,
      local: Symbol('s'),
    }
    const [{ action }] = parseTrace(encode([{ type: 'a', values, ...others }])).entries
    expect(action.values).toEqual(values)
    expect(action.values.again).toBe(action.values['a "key"'])
    expect([action.wrapped, typeof action.code, action.local.description]).toEqual([[1], 'object', 's'])
  })

  it.each([
    [
      '[{"type":"a","x":{"$jsan":"$[0].constructor.prototype"}}]',
      'at 0.x, "$[0].constructor.prototype" is no value or reference',
    ],
    ['[{"type":"a","x":{"$jsan":"$[0].x"}}]', 'at 0.x'],
    ['[{"type":"a"},{"kind":"b"}]', '1 is no action'],
    ['{"payload":"[{\\"type\\":"}', 'in payload, it is cut short'],
    [
      '{"actionsById":{},"stagedActionIds":[0,1],"computedStates":[{},{}]}',
      'actionsById.1.action is no action',
    ],
    ['{"payload":"a note","count":1}', 'bare state'],
  ])('refuses %s', (file, error) => {
    expect(() => parseTrace(file)).toThrow(error)
  })

  it.runIf(process.env.RETRACE_DATA)('opens when it is a real one', () => {
    const real = (name) =>
      parseTrace(readFileSync(join(process.env.RETRACE_DATA, `devtools-export-${name}.json`)))
    expect(real('bugs').entries.at(-1).action).toEqual({ type: 'bugResolved', payload: { id: 1 } })
    expect(real('todos')).toMatchObject({
      initialState: { todos: [], lastUpdate: null },
      entries: { length: 4 },
    })
  })
})
