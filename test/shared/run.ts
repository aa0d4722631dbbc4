// One seeded run in which the user and a colleague work in the same document.
import { redo, takeBack, undo } from 'redux-retrace'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { app, changing, deepFreeze, deferred, exact } from '../core/helpers'
import { createRandom } from '../core/random'

const TURNS = 24

const changesBetween = (before, after) =>
  [...new Set([...before.keys(), ...after.keys()])]
    .filter((fact) => before.get(fact) !== after.get(fact))
    .map((fact) => ({ fact, was: before.get(fact), is: after.get(fact) }))

const itemOf = (fact) => `has ${fact.split(' ')[1]}`

/** Throws at the first promise that is broken. With a `policy` for conflicts it also takes steps back, and asks only that the document stay whole. */
export async function run({ start, options, read, change }, seed, log, policy?) {
  const random = createRandom(seed)
  const settings = { ...options, conflicts: policy, limit: random.pick([5, Infinity, Infinity]) }
  const live = app(deepFreeze(start), settings)
  const { dispatch, state, history } = live
  const conflicts = live.heard('conflict')
  const errors = live.heard('error')
  const facts = () => read(state())
  let fresh = 0
  const nextChange = (seen = state()) => {
    const made = change(random, seen, ++fresh)
    return (state) => deepFreeze(made(state))
  }

  /** What must hold until the user changes it: what they did, and that the first items are there. */
  let theirs = new Map([...facts()].filter(([fact]) => fact.startsWith('has')))
  /** The values that their changes took the place of. */
  const replaced = new Map()
  /** By step: the facts that it changed, until it first meets a conflict. */
  const mine = new Map()
  let unfiled = []

  const watched = (who, act) => {
    const before = facts()
    act()
    log.push([who, state()])
    return changesBetween(before, facts())
  }
  const theyEdit = (seen?) => credit(watched('they', () => live.push(nextChange(seen))))
  const credit = (changes) => {
    for (const { fact, was, is } of changes) {
      theirs.set(fact, is)
      // Nor does it show if they put back what the step in the making began with.
      const begun = [...unfiled, ...(history.inFlux() ? (mine.get(currentId())?.values() ?? []) : [])]
      const originals = begun.filter((change) => change.fact === fact).map((change) => change.was)
      replaced.set(fact, [...(replaced.get(fact) ?? []), was, ...originals])
    }
  }
  const iEdit = (send = dispatch, rest?) => {
    const changes = watched('I', () => send(changing(nextChange(), rest)))
    for (const { fact } of changes) theirs.delete(fact)
    unfiled.push(...changes)
  }
  const currentId = () => history.steps()[history.status().position - 1]?.id
  const file = () => {
    const changes = new Map(mine.get(currentId()))
    for (const { fact, was, is } of unfiled)
      changes.set(fact, { fact, was: changes.has(fact) ? changes.get(fact).was : was, is })
    unfiled = []
    return changes
  }
  /** Work that makes at most one step. */
  const oneStep = (work) => async () => {
    const newest = Math.max(0, ...history.tree().map(({ id }) => id))
    const [merging, before] = [history.inFlux(), currentId()]
    await work()
    const changes = file()
    if (currentId() > newest || (merging && currentId() === before)) mine.set(currentId(), changes)
  }
  const some = (edit, other = theyEdit) => {
    for (let left = 1 + random.below(3); left > 0; left--) random.pick([edit, edit, other])()
  }
  const move = (action) => {
    const [count, from, line] = [conflicts.length, history.status().position, history.steps()]
    watched(`${action.type} ${action.payload?.steps ?? ''}`, () => dispatch(action))
    const to = history.status().position
    const crossed = line.slice(Math.min(from, to), Math.max(from, to))
    if (conflicts.length > count) return crossed.forEach(({ id }) => mine.delete(id))
    if (policy || to !== from - 1) return
    for (const [fact, { was, is }] of mine.get(crossed[0].id) ?? []) {
      if (was !== is && is !== undefined && facts().get(fact) === is && !replaced.has(fact))
        throw new Error(`my "${fact}" stayed without a conflict`)
    }
  }

  const operations = [
    oneStep(() => iEdit()),
    oneStep(() => iEdit()),
    oneStep(() => iEdit(dispatch, { meta: { history: { mergeKey: 1 } } })),
    theyEdit,
    theyEdit,
    () => move(undo()),
    () => move(undo()),
    () => move(redo()),
    () =>
      policy && watched('takeBack', () => dispatch(takeBack({ id: random.pick(history.steps())?.id ?? 0 }))),
    () => move(random.pick([undo, redo])({ steps: 2 + random.below(3) })),
    oneStep(() => {
      const checkpoint = history.checkpoint()
      some(() => iEdit())
      const how = random.pick(['squash', 'cancel'])
      watched(how, () => checkpoint[how]())
      if (how === 'cancel') unfiled = []
    }),
    oneStep(async () => {
      const request = deferred()
      let tools
      const done = history.transaction('work', (given) => ((tools = given), request.promise), {
        background: seed % 3 === 0,
      })
      // They cannot know what it has made before it is sent.
      const [opening, known] = [state(), new Map(theirs)]
      some(
        () => iEdit(tools.dispatch),
        () => theyEdit(opening),
      )
      const how = random.pick(['resolve', 'reject'])
      request[how]()
      await done.catch(() => {
        unfiled = []
        // Their actions are run again on the state without it, where they may come out otherwise.
        theirs = new Map([...known].filter(([fact]) => theirs.has(fact)))
        credit(changesBetween(read(opening), facts()))
      })
      log.push([how, state()])
    }),
  ]

  const checkTheirs = () => {
    const now = facts()
    if (policy) return
    for (const [fact, is] of theirs) {
      // Their edits go with an item that the user added and takes back. What they changed back cannot be seen.
      const isExcused =
        (!fact.startsWith('has') && !now.has(itemOf(fact))) || replaced.get(fact)?.includes(is)
      if (now.get(fact) !== is && !isExcused)
        throw new Error(`their "${fact}" was ${is}, and is ${now.get(fact)}`)
    }
  }
  for (let turn = 0; turn < TURNS; turn++) {
    await random.pick(operations)()
    checkTheirs()
  }

  const imported = app(start, settings)
  importHistory(imported.store, exportHistory(live.store))
  const both = (action) => {
    move(action)
    imported.dispatch(action)
    checkTheirs()
    if (exact(imported.state()) !== exact(state()))
      throw new Error(`the imported one has ${exact(imported.state())}`)
  }
  const [before, { position }] = [exact(state()), history.status()]
  for (const direction of [undo, redo]) for (let left = position; left > 0; left--) both(direction())
  if (exact(state()) !== before) throw new Error(`undos and redos changed it from ${before}`)
  both(redo({ steps: TURNS }))
  if (errors.length > 0) throw errors[0].error
}
