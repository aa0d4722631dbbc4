import { goTo, redo, undo } from 'redux-retrace'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { describe, expect, it } from 'vitest'
import { app, deepFreeze, exact } from '../core/helpers'
import { createRandom, seeds } from '../core/random'

const FORMS = {
  list: [(nodes) => nodes, (nodes) => nodes],
  table: [Object.values, (nodes) => Object.fromEntries(nodes.map((node) => [node.id, node]))],
  Map: [(map) => [...map.values()], (nodes) => new Map(nodes.map((node) => [node.id, node]))],
}
const node = (id, selected = false, n = 0) => ({ id, selected, n })

describe.each(Object.keys(FORMS))('a * over a %s', (form) => {
  const [read, build] = FORMS[form]

  it('excludes a field of each item, which keeps its last value wherever a move puts the item', () => {
    for (const seed of seeds(25)) {
      const { pick, below } = createRandom(seed)
      const layers = (...lists) =>
        deepFreeze({ layers: lists.map((nodes, id) => ({ id, nodes: build(nodes) })) })
      const tools = app(layers([node('a'), node('b')], [node('c')]), {
        exclude: ['layers.*.nodes.*.selected'],
      })
      const { edit, dispatch, state, history } = tools
      const lists = () => state().layers.map(({ nodes }) => read(nodes))
      const each = (change, next = layers(...lists().map(change))) => edit(() => next)
      const tracked = () => exact(lists().map((nodes) => nodes.map(({ id, n }) => [id, n])))
      const [snapshots, selected] = [[tracked()], {}]
      for (let turn = 1; turn < 40; turn++) {
        const [one, to, { position }] = [pick(lists().flat()) ?? node(`n${turn}`), below(2), history.status()]
        const change = (fields) =>
          each((nodes) => nodes.map((other) => (other === one ? { ...one, ...fields } : other)))
        const put = (added) =>
          each((nodes, at) => [...nodes.filter((other) => other !== added), ...(at === to ? [added] : [])])
        if (below(3)) {
          pick([
            () => change({ selected: (selected[one.id] = turn) }),
            () => change({ n: turn }),
            () => put(one),
            () => put(node(`n${turn}`)),
            () => each((nodes) => nodes.filter((other) => other !== one)),
          ])()
          if (tracked() !== snapshots[position]) snapshots.splice(position + 1, Infinity, tracked())
        } else dispatch(goTo({ position: below(snapshots.length) }))
        const where = `seed ${seed}, turn ${turn}`
        expect([tracked(), history.status().length], where).toEqual([
          snapshots[history.status().position],
          snapshots.length - 1,
        ])
        for (const { id, n } of lists().flat())
          expect(
            exact(
              lists()
                .flat()
                .find((other) => other.id === id),
            ),
            where,
          ).toBe(exact(node(id, selected[id], n)))
      }
    }
  })

  it('follows a field of each item, and keeps the identity of the others', () => {
    const doc = (...nodes) => ({ nodes: build(nodes) })
    const other = node('c')
    const { edit, dispatch, state, history } = app(doc(node('a', true), node('b'), other), {
      follow: ['nodes.*.selected'],
    })
    edit(() => doc(node('b', true), other))
    edit(() => doc(node('b'), other))
    expect(history.status().length).toBe(1)
    dispatch(undo())
    expect(exact(state())).toBe(exact(doc(node('a', true), node('b'), other)))
    dispatch(redo())
    expect(exact(state())).toBe(exact(doc(node('b', true), other)))
    expect(read(state().nodes)[1]).toBe(other)
  })
})

it('keeps apart the equal keys of two documents', () => {
  const docs = (a, b) => ({ docs: { a, b } })
  const { edit, dispatch, state } = app(docs([node(1, 'a')], [node(1, 'b')]), {
    exclude: ['docs.*.*.selected'],
  })
  edit(() => docs([], [node(1, 'b')]))
  edit(() => docs([], [node(1, 'later')]))
  dispatch(undo())
  expect(state()).toEqual(docs([node(1, 'a')], [node(1, 'later')]))
})

it('matches the key that a stack tracks, survives a file, and is a plain key in an array', () => {
  const start = { docs: { a: { n: 0, hover: 0 } }, odd: { '*': 0, n: 0 } }
  const options = { track: ['docs.a', 'odd'], exclude: ['docs.*.hover', 'docs.a.*.x', ['odd', '*']] }
  const { store, edit } = app(start, options)
  edit(() => ({ docs: { a: { n: 1, hover: 1 } }, odd: { '*': 1, n: 1 } }))
  const imported = app({ docs: { a: { n: 0, hover: 2 } }, odd: { '*': 2 } }, options)
  importHistory(imported.store, exportHistory(store))
  imported.dispatch(undo())
  expect(imported.state()).toEqual({ docs: { a: { n: 0, hover: 2 } }, odd: { '*': 2, n: 0 } })
})
