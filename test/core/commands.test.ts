import { goTo, redo, undo } from 'redux-retrace'
import { expect, it } from 'vitest'
import { app, deferred, editor } from './helpers'

/** Commands that write to a log. `next` decides what one coming call does instead. */
function world() {
  const log = []
  const next = {}
  const call = (name) => () => {
    const instead = next[name]
    delete next[name]
    const result = instead?.()
    log.push(name)
    return result
  }
  return { log, next, command: (name) => ({ label: name, redo: call(`+${name}`), undo: call(`-${name}`) }) }
}
const refuse = () => {
  throw new Error('refused')
}
const idle = (history) => history.until((status) => !status.busy)

it('runs or registers a command as a step, and records nothing for false', () => {
  const { log, next, command } = world()
  const { dispatch, history, labels } = editor()
  next['+a'] = () => 7
  next['+c'] = () => false
  expect(history.run(command('a'))).toBe(7)
  history.register(command('b'))
  history.run(command('c'))
  expect(labels()).toEqual(['a', 'b'])
  dispatch(undo({ steps: 2 }))
  dispatch(redo({ steps: 2 }))
  expect(log).toEqual(['+a', '+c', '-b', '-a', '+a', '+b'])
})

it('calls commands before it changes the state, and leaves what they dispatch unrecorded', () => {
  const { set, dispatch, state, history } = app({ n: 0, saw: null })
  const look = () => set({ saw: state().n })
  history.transaction('t', ({ run }) => [set({ n: 1 }), run({ redo: look, undo: look })])
  set({ saw: null }, { meta: { history: { ignore: true } } })
  dispatch(undo())
  expect([state(), history.status().canRedo]).toEqual([{ n: 0, saw: 1 }, true])
})

it.each(['throws', 'rejects'])('stops at the last whole step when a command %s', async (how) => {
  const { log, next, command } = world()
  const { type, text, dispatch, history, heard } = editor()
  const [errors, moves] = [heard('error'), heard('move')]
  history.transaction('first', ({ register }) => [type('a'), register(command('a')), register(command('b'))])
  history.transaction('second', ({ register }) => [type('b'), register(command('c'))])
  type('c')
  next['-a'] = how === 'throws' ? refuse : async () => refuse()
  if (how === 'throws') expect(() => dispatch(undo({ steps: 3 }))).toThrow('refused')
  else dispatch(undo({ steps: 3 }))
  await idle(history)
  expect([text(), history.status().position]).toEqual(['a', 1])
  expect(log.filter((name) => name !== '-a')).toEqual(['-c', '-b', '+b'])
  expect(errors.length).toBe(how === 'throws' ? 0 : 1)
  expect(moves[0].undone.map((step) => step.label)).toEqual(['c', 'second'])
})

it('records an async command when it resolves, and not if it rejects', async () => {
  const { type, history, labels } = editor()
  const upload = deferred()
  const running = history.run({ label: 'upload', redo: () => upload.promise, undo() {} })
  type('a')
  expect([history.status().busy, labels()]).toEqual([true, ['a']])
  upload.resolve(7)
  expect(await running).toBe(7)
  await expect(history.run({ redo: async () => refuse(), undo() {} })).rejects.toThrow('refused')
  expect([history.status().busy, labels()]).toEqual([false, ['a', 'upload']])
})

function pendingUndo(options?) {
  const tools = app({ x: 0, y: 0 }, options)
  const request = deferred()
  tools.history.transaction('x', ({ register }) => [
    tools.set({ x: 1 }),
    register({ redo() {}, undo: () => request.promise }),
  ])
  tools.dispatch(undo())
  tools.heard('error')
  return { ...tools, request }
}

it.each([
  ['resolve', 0],
  ['reject', 1],
])('lets the user edit while an undo is awaited, and undo that afterwards (%s)', async (end, x) => {
  const { set, dispatch, state, history, request } = pendingUndo({ limit: 2 })
  expect([state().x, history.status().position]).toEqual([1, 1])
  set({ y: 1 })
  set({ y: 2 })
  request[end]()
  await idle(history)
  expect(state()).toEqual({ x, y: 2 })
  dispatch(undo({ steps: 2 }))
  expect(state()).toEqual({ x, y: 0 })
})

it.each([
  ['cancel', 0],
  ['squash', 1],
])('lets a checkpoint open while an undo is awaited, and %s without touching it', async (how, y) => {
  const { set, dispatch, state, history, request } = pendingUndo()
  const drag = history.checkpoint()
  set({ y: 1 })
  request.resolve()
  await idle(history)
  drag[how]()
  expect([state(), history.status().position]).toEqual([{ x: 0, y }, y])
  dispatch(undo())
  expect(state()).toEqual({ x: 0, y: 0 })
})

it('runs waiting moves in order, and stays busy between them', async () => {
  const { log, next, command } = world()
  const { dispatch, history } = editor()
  history.register(command('a'))
  history.register(command('b'))
  next['-a'] = next['-b'] = async () => {}
  for (const move of [undo(), undo(), redo()]) dispatch(move)
  expect(log).toEqual(['-b'])
  expect(await idle(history)).toMatchObject({ position: 1 })
  expect(log).toEqual(['-b', '-a', '+a'])
})

it('carries on with a rollback past a failing command', () => {
  const { log, next, command } = world()
  const { type, text, dispatch, history, heard } = editor()
  const errors = heard('error')
  history.register(command('old'))
  const checkpoint = history.checkpoint()
  dispatch(undo())
  history.register(command('a'))
  history.register(command('b'))
  type('x')
  next['-b'] = refuse
  checkpoint.cancel()
  expect([text(), log, errors.length]).toEqual(['', ['-old', '-a', '+old'], 1])
})

it('takes back a command that ends after its transaction was rolled back', async () => {
  const { log, next, command } = world()
  const { history } = editor()
  next['+a'] = async () => {}
  let running
  expect(() => history.transaction('t', ({ run }) => [(running = run(command('a'))), refuse()])).toThrow(
    'refused',
  )
  await running
  expect([log, history.steps()]).toEqual([['+a', '-a'], []])
})

it('drops the moves and commands that are still pending when their checkpoint is cancelled', async () => {
  const { log, next, command } = world()
  const { type, text, dispatch, history, labels } = editor()
  type('a')
  history.register(command('old'))
  next['-old'] = next['+new'] = async () => {}
  const checkpoint = history.checkpoint()
  dispatch(undo({ steps: 2 }))
  dispatch(undo())
  const running = history.run(command('new'))
  expect(() => dispatch(goTo({ id: 99 }))).toThrow('no step with the id 99')
  checkpoint.cancel()
  await running
  await idle(history)
  expect([text(), labels(), history.status().position]).toEqual(['a', ['a', 'old'], 2])
  expect(log).toEqual(['-old', '+new', '+old', '-new'])
})

it("keeps the old document's pending commands out of a newly loaded one", async () => {
  const { next, command } = world()
  const { type, history } = editor({ resetOn: '!' })
  next['+a'] = async () => {}
  const pending = [
    history.run(command('a')),
    history.transaction('t', async ({ register }) => register(command('b'))),
  ]
  type('!')
  expect(history.status().dirty).toBe(false)
  await Promise.all(pending)
  expect(history.status()).toMatchObject({ dirty: false, length: 0 })
})

it('finishes the commands of one rollback before it starts those of the next', async () => {
  const { log, next, command } = world()
  const { history } = editor()
  const slow = deferred()
  next['-b'] = () => slow.promise
  const nested = ({ register, transaction }) => [
    register(command('a')),
    transaction('inner', () => [register(command('b')), refuse()]),
  ]
  expect(() => history.transaction('outer', nested)).toThrow('refused')
  expect(log).toEqual(['-b'])
  slow.resolve()
  await idle(history)
  expect(log).toEqual(['-b', '-a'])
})
