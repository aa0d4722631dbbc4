// What has left the record must not stay reachable from it.
import { setImmediate } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { clearHistory, markSaved, undo } from 'redux-retrace'
import { expect, it } from 'vitest'
import { app } from './helpers'

setFlagsFromString('--expose-gc')
const collect = runInNewContext('gc')

it.each([
  ['a removed stack', ({ history }) => history.removeStack('doc')],
  ['clearHistory', ({ dispatch }) => dispatch(clearHistory({ all: true }))],
  ['the limit, past the saved mark', ({ set }) => [...Array(300).keys()].forEach((doc) => set({ doc }))],
  [
    'the limit, on a branch',
    ({ set, dispatch, doc }) => [
      dispatch(undo({ stack: 'doc', steps: 200 })),
      set({ doc: -1 }),
      doc.configure({ limit: 1 }),
    ],
  ],
])('lets go of old values after %s', async (_, drop) => {
  const tools = app({ doc: 0 })
  const doc = tools.history.addStack('doc', { track: ['doc'], limit: 200 })
  tools.dispatch(markSaved({ stack: 'doc' }))
  const values = Array.from({ length: 150 }, (_, time) => {
    const value = new Date(time)
    tools.set({ doc: value })
    return new WeakRef(value)
  })
  tools.set({ doc: 'last' })
  const alive = async () => {
    tools.reduced.length = 0
    await setImmediate()
    collect()
    return values.filter((value) => value.deref()).length
  }
  doc.steps()
  expect(await alive()).toBe(150)
  drop({ ...tools, doc })
  expect(await alive()).toBe(0)
  expect(doc.status().canRedo).toBe(false)
})

it('keeps no frame of the drags in a checkpoint that stays open', async () => {
  const { history, edit, state, reduced } = app({ x: 0 })
  const outer = history.checkpoint()
  const frames = []
  for (let x = 1; x <= 60; x += 10) {
    const gesture = x > 30 ? history.checkpoint() : undefined
    for (let moved = 0; moved < 10; moved++) {
      edit(() => ({ x: x + moved }), { meta: { history: { mergeKey: x } } })
      // A checkpoint keeps the state that it began at.
      if (moved < 9) frames.push(new WeakRef(state()))
    }
    gesture?.squash()
  }
  reduced.length = 0
  await setImmediate()
  collect()
  expect(frames.filter((frame) => frame.deref()).length).toBe(0)
  outer.cancel()
  expect(state()).toEqual({ x: 0 })
})
