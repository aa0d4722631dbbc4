import * as Immutable from 'immutable'
import { applyMiddleware } from 'redux'
import { createHistoryMiddleware, redo, undo, withHistory } from 'redux-retrace'
import { parseTrace, replay } from 'redux-retrace/trace'
import { describe, expect, it, vi } from 'vitest'
import { hooked, letters, typed } from './hooked'

async function app(config, reducer = letters, ...enhancers) {
  const page = hooked()
  const store = page.create(reducer, config, ...enhancers)
  await page.arrive()
  return { store, panel: page.open(), set: (payload) => store.dispatch({ type: 'set', payload }) }
}

describe('the options of Redux DevTools', () => {
  const sanitizers = {
    stateSanitizer: (state) => ({ ...state, token: state.user.isIn ? '<token>' : undefined }),
    actionSanitizer: (action, id) => (action.payload?.token ? { type: `sign in ${id}` } : action),
  }
  const signedOut = (state = { text: '', token: '', user: { isIn: false } }, action) => letters(state, action)
  const signIn = { token: 's3cret', user: { isIn: true } }

  it('sanitize all that is shown, found, copied and exported, but not what a jump gives the app', async () => {
    const middleware = createHistoryMiddleware({ track: ['text', 'token'] })
    const { store, panel, set } = await app(sanitizers, withHistory(signedOut), applyMiddleware(middleware))
    set(signIn)
    typed(store, 'a')
    store.dispatch(undo({ steps: 2 }))
    store.dispatch(redo({ steps: 2 }))
    expect(panel.types().slice(0, 2)).toEqual(['sign in 1', 'type'])
    expect(panel.shown('state', 1)).toContain('  token: "<token>"')
    expect(panel.lines({ row: { id: 2 } })).toEqual(['text: "" → "a"'])
    const seen = ['trace', 'record'].flatMap((view) =>
      ['diff', 'action', 'state'].flatMap((tab) =>
        [1, 2].map((id) => panel.lines({ view, tab, row: { id } })),
      ),
    )
    const subject = { view: 'trace', stack: 'main', tab: 'state', toggled: [], pins: [] }
    expect(panel.call('search', { ...subject, text: 's3cret' }).found).toEqual([])
    const files = [panel.export('trace'), panel.export('history')]
    expect(String([seen, files, panel.call('draft', { id: 1 }).json])).not.toContain('s3cret')
    expect(files.map((file) => file.includes('<token>'))).toEqual([true, true])
    expect(replay(parseTrace(files[0]), signedOut)).toMatchObject({ ok: true })
    panel.jump(1)
    expect(store.getState().token).toBe('s3cret')
  })

  it('run no sanitizer while nobody looks, and hide all if one throws', async () => {
    const fails = vi.fn(() => JSON.parse('{'))
    const { panel, set } = await app({ stateSanitizer: fails, actionSanitizer: fails })
    set(signIn)
    expect(fails).not.toHaveBeenCalled()
    const seen = String([
      panel.shown('state'),
      panel.shown('diff'),
      panel.shown('action'),
      panel.export('trace'),
    ])
    expect(seen).not.toContain('s3cret')
    expect(seen).toMatch(/stateSanitizer threw.*actionSanitizer threw/s)
  })

  it.each([
    [{ actionsDenylist: 'ick' }, ['type', 'set']],
    [{ actionsBlacklist: ['^t', '('] }, ['set']],
    [{ actionsAllowlist: ['^t', 'set'], actionsDenylist: 'pe$' }, ['tick', 'set']],
    [{ actionsWhitelist: 'set', actionsDenylist: [] }, ['set']],
    [{ predicate: (state, { type }) => state.text === 'a' && type !== 'tick' }, ['type']],
    [{ predicate: (state) => state.no.such }, ['type', 'tick', 'set']],
    [{ maxAge: 2 }, ['tick', 'set']],
    [{ shouldRecordChanges: false }, []],
  ])('give rows by %o, and every action runs', async (config, types) => {
    const { store, panel, set } = await app(config)
    typed(store, 'a')
    store.dispatch({ type: 'tick' })
    set({ text: 'b' })
    expect([panel.types(), store.getState().text]).toEqual([types, 'b'])
    expect(replay(parseTrace(panel.export('trace')), letters)).toMatchObject({ ok: true })
  })

  it('turn off each feature that is left out', async () => {
    const { store, panel } = await app({ features: { pause: true, test: true, jump: false } })
    typed(store, 'a')
    expect(panel.summary().off).toEqual(['export', 'import', 'jump', 'skip', 'dispatch'])
    expect(() => panel.jump(0)).toThrow('"jump"')
    expect(() => panel.call('whatIf', { change: 'rerun' })).toThrow('"skip"')
    expect(() => panel.call('dispatch', { json: '{"type":"a"}' })).toThrow('"dispatch"')
    expect(() => panel.import(panel.export('trace'))).toThrow('"import"')
    panel.call('configure', { paused: true })
    expect(panel.summary().trace.paused).toBe(true)
  })

  it('note the caller with trace', async () => {
    const { store, panel } = await app({ trace: true })
    typed(store, 'a')
    expect(String(panel.shown('caller'))).toContain('hooked.ts')
  })

  it('show and export through the replacer, and import through the reviver', async () => {
    class Money {
      constructor(readonly cents: number) {}
    }
    const serialize = {
      replacer: (key, value) =>
        key === 'pin' ? undefined : value instanceof Money ? `$${value.cents}` : value,
      reviver: (_, value) => (String(value).startsWith('$') ? new Money(Number(value.slice(1))) : value),
    }
    const { store, panel, set } = await app({ serialize })
    set({ price: new Money(5), pin: 98765 })
    set({ price: new Money(6) })
    expect(panel.shown('diff', 1)).toEqual(['added price: "$5"'])
    const file = panel.export('trace')
    expect(file).not.toContain('98765')
    panel.import(file)
    panel.jump(1)
    expect(store.getState().price).toStrictEqual(new Money(5))
    expect(panel.shown('diff', 2)).toEqual(['price: "$5" → "$6"'])
  })

  it('show Immutable.js values by their content, and bring them back from a file', async () => {
    const Point = Immutable.Record({ x: 0 })
    const { store, panel, set } = await app({ serialize: { immutable: Immutable, refs: [Point] } })
    const shapes = Immutable.OrderedMap({ a: Immutable.List([Point({ x: 1 }), Immutable.Set('b')]) })
    set({ shapes })
    set({ shapes: shapes.setIn(['a', 0, 'x'], 2) })
    expect(panel.shown('diff').at(-1)).toMatch(/x: 1 → 2$/)
    panel.import(panel.export('trace'))
    panel.jump(1)
    expect(Immutable.is(store.getState().shapes, shapes)).toBe(true)
    expect(store.getState().shapes.getIn(['a', 0])).toBeInstanceOf(Point)
  })
})
