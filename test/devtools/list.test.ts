import fc from 'fast-check'
import { undo } from 'redux-retrace'
import { parseTrace } from 'redux-retrace/trace'
import { describe, expect, it } from 'vitest'
import { setUp, trace } from './page'

const SIGNAL = 'retrace/statusChanged'
const quiet = { ...trace, hidden: [SIGNAL] }

/** A store whose state is the list of the types dispatched. */
function traced(types: string[], devtools = {}) {
  const reducer = (state = { seen: '' }, { type }) =>
    type.startsWith('@@redux') ? state : { seen: state.seen + type }
  const made = setUp({ reducer, track: [], devtools })
  for (const type of types) made.dispatch({ type })
  return made
}

describe('the filter', () => {
  const types = ['todo/added', 'todo/load/pending', 'user/sign-in', '@@router/go', 'a -b']
  it.each([
    ['-pending', ['todo/added', 'user/sign-in', '@@router/go', 'a -b']],
    ['TODO -PEND', ['todo/added']],
    ['-todo -/^@@/', ['user/sign-in', 'a -b']],
    ['/^(todo|user)/ -/in$/ -add', ['todo/load/pending']],
    ['sign-in', ['user/sign-in']],
    ['/a -b/', ['a -b']],
    ['todo -', ['todo/added', 'todo/load/pending']],
    ['.', []],
  ])('reads %j', (filter, labels) => {
    expect(traced(types).panel.labels({ ...trace, filter })).toEqual(labels)
  })

  it('says so when what it should leave out is malformed', () => {
    expect(traced(types).panel.list({ ...trace, filter: '-/(/' }).problem).toContain('no regular expression')
  })

  it('looks into payloads when asked to, in either view, but not into secrets', () => {
    const { panel, put } = setUp({ devtools: { redact: ['password'] } })
    put({ user: new Map([['name', 'Ada']]) })
    put({ password: 'hunter2', size: 1234 })
    for (const view of [quiet, {}]) {
      const found = (filter, payloads = true) => panel.list({ ...view, filter, payloads }).total
      expect([found('ada', false), found('ada'), found('size'), found('234'), found('hunter')]).toEqual([
        0, 1, 1, 1, 0,
      ])
    }
  })

  it('reads payloads in slices, and each only once', () => {
    const { panel, put } = setUp()
    let reads = 0
    const counted = {
      get n() {
        return ++reads
      },
    }
    put('needle')
    put([counted, ...Array.from({ length: 25_000 }, (_, n) => n), 'needle'])
    const list = () => panel.list({ ...quiet, filter: 'needle', payloads: true })
    const slices = [list(), list(), list()]
    expect(slices.map(({ total, searched }) => [total, searched !== undefined])).toEqual([
      [1, true],
      [1, true],
      [2, false],
    ])
    put('needle again')
    reads = 0
    expect([list().total, reads]).toEqual([3, 0])
  })
})

describe('runs of one type', () => {
  const shape = ({ rows }) => rows.map(({ id, label, parts }) => `${id} ${label}${parts ? ` ×${parts}` : ''}`)

  it('fold into their last row, across hidden types, and open again', () => {
    const { panel } = traced([...'aaxabcc'])
    const listing = { ...trace, fold: true, hidden: ['x'] }
    expect(shape(panel.list(listing))).toEqual(['0 Start', '4 a ×3', '5 b', '7 c ×2'])
    expect(shape(panel.list({ ...listing, opened: [1] }))).toEqual([
      '0 Start',
      '1 a ×3',
      '2 a',
      '4 a',
      '5 b',
      '7 c ×2',
    ])
    expect(panel.lines({ ...trace, row: { id: 7, run: 6 } })).toEqual(['seen: "aaxab" → "aaxabcc"'])
    panel.call('show', { to: { id: 2 } })
    expect([panel.find(listing), panel.list(listing).rows[1].place]).toEqual([1, 'current'])
  })

  it('and hidden types lose no row, whatever the limit has dropped', () => {
    const script = fc.array(fc.constantFrom(...'aabx'), { maxLength: 30 })
    const property = fc.property(script, fc.integer({ min: 1, max: 30 }), (types, limit) => {
      const { panel } = traced(types, { limit })
      const shown = panel.list(trace).rows.filter(({ label }) => label !== 'x')
      const listing = { ...trace, fold: true, hidden: ['x'] }
      const { rows, stops } = panel.list(listing)
      expect(rows.flatMap(({ label, parts = 1 }) => Array(parts).fill(label))).toEqual(
        shown.map(({ label }) => label),
      )
      expect(rows.filter(({ label }, at) => label === rows[at + 1]?.label)).toEqual([])
      const opened = rows.flatMap(({ run }) => run ?? [])
      expect(panel.list({ ...listing, opened }).rows.map(({ id }) => id)).toEqual(shown.map(({ id }) => id))
      expect(stops.length).toBe(shown.length - 1)
      shown.forEach(({ id, label }, position) => {
        expect(rows[panel.find({ ...listing, row: { id } })].label).toBe(label)
        expect(panel.stop(position, listing)).toBe(id)
      })
    })
    fc.assert(property, { seed: 1, numRuns: 40 })
  })
})

describe('Clear', () => {
  it('starts the trace from the present, and loses no held action and no step', () => {
    const { panel, type, text, history } = setUp()
    type('ab')
    panel.call('whatIf', { change: { skip: 1 } })
    panel.call('show', { to: { position: 0 } })
    type('c')
    panel.call('clearTrace')
    expect([text(), history.status().length, panel.labels(trace)]).toEqual(['abc', 3, ['Start']])
    type('d')
    expect(panel.lines(trace)).toEqual(['text: "abc" → "abcd"'])
    const { initialState, entries } = parseTrace(panel.export('trace'))
    expect([initialState.text, entries.length]).toEqual(['abc', 1])
  })
})

describe('a narrowed list', () => {
  it('counts the rows that the limit takes from it, so that the others can stay in view', () => {
    const { panel, dispatch } = traced([...'axaxa'], { limit: 5 })
    const dropped = () => panel.list({ ...trace, hidden: ['x'] }).dropped
    expect(dropped()).toBe(0)
    for (const type of 'aaa') dispatch({ type })
    expect(dropped()).toBe(2)
  })

  it('gives the scrubber the start and the kept rows of the line as its stops', () => {
    const { panel, type, dispatch } = setUp()
    type('axa')
    dispatch(undo())
    type('ya')
    const listing = { filter: '/^a$/' }
    expect(panel.list().stops).toBeUndefined()
    expect(panel.list(listing).stops).toEqual({ position: 2, length: 2, between: false })
    expect([0, 1, 2, 9].map((position) => panel.stop(position, listing))).toEqual([0, 1, 5, 5])
    dispatch(undo())
    expect(panel.list(listing).stops).toEqual({ position: 1, length: 2, between: true })
  })
})
