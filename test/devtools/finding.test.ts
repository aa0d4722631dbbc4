import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { setUp, trace } from './page'

const state = { tab: 'state' }
const table = (keys: string[]) => Object.fromEntries(keys.map((key) => [key, 0]))

function holding(doc, devtools = {}) {
  const made = setUp({ devtools })
  made.put(doc)
  const { panel } = made
  const slice = (text?: string) => panel.call('search', { ...trace, stack: 'main', text })
  function search(text: string) {
    let result = slice(text)
    while (!result.done) result = slice()
    return result.found
  }
  /** The node at a path, in a tree that is opened down to it. */
  function reach(path, more = {}) {
    const way = panel.locate(path, { ...state, ...more })
    const subject = { ...state, ...more, toggled: way.map((id) => [id, true]) }
    return { subject, node: panel.tree(subject).nodes.find(({ id }) => id === way.at(-1)) }
  }
  return { ...made, slice, search, reach }
}

describe('a search of the state', () => {
  it('finds keys and values of any kind, at each place of a shared value, and ends on a cycle', () => {
    const shared = { city: 'Oslo' }
    const doc = {
      a: shared,
      b: [shared],
      oslo: 1,
      map: new Map([[7, new Set(['OSLO'])]]),
      at: new Date(0),
      n: 1970,
    }
    const { search, panel } = holding(Object.assign(doc, { self: doc }))
    const found = search('oslo')
    expect(panel.lines({ ...state, found })).toEqual([
      'doc.a.city: "Oslo"',
      'doc.b.0.city: "Oslo"',
      'doc.oslo: 1',
      'doc.map.7.0: "OSLO"',
    ])
    expect(search('/^(Date )?1970/')).toEqual([
      ['doc', 'at'],
      ['doc', 'n'],
    ])
    expect(() => search('/(/')).toThrow('no regular expression')
  })

  it('is quick on a value that is shared 2⁴⁰ times, and stops at 200 results', () => {
    let doc: unknown = 'leaf'
    for (let level = 0; level < 40; level++) doc = [doc, doc]
    const { search } = holding(doc)
    expect([search('nothing').length, search('leaf').length]).toEqual([0, 200])
  })

  it('goes on in slices, and can be ended', () => {
    const { slice } = holding(['first', ...Array(15_000).fill(0), 'first again'])
    expect(slice('first')).toEqual({ found: [['doc', 0]], done: false })
    expect(slice()).toEqual({
      found: [
        ['doc', 0],
        ['doc', 15_001],
      ],
      done: true,
    })
    slice('first')
    slice('')
    expect(slice()).toEqual({ found: [], done: true })
  })

  it('finds no secret', () => {
    const { search } = holding({ password: 'hunter2', note: 'it is hunter2' }, { redact: ['password'] })
    expect([search('hunter'), search('it is')]).toEqual([[], [['doc', 'note']]])
  })

  it.each(['doc.list.1.a-b', 'state.doc.list[1]["a-b"]', " doc['list'][ 1 ]['a-b'] "])(
    'takes %j for a path',
    (text) => {
      expect(holding({ list: [0, { 'a-b': 1 }] }).search(text)).toEqual([['doc', 'list', 1, 'a-b']])
    },
  )
})

describe('a big object', () => {
  const keys = Array.from({ length: 250 }, (_, n) => `item ${250 - n}`)

  it('has ranges that are named by their first and last key, sorted or not, and in a diff', () => {
    const { panel, put } = holding(table(keys))
    const ranges = (input) =>
      panel
        .lines(input)
        .filter((line) => line.includes(' … '))
        .map((line) => line.trim())
    expect(ranges(state)).toEqual(['[item 250 … item 151]', '[item 150 … item 51]', '[item 50 … item 1]'])
    expect(ranges({ ...state, sorted: true })).toEqual([
      '[item 1 … item 100]',
      '[item 101 … item 200]',
      '[item 201 … item 250]',
    ])
    put(table(keys.slice(0, 100)))
    expect(ranges({})).toEqual(['[item 150 … item 51]', '[item 50 … item 1]'])
  })

  it.each([false, true])('opens down to a path, through ranges of ranges (sorted: %s)', (sorted) => {
    const { reach } = holding(table(Array.from({ length: 10_050 }, (_, n) => `k${(n * 7) % 10_050}`)))
    for (const key of ['k0', 'k9999', 'k10049']) expect(reach(['doc', key], { sorted }).node.name).toBe(key)
    expect(() => reach(['doc', 'none'])).toThrow('no longer there')
  })
})

describe('a value', () => {
  it('that is a file shows its name, type and size', () => {
    const { panel } = holding({
      a: new File(['abc'], 'a.png', { type: 'image/png' }),
      b: new Blob(['x'.repeat(2000)]),
    })
    expect(panel.lines(state).slice(3, 5)).toEqual([
      '    a: File "a.png" (image/png, 3 bytes)',
      '    b: Blob (2,000 bytes)',
    ])
  })

  it('that is circular links to its target, also under a pin', () => {
    const parent = { children: [] }
    parent.children.push({ parent })
    const { panel, reach } = holding({ parent })
    expect(reach(['doc', 'parent', 'children', 0, 'parent']).node.link).toEqual(['doc', 'parent'])
    const pin = '/pin ["doc","parent"]'
    const toggled = [pin, `${pin}/"children"`, `${pin}/"children"/0`].map((id) => [id, true])
    expect(panel.tree({ ...state, pins: [['doc', 'parent']], toggled }).nodes[3].link).toEqual([
      'doc',
      'parent',
    ])
  })

  it('has a path that JavaScript evaluates to it, and that the search reads', () => {
    const key = fc.oneof(
      fc.constantFrom('a', '7', '07', '-1', 'a-b', 'class', 'é', '', '"', 'a.b]'),
      fc.string(),
    )
    const step = fc.tuple(fc.constantFrom('object', 'array', 'map', 'number', 'set', 'keyed', 'symbol'), key)
    const property = fc.property(key, fc.array(step, { maxLength: 3 }), (slice, steps) => {
      const wrap = {
        object: (value, key) => ({ [key]: value }),
        array: (value) => [0, value],
        map: (value, key) => new Map([[key, value]]),
        number: (value) => new Map([[1.5, value]]),
        set: (value) => new Set([0, value]),
        keyed: (value) =>
          new Map([
            [0, 0],
            [{}, value],
          ]),
        symbol: (value) => ({ a: 0, [Symbol()]: value }),
      }
      const root = { [slice]: steps.reduce((value, [kind, key]) => wrap[kind](value, key), 'the leaf') }
      const { panel } = setUp({ reducer: () => root, track: [] })
      const search = (text) => panel.call('search', { ...trace, stack: 'main', text }).found[0]
      const path = search('the leaf')
      const way = panel.locate(path, state)
      const code = panel.copy(way.at(-1), { ...state, toggled: way.map((id) => [id, true]), asPath: true })
      expect(new Function('state', `with (state) return ${code}`)(root)).toBe('the leaf')
      if (steps.every(([kind]) => !['set', 'keyed', 'symbol'].includes(kind)))
        expect(search(code)).toEqual(path)
    })
    fc.assert(property, { seed: 2, numRuns: 100 })
  })
})

describe('an action that is edited', () => {
  it('is sent with what JSON cannot hold, and what is hidden, as it was', () => {
    const [when, file, long] = [new Date(0), new Blob([]), 'x'.repeat(20_000)]
    const doc = {
      n: 1,
      list: [when, new Date(0), undefined, NaN],
      file,
      long,
      password: 'hunter2',
      note: 'is hunter2',
    }
    const { panel, store } = holding(doc, { redact: ['password'] })
    const { json } = panel.call('draft', { id: 1 })
    expect(json).not.toContain('hunter2')
    const edited = JSON.parse(json)
    edited.payload.n = 2
    edited.payload.list.reverse()
    panel.call('dispatch', { json: JSON.stringify(edited) })
    expect(store.getState().doc).toEqual({ ...doc, n: 2, list: [NaN, undefined, when, when] })
    expect(store.getState().doc.list[3]).toBe(when)
    expect(() => panel.call('draft', { id: 99 })).toThrow('no longer has this action')
  })
})
