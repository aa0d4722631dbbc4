import * as retrace from 'redux-retrace'
import { expect, it } from 'vitest'
import { app, deepFreeze, exact } from './helpers'
import { Model, sharedOperations, signalChecker } from './model'
import { createRandom, seeds } from './random'

const { goTo, redo, undo } = retrace
// A reducer must not return undefined.
const defined = (value) => deepFreeze(value === undefined ? null : value)

it('behaves as a list of snapshots would, over random states, moves, saves, limits and checkpoints', () => {
  for (const seed of seeds(150)) {
    const random = createRandom(seed)
    const limit = random.pick([0, 1, 3, 6, Infinity, Infinity])
    const tools = app(defined(random.value()), { limit })
    const { edit, state, history } = tools
    const model = new Model(state(), limit)
    const { moves, checkpoints, others } = sharedOperations(tools, model, random, [], retrace)
    const checkSignals = signalChecker(tools.signals, expect)
    const change = () => {
      const mergeKey = random.pick([undefined, undefined, 'a', 'b'])
      const earlier = random.pick([...model.steps.values()]).state
      const next = random.below(8) ? defined(random.change(state())) : earlier
      edit(() => next, { meta: { history: { mergeKey } } })
      model.edit(next, mergeKey)
    }

    for (let turn = 0; turn < 60; turn++) {
      random.pick(random.pick([[change], [change], [change], moves, moves, checkpoints, others]))()
      const where = `seed ${seed}, turn ${turn}`
      expect(exact(state()), where).toBe(exact(model.state))
      expect(history.status(), where).toMatchObject(model.status())
      expect(
        history.steps().map((step) => step.id),
        where,
      ).toEqual(model.line().slice(1))
      expect(
        history.tree().map((step) => step.id),
        where,
      ).toEqual(model.ids())
      expect(checkSignals(model.status()), where).toBeLessThanOrEqual(1)
    }
    for (const id of model.ids()) expect(exact(history.stateAt(id))).toBe(exact(model.steps.get(id).state))
  }
})

it('stays exact when random unrecorded changes clash with random steps', () => {
  for (const seed of seeds(150)) {
    const random = createRandom(seed)
    const { edit, push, dispatch, state, history } = app(deepFreeze({ a: random.value(), b: random.value() }))
    const change = (old) => defined(random.change(old))
    for (let turn = 0; turn < 40; turn++) {
      const where = `seed ${seed}, turn ${turn}`
      const how = random.below(10)
      if (how < 4) edit(change)
      else if (how < 6) push(change)
      else if (how < 9) {
        const id = random.pick([0, ...history.tree().map((step) => step.id)])
        const expected = exact(history.stateAt(id))
        dispatch(goTo({ id }))
        expect(exact(state()), where).toBe(expected)
      } else {
        const { position } = history.status()
        const steps = random.below(position + 1)
        const before = exact(state())
        const jumped = exact(history.stateAt(history.steps()[position - steps - 1]?.id ?? 0))
        for (let left = steps; left > 0; left--) dispatch(undo())
        expect(exact(state()), where).toBe(jumped)
        for (let left = steps; left > 0; left--) dispatch(redo())
        expect(exact(state()), where).toBe(before)
      }
    }
  }
})

it('jumps across hundreds of steps to where single moves lead, past branches and unrecorded changes', () => {
  for (const seed of seeds(8)) {
    const random = createRandom(seed)
    const start = deepFreeze({ a: random.value(), b: { c: 0 }, list: [] })
    const options = { limit: random.pick([300, Infinity]) }
    // The second store never makes a long run of plain steps, since each is a command too.
    const [jumper, walker] = [app(start, options), app(start, options)]
    const changes = [
      (state) => ({ ...state, a: defined(random.change(state.a)) }),
      (state) => ({ ...state, b: { ...state.b, [random.pick([...'cd'])]: random.below(3) } }),
      (state) => ({ ...state, list: [...state.list.slice(random.below(2)), random.below(1000)] }),
    ]
    for (let turn = 0; turn < 25; turn++) {
      const how = random.below(4)
      const change = random.pick(changes)
      for (let left = how === 0 ? 150 : 0; left > 0; left--) {
        const next = change(jumper.state())
        if (exact(next) === exact(jumper.state())) continue
        jumper.edit(() => next)
        walker.history.transaction('edit', ({ register }) => [
          walker.edit(() => next),
          register({ redo() {}, undo() {} }),
        ])
      }
      const next = how === 1 ? change(jumper.state()) : undefined
      const id = random.pick([0, ...jumper.history.tree().map((step) => step.id)])
      for (const { push, dispatch } of [jumper, walker]) {
        if (next) push(() => next)
        if (how > 0) dispatch(goTo({ id }))
      }
      expect(exact(jumper.state()), `seed ${seed}, turn ${turn}`).toBe(exact(walker.state()))
      expect(jumper.history.status()).toEqual(walker.history.status())
    }
  }
})
