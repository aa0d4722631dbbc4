import fc from 'fast-check'
import { clearHistory, endStep, goTo, markSaved, redo, undo } from 'redux-retrace'
import { describe, expect, it, vi } from 'vitest'
import { createRandom, seeds } from '../core/random'
import { openPanel, setUp, trace } from './page'

const stack = 'main'

describe('the Record view', () => {
  it('lists every branch, with the current, saved and redo steps', () => {
    const { panel, type, dispatch } = setUp()
    type('ab')
    dispatch(undo())
    dispatch(markSaved())
    type('cd')
    dispatch(undo())
    const { rows, summary } = panel.list()
    expect(rows.map(({ label, place, saved, graph }) => [label, place, !!saved, graph.lane])).toEqual([
      ['Start', 'past', false, 0],
      ['a', 'past', true, 0],
      ['b', 'branch', false, 1],
      ['c', 'current', false, 0],
      ['d', 'ahead', false, 0],
    ])
    expect(rows[1].graph.forks).toEqual([1])
    expect(summary.record).toMatchObject({ position: 2, length: 3, dirty: true, canRevert: true })
  })

  it('shows a panel that has been open all along the same rows as one that opens now', () => {
    for (const seed of seeds(25)) {
      const { below, pick } = createRandom(seed)
      const { panel, window, put, history, dispatch } = setUp({ limit: pick([3, 8, 100]) })
      const checkpoints = []
      let value = 0
      const edit = () => put(++value)
      const changes = [
        ...[edit, edit, edit, edit, () => [edit, edit, edit, edit].forEach((call) => call())],
        () => dispatch({ type: 'put', payload: below(2), meta: { history: { mergeKey: 1 } } }),
        () => dispatch(pick([undo, undo, redo])()),
        () => history.tree().length > 0 && dispatch(goTo({ id: pick(history.tree()).id })),
        () => (checkpoints.length > 0 ? checkpoints.pop()[pick(['cancel', 'squash'])]() : undefined),
        () => checkpoints.push(history.checkpoint()),
        () => below(4) === 0 && checkpoints.length === 0 && dispatch(clearHistory()),
      ]
      for (let turn = 0; turn < 40; turn++) {
        pick(changes)()
        const fresh = openPanel(window, `link ${turn}`)
        expect(panel.list(), `seed ${seed}, turn ${turn}`).toEqual(fresh.list())
        fresh.close()
        window.posted.length = 0
      }
    }
  })

  it('draws a graph in which each step leads up to its parent, and shows each step’s own change', () => {
    const edits = fc.array(fc.oneof(fc.constant(undefined), fc.constant(undefined), fc.nat(99)), {
      maxLength: 18,
    })
    const property = fc.property(edits, fc.constantFrom(4, 100), (edits, limit) => {
      const { panel, put, history, dispatch } = setUp({ limit })
      const changes = new Map<number, string>()
      let value = 0
      put(value)
      changes.set(1, 'doc: {} → 0')
      for (const jump of edits) {
        const steps = history.tree()
        const before = history.stateAt(history.steps()[history.status().position - 1]?.id ?? 0).doc
        if (jump !== undefined) dispatch(goTo({ id: steps[jump % steps.length].id }))
        else {
          put(++value)
          changes.set(history.steps().at(-1).id, `doc: ${before} → ${value}`)
        }
      }
      const { rows, lanes } = panel.list()
      fc.pre(lanes < 8)
      expect(rows.length).toBe(history.tree().length + 1)
      for (const { id, parent } of history.tree()) {
        let at = rows.findIndex((row) => row.id === id)
        const { lane } = rows[at].graph
        for (;;) {
          expect(rows[at--].graph.above).toContain(lane)
          if (rows[at].graph.forks.includes(lane)) break
          expect(rows[at].graph.below).toContain(lane)
          if (rows[at].graph.lane === lane) break
        }
        expect(rows[at].id).toBe(parent)
        expect(panel.lines({ row: { id } })).toEqual([changes.get(id)])
      }
    })
    fc.assert(property, { seed: 5, numRuns: 60 })
  })

  it('jumps to any branch with a real move', () => {
    const { panel, type, text, dispatch, history } = setUp()
    type('ab')
    dispatch(undo())
    type('c')
    const onMove = vi.fn()
    history.on('move', onMove)
    panel.call('move', { stack, to: { id: 2 } })
    expect(text()).toBe('ab')
    expect(history.steps().map(({ label }) => label)).toEqual(['a', 'b'])
    expect(onMove).toHaveBeenCalledOnce()
    expect(() => panel.call('move', { stack, to: { id: 99 } })).toThrow('no step with the id 99')
  })

  it('undoes, redoes, marks saved, reverts and clears', () => {
    const { panel, type, text, history } = setUp()
    type('abc')
    panel.call('move', { stack, to: 'undo' })
    panel.call('markSaved', { stack })
    expect([text(), history.status().dirty]).toEqual(['ab', false])
    panel.call('move', { stack, to: 'redo' })
    expect(text()).toBe('abc')
    panel.call('move', { stack, to: 'saved' })
    expect(text()).toBe('ab')
    panel.call('clear', { stack })
    expect([text(), panel.labels()]).toEqual(['ab', ['Start']])
  })

  it('opens a merged step to its actions, each with its own change', () => {
    const { panel, type, dispatch } = setUp({ merge: {} })
    type('abc')
    dispatch(endStep())
    type('de')
    expect(panel.list().rows.map(({ parts }) => parts)).toEqual([undefined, 3, 2])
    const opened = [2, 1]
    expect(panel.list({ opened }).rows.map(({ id, part }) => `${id}${part ?? ''}`)).toEqual([
      '0',
      '1',
      '10',
      '11',
      '12',
      '2',
      '20',
      '21',
    ])
    expect(panel.find({ opened, row: { id: 2, part: 1 } })).toBe(7)
    expect(panel.lines({ row: { id: 1 } })).toEqual(['text: "" → "abc"'])
    expect(panel.lines({ row: { id: 1, part: 1 } })).toEqual(['text: "a" → "ab"'])
    expect(panel.lines({ row: { id: 1, part: 1 }, tab: 'action' })).toContain('  payload: "b"')
  })

  it('finds the change of a merged action that carries a long text', () => {
    const { panel, put } = setUp({ merge: {}, now: () => 0 })
    for (const end of ['a', 'ab', 'abc']) put('.'.repeat(2000) + end)
    expect(panel.lines({ row: { id: 1, part: 1 } })[1]).toMatch(/\.a\[-]\[\+b]$/)
  })

  it('keeps unrecorded changes out of a step’s diff, and in the state that a jump would give', () => {
    const { panel, type, dispatch } = setUp()
    type('a')
    dispatch({ type: 'put', payload: 'pushed', meta: { history: { ignore: true } } })
    type('b')
    expect(panel.lines({ row: { id: 2 } })).toEqual(['text: "a" → "ab"'])
    expect(panel.lines({ row: { id: 1 }, tab: 'state' })).toEqual(
      expect.arrayContaining(['  text: "a"', '  doc: "pushed"']),
    )
  })

  it('shows what is open on the stack', async () => {
    const { panel, type, history, dispatch } = setUp()
    type('a')
    history.checkpoint()
    history.queue().push({ type: 'x' }, { type: 'y' })
    let finish
    const pending = history.transaction('Upload', async ({ dispatch }) => {
      dispatch({ type: 'put', payload: 1 })
      await new Promise((resolve) => (finish = resolve))
    })
    dispatch(undo())
    expect(panel.summary().record).toMatchObject({
      checkpoints: [{ at: 1, own: false }],
      queues: [2],
      transactions: [{ label: 'Upload', actions: 1 }],
      waitingMoves: 1,
      busy: true,
    })
    expect(panel.list().rows[1].checkpoints).toBe(1)
    finish()
    await pending
    expect(panel.summary().record).toMatchObject({ transactions: [], waitingMoves: 0, busy: false })
  })

  it('opens, commits and cancels its own checkpoints, and leaves the app’s alone', () => {
    const { panel, type, text, history } = setUp()
    panel.call('checkpoint', { stack, verb: 'open' })
    type('a')
    panel.call('checkpoint', { stack, verb: 'commit' })
    panel.call('checkpoint', { stack, verb: 'open' })
    type('b')
    const own = history.checkpoint()
    expect(() => panel.call('checkpoint', { stack, verb: 'cancel' })).toThrow('not one that the panel opened')
    own.commit()
    panel.call('checkpoint', { stack, verb: 'cancel' })
    expect([text(), panel.summary().record.checkpoints]).toEqual(['a', []])
  })

  it('names the commands that a jump or a cancel would run, and runs none until confirmed', () => {
    const { panel, type, text, history } = setUp()
    const command = { label: 'Send mail', redo: vi.fn(), undo: vi.fn() }
    panel.call('checkpoint', { stack, verb: 'open' })
    history.run(command)
    type('a')
    for (const to of [{ id: 0 }, { position: 0 }, 'saved'])
      expect(panel.call('move', { stack, to })).toEqual({ commands: ['Undo Send mail'] })
    expect(panel.call('checkpoint', { stack, verb: 'cancel' })).toEqual({ commands: ['Undo Send mail'] })
    expect([text(), command.undo.mock.calls.length]).toEqual(['a', 0])
    expect(panel.call('move', { stack, to: 'undo' })).toEqual({})
    panel.call('move', { stack, to: 'undo', confirmed: true })
    expect(command.undo).toHaveBeenCalledOnce()
  })

  it('shows any stack, and the main one when that is gone', () => {
    const { panel, dispatch, history } = setUp()
    history.addStack('view', { track: ['ui'] })
    dispatch({ type: 'zoom', payload: 2 })
    expect(panel.summary().stacks).toEqual(['main', 'view'])
    expect(panel.labels({ stack: 'view' })).toEqual(['Start', 'zoom'])
    history.removeStack('view')
    expect(panel.summary({ stack: 'view' }).record.stack).toBe('main')
  })

  it('shows and filters the types that Redux 4 allows', () => {
    const { panel, dispatch } = setUp({ merge: { by: () => 'all' } })
    panel.call('configure', { paused: true })
    // Redux 5 would refuse them, so they get their types afterwards.
    const actions = ['a', 'b'].map((payload) => ({ type: 'type', payload }))
    actions.forEach(dispatch)
    Object.assign(actions[0], { type: 7 })
    Object.assign(actions[1], { type: Symbol('eight') })
    expect(panel.labels({ opened: [1], filter: 'eight' })).toEqual(['a', '7', 'Symbol(eight)'])
  })

  it('sends only the rows asked for', () => {
    const { panel, put } = setUp({ limit: 5000 })
    for (let n = 1; n <= 6000; n++) put(n)
    const idsAt = (from) => panel.list({ from, count: 2 }).rows.map(({ id }) => id)
    expect([idsAt(0), idsAt(2000), idsAt('end'), idsAt(9999)]).toEqual([
      [0, 1001],
      [3000, 3001],
      [5999, 6000],
      [5999, 6000],
    ])
    expect(panel.list()).toMatchObject({ total: 5001, dropped: 1000 })
    expect(panel.tree({ row: { id: 7 } }).note).toMatch('no longer there')
  })
})

describe.each([{ view: 'record' }, trace])('narrowing the $view', (view) => {
  it('filters by text and by regular expression', () => {
    const { panel, put, type } = setUp({ label: undefined })
    put(1)
    type('a')
    expect(panel.labels({ ...view, filter: 'PU' })).toEqual(['put'])
    expect(panel.labels({ ...view, filter: '/^(put|type)$/g' })).toEqual(['put', 'type'])
    expect(panel.list({ ...view, filter: '/(/' })).toMatchObject({
      total: 0,
      problem: expect.stringMatching('no regular expression'),
    })
  })

  it('finds exactly the rows that changed the value at a path', () => {
    const point = fc.record({ id: fc.nat(3), x: fc.nat(1) })
    const doc = fc.record(
      { list: fc.array(point, { maxLength: 4 }), byKey: fc.dictionary(fc.constantFrom('a', 'b'), point) },
      { requiredKeys: [] },
    )
    const paths = [['list'], ['list', 1], ['list', 1, 'x'], ['byKey', 'a'], ['byKey', 'b', 'x']]
    const property = fc.property(fc.array(doc, { maxLength: 10 }), (generated) => {
      const docs = JSON.parse(JSON.stringify([{}, ...generated]))
      const { panel, dispatch } = setUp({
        label: ({ type }) => type,
        reducer: (state = { doc: {} }, { doc }) => (doc ? { doc } : state),
        track: ['doc'],
      })
      docs.slice(1).forEach((doc, index) => dispatch({ type: `${index + 1}`, doc }))
      for (const path of paths) {
        const at = (index) => JSON.stringify(path.reduce((value, key) => value?.[key], docs[index]))
        const expected = docs.flatMap((_, index) =>
          index > 0 && at(index) !== at(index - 1) ? [`${index}`] : [],
        )
        expect(panel.labels({ ...view, changing: ['doc', ...path] })).toEqual(expected)
      }
    })
    fc.assert(property, { seed: 11, numRuns: 80 })
  })

  it('compares any two rows', () => {
    const { panel, type, put } = setUp()
    type('a')
    put(7)
    type('b')
    const ids = panel.list({ ...view, filter: '/^(type|put)$/' }).rows.map(({ id }) => id)
    expect(panel.lines({ ...view, base: ids[2], row: { id: ids[0] } })).toEqual([
      'text: "ab" → "a"',
      'doc: 7 → {}',
    ])
  })
})
