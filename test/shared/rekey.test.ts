import { createEntityAdapter } from '@reduxjs/toolkit'
import { getHistory, goTo, redo, undo } from 'redux-retrace'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { expect, it } from 'vitest'
import { app, changing, deferred, exact } from '../core/helpers'
import { createRandom, seeds } from '../core/random'

/** The server's answer, which the reducer applies everywhere. */
const naming = (from, to) =>
  changing(
    (state) =>
      JSON.parse(
        JSON.stringify(state)
          .replaceAll(`"${from}":`, `"${to}":`)
          .replaceAll(`"${from}"`, JSON.stringify(to)),
      ),
    {
      meta: { history: { rekey: [from, to] } },
    },
  )

/** An action whose reducer reads its payload. */
const withPayload = (payload, change) => ({
  type: 'edit',
  payload,
  change(state) {
    return change(state, this.payload)
  },
})

it('undoes and redoes an item under its final name', () => {
  const { edit, dispatch, state, history, heard } = app([])
  const conflicts = heard('conflict')
  edit(() => [{ id: 'tmp' }], { payload: { id: 'tmp' } })
  dispatch(naming('tmp', 7))
  expect(history.steps().map(({ actions }) => actions[0].payload)).toEqual([{ id: 7 }])
  dispatch(undo())
  expect(state()).toEqual([])
  dispatch(redo())
  expect([state(), conflicts]).toEqual([[{ id: 7 }], []])
})

it('renames in every stack, in followed paths, in a step that is undone, and a long address', () => {
  const blob = `blob:https://example.com/${'0'.repeat(60)}`
  const { store, set, dispatch, state } = app(
    { src: `${blob}1`, other: [], selected: null },
    { follow: ['selected'], stacks: { other: { track: ['other'] } } },
  )
  set({ src: blob, selected: blob })
  set({ other: [blob] })
  dispatch(undo({ stack: 'other' }))
  set({ src: `${blob}2`, selected: null })
  dispatch(undo())
  dispatch(naming(blob, '/a.png'))
  for (const action of [redo({ stack: 'other' }), undo(), redo(), redo(), undo()]) dispatch(action)
  expect([state(), getHistory(store, 'other').status().length]).toEqual([
    { src: '/a.png', other: ['/a.png'], selected: '/a.png' },
    1,
  ])
})

it.each([
  ['resolve', false],
  ['resolve', true],
  ['reject', false],
  ['reject', true],
])('renames in a transaction that goes on to %s (background: %s)', async (ending, background) => {
  const { edit, dispatch, state, history, heard } = app({ list: [], n: 0 })
  const conflicts = heard('conflict')
  const request = deferred()
  const add = withPayload('tmp', (state, id) => ({ ...state, list: [{ id }] }))
  const done = history.transaction('add', (tools) => (tools.dispatch(add), request.promise), { background })
  edit((state) => ({ ...state, n: 1 }))
  dispatch(naming('tmp', 7))
  request[ending]()
  await done.catch(() => {})
  const expected = { list: ending === 'resolve' ? [{ id: 7 }] : [], n: 1 }
  expect([state(), JSON.stringify(history.steps()).includes('tmp')]).toEqual([expected, false])
  dispatch(undo({ steps: 2 }))
  expect(state()).toEqual({ list: [], n: 0 })
  dispatch(redo({ steps: 2 }))
  expect([state(), conflicts]).toEqual([expected, []])
})

it('renames in a checkpoint, a queue and a step that is still merging', () => {
  const { edit, dispatch, state, history } = app(
    {
      list: [
        { id: 'tmp', n: 0 },
        { id: 'tmp2', n: 0 },
      ],
      selected: 'tmp',
    },
    { follow: ['selected'] },
  )
  const bump = (id) =>
    withPayload(id, (state, id) => ({
      ...state,
      list: state.list.map((item) => (item.id === id ? { id, n: item.n + 1 } : item)),
    }))
  const queue = history.queue()
  queue.push(bump('tmp'))
  const checkpoint = history.checkpoint()
  edit(({ list }) => ({ list: list.slice(1), selected: null }))
  dispatch(naming('tmp', 7))
  checkpoint.cancel()
  queue.commit()
  expect(state()).toEqual({
    list: [
      { id: 7, n: 1 },
      { id: 'tmp2', n: 0 },
    ],
    selected: 7,
  })

  dispatch({ ...bump('tmp2'), meta: { history: { mergeKey: 'tmp2' } } })
  dispatch(naming('tmp2', 8))
  dispatch({ ...bump(8), meta: { history: { mergeKey: 8 } } })
  dispatch(undo())
  expect(state().list).toEqual([
    { id: 7, n: 1 },
    { id: 8, n: 0 },
  ])
})

it.each([['tmp'], [['', 1]], [[1, 2]], [['tmp', null]], [['tmp', 1, 2]]])(
  'refuses the rekey %j, and changes nothing',
  (rekey) => {
    const { set, state } = app({ n: 0 })
    expect(() => set({ n: 1 }, { meta: { history: { rekey } } })).toThrow('must be [from, to]')
    expect(state()).toEqual({ n: 0 })
  },
)

it('gives on every branch, and after an import, the states of a history that had the final names all along', () => {
  const adapter = createEntityAdapter()
  for (const seed of seeds(40)) {
    const { pick, below } = createRandom(seed)
    const [renamed, final] = [0, 1].map(() =>
      app(adapter.getInitialState(), { limit: seed % 4 ? Infinity : 5 }),
    )
    const names = new Map()
    const both = (action) => {
      renamed.dispatch(action((id) => names.get(id)))
      final.dispatch(action((id) => id))
    }
    const name = (id) => {
      if (names.get(id) !== id) renamed.dispatch(naming(names.get(id), id))
      names.set(id, id)
    }
    for (let turn = 0; turn < 30; turn++) {
      const [id, fresh, steps] = [pick(final.state().ids), seed % 2 ? 100 - turn : `k${turn}`, 1 + below(3)]
      const to = pick(final.history.tree())?.id ?? 0
      names.set(fresh, `tmp${turn}`)
      pick([
        () =>
          both((named) =>
            changing((state) => adapter.addOne(state, { id: named(fresh), link: named(id) ?? null })),
          ),
        () => both((named) => changing((state) => adapter.addOne(state, { id: named(fresh) }))),
        () =>
          both((named) =>
            changing((state) => adapter.updateOne(state, { id: named(id), changes: { turn } })),
          ),
        () => both((named) => changing((state) => adapter.removeOne(state, named(id)))),
        () => both(() => undo({ steps })),
        () => both(() => goTo({ id: to })),
        () => name(pick([...names.keys()])),
      ])()
    }
    for (const id of names.keys()) name(id)
    const imported = app({})
    importHistory(imported.store, exportHistory(renamed.store))
    for (const { id } of final.history.tree())
      for (const { history } of [renamed, imported])
        expect(exact(history.stateAt(id)), `seed ${seed}`).toBe(exact(final.history.stateAt(id)))
  }
})
