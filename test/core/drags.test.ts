// A drag is diffed when it ends, and must give the same results as if each frame had been.
import { redo, undo } from 'redux-retrace'
import { afterEach, expect, it, vi } from 'vitest'
import { app, changing, deferred } from './helpers'
import { createRandom, seeds } from './random'

const DRAG = { meta: { history: { mergeKey: 'drag' } } }

afterEach(() => vi.unstubAllEnvs())

/** Its table counts how often the library lists it. */
function board() {
  // The warnings of a development build read the state too.
  vi.stubEnv('NODE_ENV', 'production')
  let listings = 0
  const table = (shapes) => new Proxy(shapes, { ownKeys: () => (listings++, Reflect.ownKeys(shapes)) })
  const tools = app({ liked: false, shapes: table({ a: { x: 0 }, b: { x: 0 } }) })
  const moving = (x) => (state) => ({ ...state, shapes: table({ a: { x }, b: state.shapes.b }) })
  const drag = (from, to) => {
    const before = listings
    for (let x = from; x <= to; x++) tools.edit(moving(x), DRAG)
    return listings - before
  }
  return { ...tools, drag }
}

it.each([
  ['alone', () => undefined],
  ['in a checkpoint', (history) => history.checkpoint()],
])('does not read the table while a shape is dragged %s', (_, open) => {
  const { history, drag, dispatch, state } = board()
  const checkpoint = open(history)
  expect(drag(1, 2)).toBeGreaterThan(0)
  expect(drag(3, 100)).toBe(0)
  checkpoint?.squash('drag')
  expect(history.steps().map(({ actions }) => actions.length)).toEqual([100])
  dispatch(undo())
  expect(state().shapes.a.x).toBe(0)
  dispatch(redo())
  expect(state().shapes.a.x).toBe(100)
})

it('reads it once a frame while a transaction is pending', async () => {
  const { history, drag, dispatch, state, edit } = board()
  const request = deferred()
  const liking = history.transaction('like', ({ dispatch }) => {
    dispatch(changing((state) => ({ ...state, liked: true })))
    return request.promise
  })
  drag(1, 2)
  // For its keys, and for its symbols.
  expect(drag(3, 103)).toBe(101 * 2)
  edit((state) => ({ ...state, shapes: { ...state.shapes, b: { x: 1 } } }))
  request.reject(new Error('refused'))
  await expect(liking).rejects.toThrow('refused')
  expect(state()).toEqual({ liked: false, shapes: { a: { x: 103 }, b: { x: 1 } } })
  dispatch(undo({ steps: 2 }))
  expect(state()).toEqual({ liked: false, shapes: { a: { x: 0 }, b: { x: 0 } } })
})

it('closes nested checkpoints around drags as if each frame were a step', () => {
  for (const seed of seeds(150)) {
    const run = (rest) => {
      const { below, pick } = createRandom(seed)
      const { history, edit, push, dispatch, state } = app({ a: 0, b: 0, extra: 0, theirs: 0 })
      const open = [history.checkpoint()]
      const seen = []
      let fresh = 0
      for (let turn = 0; turn < 25; turn++) {
        const choice = below(8)
        if (choice === 0) open.push(history.checkpoint())
        else if (choice === 1 && open.length > 1) open.pop()[pick(['cancel', 'squash', 'commit'])]()
        else if (choice === 2) push({ theirs: ++fresh })
        else {
          const key = pick(['a', 'a', 'b'])
          for (let frames = below(5); frames > 0; frames--) {
            const fields = { [key]: ++fresh, ...(below(4) === 0 && { extra: fresh }) }
            edit((state) => ({ ...state, ...fields }), rest)
          }
        }
        seen.push(state())
      }
      open[0].squash()
      for (const move of [undo, redo]) seen.push((dispatch(move()), state()))
      return [seen, history.steps().map(({ actions }) => actions.length)]
    }
    expect(run(DRAG), `seed ${seed}`).toEqual(run(undefined))
  }
})
