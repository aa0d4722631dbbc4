// A user and a colleague work in the same lists and the same entity adapter.
import { createEntityAdapter } from '@reduxjs/toolkit'
import * as retrace from 'redux-retrace'
import { expect, it } from 'vitest'
import { app, changing, deepFreeze, deferred, exact } from './helpers'
import { Model, sharedOperations, signalChecker } from './model'
import { createRandom, seeds } from './random'

const { getHistory, redo, undo } = retrace
const adapter = createEntityAdapter()
const empty = () => deepFreeze({ counts: {}, list: [], todos: adapter.getInitialState() })

/**
 * A random change to the items with these ids, as a pure function that works on any state. With `newId`, items
 * are only ever added under new ids, so that none changes places.
 */
function changeTo(ids, random, newId?) {
  const id = random.pick(ids.slice(-4))
  const added = newId?.(ids) ?? id
  const value = random.below(3)
  const inList = (change) => (state) => ({ ...state, list: change(state.list) })
  const inTodos = (change) => (state) => ({ ...state, todos: change(state.todos) })
  const without = (list, id) => list.filter((item) => item.id !== id)
  const found = (list) => list.find((item) => item.id === added) ?? { id: added, value }
  const change = random.pick([
    (state) => ({ ...state, counts: { ...state.counts, [id]: (state.counts[id] ?? 0) + value - 1 } }),
    inList((list) => [...without(list, added), found(list)]),
    inList((list) => [found(list), ...without(list, added)]),
    inList((list) => without(list, id)),
    inList((list) => list.map((item) => (item.id === id ? { id, value } : item))),
    inTodos((todos) => adapter.addOne(todos, { id: added, value })),
    inTodos((todos) => adapter.addOne(todos, { id: added, value })),
    inTodos((todos) => adapter.updateOne(todos, { id, changes: { value } })),
    inTodos((todos) => adapter.removeOne(todos, id)),
  ])
  return (state) => deepFreeze(change(state))
}

/** The part of a state that has these ids. */
function partOf({ counts, list, todos }, ids) {
  const only = (object) =>
    Object.fromEntries(Object.entries(object).filter(([key]) => ids.some((id) => `${id}` === key)))
  return {
    counts: only(counts),
    list: list.filter((item) => ids.includes(item.id)),
    todos: { ids: todos.ids.filter((id) => ids.includes(id)), entities: only(todos.entities) },
  }
}

const sorted = ({ counts, list, todos }) =>
  [Object.entries(counts), list, todos.ids, Object.entries(todos.entities)].map((items) =>
    items.map(exact).sort(),
  )

function expectAgreement({ ids, entities }, where) {
  expect(ids.map(String).sort(), where).toEqual(Object.keys(entities).sort())
}

const idsFor = (seed, numbers) => numbers.map((number) => (seed % 2 ? number : `id${number}`))
// Moving an item past a colleague's is a step although it leaves the user's own part as it was.
const isStep = (before, after) => exact(before) !== exact(after)

it('takes back only what the user did, whatever is mixed in', async () => {
  for (const seed of seeds(120)) {
    const random = createRandom(seed)
    const [mine, theirs] = [idsFor(seed, [1, 3, 5]), idsFor(seed, [2, 4, 6])]
    // Two states cannot tell which of two neighbours passed the other, so order counts only where none does.
    const reorders = seed % 4 < 2
    let lastNumber = 6
    const newId = (ids) => ids[ids.push(...idsFor(seed, [++lastNumber])) - 1]
    const changeOf = (ids) => changeTo(ids, random, reorders ? undefined : newId)
    const text = (part) => exact(reorders ? sorted(part) : part)
    const limit = random.pick([3, 6, Infinity])
    const tools = app(
      { ...empty(), other: 0, selection: 0 },
      { limit, follow: ['selection'], resetOn: 'load', stacks: { other: { track: ['other'] } } },
    )
    const { edit, push, set, dispatch, state, history } = tools
    const model = new Model(empty(), limit)
    const open = []
    const { moves, checkpoints, others } = sharedOperations(tools, model, random, open, retrace)
    const checkSignals = signalChecker(tools.signals, expect)
    let colleague = empty()
    let other = 0

    // Only changes that show in the user's own part just when they show at all, so that the model can tell what is a step.
    const usable = (change, from, actual) => isStep(from, change(from)) === isStep(actual, change(actual))
    const myChanges = (count) => {
      const changes = Array.from({ length: count }, () => changeOf(mine))
      const all = (from) => changes.reduce((next, change) => change(next), from)
      const fits = changes.every((change, at) => {
        const upTo = (from) => changes.slice(0, at).reduce((next, earlier) => earlier(next), from)
        return usable(change, upTo(model.state), upTo(state()))
      })
      return fits && usable(all, model.state, state()) ? { changes, all } : myChanges(count)
    }
    const userEdits = () => {
      const { all } = myChanges(1)
      edit(all)
      model.edit(all(model.state))
    }
    const colleagueEdits = () => {
      const change = changeOf(theirs)
      push(change)
      colleague = change(colleague)
    }
    const refuse = () => {
      throw new Error('refused')
    }
    const grouped = [
      () => {
        const { changes, all } = myChanges(3)
        history.transaction('three', () => changes.forEach((change) => edit(change)))
        model.edit(all(model.state))
      },
      () => {
        const work = () => {
          edit(changeOf(mine))
          colleagueEdits()
          refuse()
        }
        expect(() => history.transaction('failing', work)).toThrow('refused')
      },
      () => {
        const queue = history.queue()
        queue.push(changing(changeOf(mine)), undo(), changing(refuse))
        expect(queue.commit).toThrow('refused')
        model.lastId = Math.max(model.lastId, probeLastId())
      },
      async () => {
        const [first, second] = [changeOf(mine), changeOf(mine)]
        const request = deferred()
        const done = history.transaction('optimistic', async (tools) => {
          tools.dispatch(changing(first))
          await request.promise
          tools.dispatch(changing(second))
          refuse()
        })
        colleagueEdits()
        const counted = (state) => ({
          ...state,
          counts: { ...state.counts, [mine[0]]: (state.counts[mine[0]] ?? 0) + 5 },
        })
        edit(counted)
        model.edit(counted(model.state))
        request.resolve()
        await expect(done).rejects.toThrow('refused')
      },
      () => set({ selection: random.below(9) }),
      () => set({ other: ++other }),
      () => {
        if (random.below(4)) return
        dispatch({ type: 'load' })
        model.reset(model.state)
        open.length = 0
      },
    ]
    // Ids are never reused, so a queue that is rolled back uses some up.
    const probeLastId = () => {
      const checkpoint = history.checkpoint()
      edit((state) => ({ ...state, probe: true }))
      const { id } = history.steps().at(-1)
      checkpoint.cancel()
      return id
    }
    const notSquash = checkpoints.filter((_, index) => index !== 4)

    for (let turn = 0; turn < 60; turn++) {
      await random.pick(
        random.pick([[userEdits], [userEdits], [colleagueEdits], moves, moves, notSquash, others, grouped]),
      )()
      const where = `seed ${seed}, turn ${turn}`
      expect(text(partOf(state(), mine)), where).toBe(text(model.state))
      expect(text(partOf(state(), theirs)), where).toBe(text(colleague))
      expect(state().other, where).toBe(other)
      expect(history.status(), where).toMatchObject(model.status())
      expectAgreement(state().todos, where)
      checkSignals(model.status())
    }
    expect(getHistory(tools.store, 'other').status().length).toBe(other)
  }
})

it('keeps ids and entities in agreement, and moves reversible, when both work on the same items', async () => {
  for (const seed of seeds(120)) {
    const random = createRandom(seed)
    const ids = idsFor(seed, [1, 2, 3])
    const tools = app(empty(), { limit: random.pick([4, Infinity]) })
    const { edit, push, dispatch, state, history } = tools
    const checkSignals = signalChecker(tools.signals, expect)
    const change = () => changeTo(ids, random)
    const open = []
    const pending = []
    const failures = tools.heard('error')
    const awaited = () => {
      const request = deferred()
      pending.push(request)
      return request.promise
    }
    const command = () => ({
      redo: () => (random.below(2) ? awaited() : 0),
      undo: () => (random.below(2) ? awaited() : 0),
    })
    const settleOne = async () => {
      pending
        .splice(random.below(pending.length), 1)[0]
        ?.[random.pick(['resolve', 'resolve', 'reject'])]('refused')
      for (let tick = 0; tick < 12; tick++) await undefined
    }
    const operations = [
      () => edit(change()),
      () => edit(change(), { meta: { history: { mergeKey: 1 } } }),
      () => edit(change(), { meta: { history: { mergeKey: 1 } } }),
      () => push(change()),
      () => push(change()),
      () => dispatch(undo({ steps: 1 + random.below(3) })),
      () => dispatch(redo({ steps: 1 + random.below(3) })),
      () => open.push(history.checkpoint()),
      () => open.splice(random.below(open.length))[0]?.[random.pick(['commit', 'squash', 'cancel'])](),
      () => void Promise.resolve(history.run(command())).catch(() => {}),
      () => {
        const work = async (tools) => {
          tools.dispatch(changing(change()))
          await awaited()
          tools.dispatch(changing(change()))
        }
        history.transaction('async', work).catch(() => {})
      },
      settleOne,
      settleOne,
      settleOne,
    ]
    for (let turn = 0; turn < 70; turn++) {
      await random.pick(operations)()
      const where = `seed ${seed}, turn ${turn}`
      expectAgreement(state().todos, where)
      expect(new Set(state().list.map((item) => item.id)).size, where).toBe(state().list.length)
      checkSignals(history.status())
    }

    const finish = async () => {
      while (history.status().busy) {
        pending.shift()?.resolve()
        await undefined
      }
    }
    await finish()
    const before = exact(state())
    const { position } = history.status()
    for (const move of [undo, redo]) {
      for (let left = position; left > 0; left--) dispatch(move())
      await finish()
      expectAgreement(state().todos, `seed ${seed}`)
    }
    expect(exact(state()), `seed ${seed}`).toBe(before)
    for (const { error } of failures) if (error !== 'refused') throw error
  }
})
