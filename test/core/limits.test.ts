import { goTo, redo, undo } from 'redux-retrace'
import { describe, expect, it } from 'vitest'
import { app } from './helpers'
import { createRandom, seeds } from './random'

const MB = 1e6
const paste = (image) => ({ type: 'paste', image, change: (old) => [...old, image] })

describe('maxBytes', () => {
  it.each([
    ['a string', (at) => `${at}`.padEnd(MB, 'x')],
    ['a string of two-byte characters', (at) => `${at}`.padEnd(MB / 2, '語')],
    ['a typed array', () => new Float32Array(MB / 4)],
    ['a blob', () => new Blob([new Uint8Array(MB)])],
    // V8 takes 40 bytes for each of these, and 8 for its place.
    ['plain data', () => Array.from({ length: MB / 48 }, (_, x) => ({ x, y: x }))],
  ])('keeps about as many steps as fit, each with 1 MB as %s', (_, image) => {
    const { dispatch, state, history } = app([], { maxBytes: 8 * MB })
    for (let at = 0; at < 20; at++) dispatch(paste(image(at)))
    const { length } = history.status()
    expect(length).toBeGreaterThanOrEqual(4)
    expect(length).toBeLessThanOrEqual(16)
    dispatch(goTo({ position: 0 }))
    expect(state().length).toBe(20 - length)
  })

  it('keeps the newest step whatever it weighs, and counts other branches and merged actions', () => {
    const { dispatch, history } = app([], { maxBytes: 2.5 * MB })
    const big = (meta?) => dispatch({ ...paste(new Uint8Array(MB)), meta })
    for (const action of [big, () => dispatch(undo()), big, () => dispatch(undo()), big]) action()
    expect(history.tree().map(({ id }) => id)).toEqual([2, 3])
    for (let count = 0; count < 4; count++) big({ history: { mergeKey: 1 } })
    expect(history.tree().map(({ id }) => id)).toEqual([4])
  })

  it('gives back what it dropped when a checkpoint is cancelled, and counts that again', () => {
    const { dispatch, history } = app([], { maxBytes: 2.5 * MB })
    const big = () => dispatch(paste(new Uint8Array(MB)))
    const ids = () => history.steps().map(({ id }) => id)
    for (let count = 0; count < 2; count++) big()
    const checkpoint = history.checkpoint()
    for (let count = 0; count < 2; count++) big()
    checkpoint.cancel()
    expect(ids()).toEqual([1, 2])
    big()
    expect(ids()).toEqual([2, 5])
  })

  it('refuses what is no number', () => {
    expect(() => app([], { maxBytes: '5 MB' })).toThrow('must be a number of bytes')
  })
})

it('lists the steps alike however often they are read', () => {
  for (const seed of seeds(40)) {
    const random = createRandom(seed)
    const limit = random.pick([3, 8, Infinity])
    const [eager, lazy] = [0, 1].map(() => ({ ...app({ n: 0 }, { limit }), open: [] }))
    for (let turn = 0; turn < 60; turn++) {
      const [n, how] = [random.below(4), random.pick(['cancel', 'squash'])]
      const operation = random.pick([
        ({ set }) => set({ n: turn }, { type: `${turn}` }),
        ({ set }) => set({ n: turn }, { type: `${turn}` }),
        ({ set }) => set({ n }, { meta: { history: { mergeKey: 1 } } }),
        ({ dispatch }) => dispatch(undo({ steps: n })),
        ({ dispatch }) => dispatch(redo()),
        ({ history, dispatch }) => dispatch(goTo({ id: history.tree()[n]?.id ?? 0 })),
        ({ history, open }) => open.push(history.checkpoint()),
        ({ open }) => open.pop()?.[how](),
      ])
      for (const tools of [eager, lazy]) operation(tools)
      const plain = (steps) => steps.map((step) => ({ ...step, actions: step.actions.length }))
      const line = eager.history.steps()
      const all = new Map(plain(eager.history.tree()).map((step) => [step.id, step]))
      expect([plain(line), line.length], `seed ${seed}`).toEqual([
        line.map(({ id }) => all.get(id)),
        eager.history.status().length,
      ])
      for (const [start, end] of [[-n], [n, -1], [1, n], [undefined, 99]])
        expect(plain(eager.history.steps({ start, end })), `seed ${seed}`).toEqual(
          plain(line.slice(start, end)),
        )
      if (n === 0) expect(plain(lazy.history.steps()), `seed ${seed}`).toEqual(plain(line))
    }
  }
})
