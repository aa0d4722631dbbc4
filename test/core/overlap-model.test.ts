// Transactions and checkpoints open and close in every order, while the user and a colleague go on.
import { redo, undo } from 'redux-retrace'
import { expect, it } from 'vitest'
import { app, changing, deepFreeze, deferred } from './helpers'
import { createRandom, seeds } from './random'

/** Each change leaves its name in a table and a list, so that a state says which changes are in it. */
const changeNamed = (name, title) =>
  changing(
    (old) =>
      deepFreeze({
        seen: { ...old.seen, [name]: 1 },
        list: [...old.list, name],
        title: title ? name : old.title,
      }),
    { type: name },
  )

const chainOf = (work) => (work ? [work, ...chainOf(work.parent)] : [])
const isAlive = ({ rolledBack }) => !rolledBack
/** The work whose step must list a change: the outermost transaction or squashed checkpoint around it. */
const groupOf = ({ work, name }) => chainOf(work).findLast(({ gathers }) => gathers)?.name ?? name

async function play(seed, withMoves) {
  const random = createRandom(seed)
  const tools = app({ seen: {}, list: [], title: '' })
  const { dispatch, state, history } = tools
  const errors = tools.heard('error')
  const changes = []
  let open = []
  let count = 0
  const ofKind = (kind) => open.filter((work) => work.kind === kind)
  const some = (kind, act) => ofKind(kind).length > 0 && act(random.pick(ofKind(kind)))
  const change = (by, send, work?) => {
    const made = { name: `${by}${++count}`, theirs: by === 'theirs', title: !random.below(3), work }
    changes.push(made)
    send(changeNamed(made.name, made.title))
  }
  const close = (work, failed) => {
    const inside = open.filter((other) => chainOf(other).includes(work))
    const closed = inside.filter(
      (other) => other === work || other.kind === 'checkpoint' || (failed && work.gathers),
    )
    open = open.filter((other) => !closed.includes(other))
    // A transaction in a cancelled checkpoint runs on, and fails when it ends.
    for (const other of inside) other.failed ||= failed
    for (const made of changes) made.rolledBack ||= failed && chainOf(made.work).includes(work)
    for (const other of open) while (closed.includes(other.parent)) other.parent = other.parent.parent
  }
  const begin = (starter, parent) => {
    const work = { kind: 'transaction', name: `t${++count}`, gathers: true, parent, answer: deferred() }
    const run = (given) => ((work.tools = given), work.answer.promise)
    work.done = starter.transaction(work.name, run, { background: !random.below(2) }).catch(() => {})
    open.push(work)
    if (random.below(3)) change('late', work.tools.dispatch, work)
  }
  const end = async (work) => {
    const succeeds = random.below(3) > 0
    work.answer[succeeds ? 'resolve' : 'reject']()
    await work.done
    close(work, !succeeds || work.failed)
  }
  const finish = (work) => {
    const how = random.pick(['commit', 'squash', 'cancel'])
    work.checkpoint[how](work.name)
    close(work, how === 'cancel')
    work.gathers = how === 'squash'
  }
  const operations = [
    () => change('mine', dispatch, ofKind('checkpoint').at(-1)),
    () => change('theirs', (action) => history.unrecorded(() => dispatch(action))),
    () => begin(history, ofKind('checkpoint').at(-1)),
    () => !random.below(3) && some('transaction', (work) => begin(work.tools, work)),
    () => some('transaction', (work) => change('late', work.tools.dispatch, work)),
    () => some('transaction', end),
    () =>
      open.push({
        kind: 'checkpoint',
        name: `c${++count}`,
        parent: ofKind('checkpoint').at(-1),
        checkpoint: history.checkpoint(),
      }),
    () => some('checkpoint', finish),
    ...(withMoves ? [() => dispatch(undo({ steps: 1 + random.below(2) })), () => dispatch(redo())] : []),
  ]

  const names = (list) => list.map(({ name }) => name)
  const check = (where) => {
    const alive = changes.filter(isAlive)
    const { seen, list, title } = state()
    expect(errors, where).toEqual([])
    expect([...list].sort(), where).toEqual(Object.keys(seen).sort())
    if (!withMoves)
      return expect({ list, title }, where).toEqual({
        list: names(alive),
        title: alive.findLast((made) => made.title)?.name ?? '',
      })
    expect(
      list.filter((name) => name.startsWith('theirs')),
      where,
    ).toEqual(names(alive.filter(({ theirs }) => theirs)))
    expect(names(alive), where).toEqual(expect.arrayContaining(list))
    const last = alive.findLast((made) => made.title)
    if (last?.theirs) expect(title, where).toBe(last.name)
  }
  for (let turn = 0; turn < 40 || open.length > 0; turn++) {
    if (turn < 40) await random.pick(operations)()
    else await some(random.pick(open).kind, (work) => (work.checkpoint ? finish(work) : end(work)))
    check(`seed ${seed}, turn ${turn}`)
  }
  return { ...tools, changes, names }
}

it('loses no change of theirs, and lists each action under the work that it belongs to', async () => {
  for (const seed of seeds(150)) {
    const { history, dispatch, state, changes, names } = await play(seed, false)
    const groups = {}
    for (const made of changes)
      if (isAlive(made) && !made.theirs) (groups[groupOf(made)] ??= []).push(made.name)
    const listed = history.steps().map(({ label, actions }) => [label, actions.map(({ type }) => type)])
    expect([listed.length, Object.fromEntries(listed)], `seed ${seed}`).toEqual([
      Object.keys(groups).length,
      groups,
    ])
    let left = names(changes.filter(isAlive))
    for (const [, actions] of listed.reverse()) {
      dispatch(undo())
      left = left.filter((name) => !actions.includes(name))
      expect([state().list, Object.keys(state().seen).sort()], `seed ${seed}`).toEqual([
        left,
        [...left].sort(),
      ])
    }
  }
})

it('holds with moves among them too, and then undoes to just what they did', async () => {
  for (const seed of seeds(150)) {
    const { history, dispatch, state, changes, names } = await play(seed, true)
    const [before, { position, busy }] = [state(), history.status()]
    dispatch(undo({ steps: position }))
    expect([busy, state().list], `seed ${seed}`).toEqual([
      false,
      names(changes.filter(({ theirs }) => theirs)),
    ])
    dispatch(redo({ steps: position }))
    expect(state(), `seed ${seed}`).toEqual(before)
  }
})
