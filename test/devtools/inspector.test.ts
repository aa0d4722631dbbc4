import { connectDevtools } from 'redux-retrace/devtools'
import { describe, expect, it } from 'vitest'
import { app, openPanel, pretendWindow, setUp, trace } from './page'

const state = { tab: 'state' }
const DOC = '/""/"doc"'

function diffOf(before, after) {
  const { panel, put } = setUp()
  put(before)
  put(after)
  return panel.lines()
}

describe('the inspector', () => {
  it('shows each value as what it is', () => {
    class Money {
      cents = 5
    }
    const { panel, put } = setUp()
    const { proxy, revoke } = Proxy.revocable({}, {})
    revoke()
    const doc = {
      map: new Map<unknown, unknown>([
        ['a', 1],
        [{ id: 1 }, 2],
      ]),
      set: new Set([1]),
      date: new Date(0),
      big: 10n,
      missing: undefined,
      nan: NaN,
      zero: -0,
      error: new RangeError('far'),
      money: new Money(),
      bytes: new Uint8Array([7]),
      holes: new Array(1),
      pattern: /a/g,
      call: function named() {},
      proxy,
      get broken() {
        throw new Error('no')
      },
      self: {},
    }
    doc.self = doc
    put(doc)
    expect(
      panel
        .lines(state)
        .filter((line) => line.startsWith('    '))
        .map((line) => line.trim()),
    ).toEqual([
      'map: Map(2) {a => 1, {…} => 2}',
      'set: Set(1) {1}',
      'date: Date 1970-01-01T00:00:00.000Z',
      'big: 10n',
      'missing: undefined',
      'nan: NaN',
      'zero: -0',
      'error: RangeError: far',
      'money: Money {cents: 5}',
      'bytes: Uint8Array(1) {7}',
      'holes: [empty]',
      'pattern: /a/g',
      'call: ƒ named()',
      expect.stringMatching(/^proxy: threw: .*revoked/),
      'broken: threw: no',
      'self: [Circular]',
      'zoom: 1',
    ])
  })

  it('reads nothing below a closed node', () => {
    const { panel, put } = setUp()
    let reads = 0
    put({
      a: {
        b: {
          get c() {
            return ++reads
          },
        },
      },
    })
    reads = 0
    panel.tree(state)
    expect(reads).toBe(0)
    expect(panel.lines({ ...state, toggled: [[`${DOC}/"a"`, true]] })).toContain('      b: {c: 1}')
  })

  it('pages big collections and long strings', () => {
    const { panel, put } = setUp()
    put(Array.from({ length: 25_000 }, (_, n) => n))
    expect(panel.lines(state).slice(3, 6)).toEqual([
      '    [0 … 9999]',
      '    [10000 … 19999]',
      '    [20000 … 24999]',
    ])
    const toggled = [
      [`${DOC}/20000+10000`, true],
      [`${DOC}/20000+10000/24900+100`, true],
    ]
    expect(panel.tree({ ...state, toggled }).nodes.find(({ name }) => name === '24999').path).toEqual([
      'doc',
      24999,
    ])
    put(`${'x'.repeat(400)}end`)
    expect(panel.lines({ ...state, toggled: [[DOC, true]] })).toContain('    400: end')
  })

  it('tells added, removed, edited and moved items apart', () => {
    const [a, b, c, d] = [...'abcd'].map((id) => ({ id, n: 0 }))
    expect(diffOf([a, b, c, d], [d, a, { ...c, n: 1 }, 'new'])).toEqual([
      'doc',
      '  removed 1: {id: "b", n: 0}',
      '  moved 3 → 0: {id: "d", n: 0}',
      '  2',
      '    n: 0 → 1',
      '  added 3: "new"',
    ])
    expect(diffOf({ at: [1, 2], same: { n: 1 } }, { at: [1, 3], same: { n: 1 } })).toEqual([
      'doc.at',
      '  1: 2 → 3',
    ])
    expect(
      diffOf(
        new Map([
          [1, 'a'],
          [2, 'b'],
        ]),
        new Map([[2, 'c']]),
      ),
    ).toEqual(['doc', '  removed 1: "a"', '  2: "b" → "c"'])
    expect(diffOf(new Set('ab'), new Set('abc'))).toEqual(['doc', '  added 2: "c"'])
    expect(diffOf({}, { gone: undefined })).toEqual(['doc', '  added gone: undefined'])
  })

  it('shows only the changed part of a long string', () => {
    const [head, tail] = ['h'.repeat(50_000), 't'.repeat(50_000)]
    expect(diffOf(`${head} old ${tail}`, `${head} new ${tail}`)).toEqual([
      'doc',
      expect.stringMatching(/^ {2}at 50001: …h{31} \[-old]\[\+new] t{30}…$/),
    ])
  })

  it('puts pinned paths first, changed or not', () => {
    const { panel, put } = setUp()
    put({ a: { x: 1 }, b: 1 })
    put({ a: { x: 1 }, b: 2 })
    const pins = [
      ['doc', 'a', 'x'],
      ['doc', 'b'],
      ['doc', 'none'],
    ]
    expect(panel.lines({ pins }).slice(0, 3)).toEqual(['doc.a.x: 1', 'doc.b: 1 → 2', 'doc.none: empty'])
    expect(panel.lines({ pins, ...state })[1]).toBe('doc.b: 2')
  })

  it('copies JSON as JSON, other values as JavaScript, and a string as it is', () => {
    const { panel, put } = setUp()
    const json = { list: [1, 'two', null, {}], 'a "b"': true }
    put(json)
    expect(panel.copy(DOC, state)).toBe(JSON.stringify(json, null, 2))
    put(new Map([['when', [new Date(0), 1n]]]))
    expect(panel.copy(DOC, state).replace(/\s*\n\s*/g, '')).toBe(
      'new Map([["when", [new Date("1970-01-01T00:00:00.000Z"),1n]]])',
    )
    put('x'.repeat(1_200_000))
    expect(panel.copy(DOC, state)).toHaveLength(1_200_000)
  })
})

describe('redact', () => {
  const SECRET = 'hunter2-secret'
  const label = ({ payload }) => `Set ${payload?.password}`

  function everythingShown(panel) {
    for (const view of [{}, trace]) {
      for (const { id } of panel.list(view).rows) {
        for (const tab of ['diff', 'action', 'state']) {
          const subject = { ...view, tab, row: { id }, pins: [['doc', 'password']] }
          for (const node of panel.tree(subject).nodes) panel.copy(node.id, subject)
        }
      }
    }
    panel.export('trace')
    panel.export('history')
    return JSON.stringify(panel.heard())
  }

  it.each([
    [[], true],
    [['password'], false],
  ])('with %j, the secret leaves the page: %s', (redact, leaves) => {
    const { panel, put } = setUp({ label, devtools: { redact } })
    put({ password: SECRET, note: `it is ${SECRET}` })
    put({ password: `${SECRET}!`, note: 'public' })
    const shown = everythingShown(panel)
    expect([shown.includes(SECRET), shown.includes('public')]).toEqual([leaves, true])
  })

  it('holds for whichever old step is looked at first, and for the filter', () => {
    const window = pretendWindow()
    const { store, put } = app({ label })
    put({ password: SECRET })
    put({ password: 'another one', note: SECRET })
    put({ password: 'a third one', note: `it was ${SECRET}` })
    put({})
    connectDevtools(store, { redact: ['password'] })
    const panel = openPanel(window)
    expect(panel.list({ filter: SECRET }).total).toBe(0)
    expect(panel.lines({ row: { id: 3 }, tab: 'state' })).toContain('    note: "it was [redacted]"')
  })

  it('holds for untracked state while tracing is paused', () => {
    const { panel, dispatch } = setUp({ devtools: { redact: ['password'] } })
    panel.call('configure', { paused: true })
    dispatch({ type: 'zoom', payload: { password: SECRET, note: SECRET } })
    expect(panel.lines(state).join()).toContain('note: [redacted]')
  })

  it('reaches a panel that is already open', () => {
    const { panel, put, store } = setUp()
    put({ password: SECRET })
    expect(panel.lines({ tab: 'action' }).join()).toContain(SECRET)
    connectDevtools(store, { redact: ['password'] })
    expect(panel.heard().at(-1).type).toBe('changed')
    expect(panel.lines({ tab: 'action' }).join()).not.toContain(SECRET)
  })

  it('holds for steps from before the connection, and for a list given later', () => {
    const window = pretendWindow()
    const { store, put } = app({ label })
    connectDevtools(store)
    put({ password: SECRET })
    put({ password: 'another one' })
    connectDevtools(store, { redact: ['password'] })
    const panel = openPanel(window)
    expect(everythingShown(panel)).not.toContain(SECRET)
    expect(panel.tree().note).toBe('Only redacted values changed.')
  })
})
