import { redo, takeBack, undo } from 'redux-retrace'
import { exportHistory, importHistory } from 'redux-retrace/persist'
import { describe, expect, it } from 'vitest'
import { app, deferred } from '../core/helpers'

function deleting(options?) {
  const tools = app([...'abc'], options)
  tools.edit((list) => list.filter((item) => item !== 'b'))
  tools.edit((list) => [...list, 'd'])
  tools.push((list) => ['x', ...list])
  return { ...tools, text: () => tools.state().join('') }
}

/** Commands that write to a log. */
function logging() {
  const log = []
  const command = (name, rest?) => ({
    redo: () => void log.push(`+${name}`),
    undo: () => void log.push(`-${name}`),
    ...rest,
  })
  return { log, command }
}

describe('takeBack', () => {
  it('reverses one step as a step of its own, and keeps what came later', () => {
    const { dispatch, text, labels, heard } = deleting({
      merge: { by: ({ type }) => (type === 'edit' ? undefined : 1) },
    })
    const steps = heard('step')
    dispatch(takeBack({ id: 1 }))
    expect([text(), labels(), steps.length]).toEqual(['xabcd', ['edit', 'edit', 'retrace/takeBack'], 1])
    dispatch(takeBack({ id: 2 }))
    dispatch(undo())
    expect(text()).toBe('xabcd')
    dispatch(undo())
    expect(text()).toBe('xacd')
    dispatch(redo())
    expect(text()).toBe('xabcd')
  })

  it('does nothing to a step that is not in force, also after an import', () => {
    const { store, edit, dispatch, text, reduced } = deleting()
    dispatch(takeBack({ id: 1 }))
    edit((list) => list.filter((item) => item !== 'b'))
    edit((list) => [...list, 'e'])
    dispatch(undo())
    const count = reduced.length
    for (const id of [0, 1, 5, 99]) dispatch(takeBack({ id }))
    expect([text(), reduced.length]).toEqual(['xacd', count])

    const imported = app([])
    importHistory(imported.store, exportHistory(store))
    for (const id of [1, 2]) imported.dispatch(takeBack({ id }))
    expect(imported.state().join('')).toBe('xac')
  })

  it('can be done again once it is undone or taken back itself', () => {
    const { dispatch, text } = deleting()
    for (const action of [takeBack({ id: 1 }), undo(), takeBack({ id: 1 }), takeBack({ id: 4 })])
      dispatch(action)
    expect(text()).toBe('xacd')
    dispatch(takeBack({ id: 1 }))
    expect(text()).toBe('xabcd')
  })

  it.each([
    ['merge', { n: 2, m: 0 }, 3],
    ['leave', { n: 2, m: 1 }, 2],
    ['overwrite', { n: 0, m: 0 }, 3],
  ])('meets a later step with a conflict, under %s', (conflicts, expected, length) => {
    const { set, dispatch, state, history, heard } = app({ n: 0, m: 0 }, { conflicts })
    const events = heard('conflict')
    set({ n: 1, m: 1 })
    set({ n: 2 })
    dispatch(takeBack({ id: 1 }))
    expect([state(), history.status().length, events.map(({ paths }) => paths)]).toEqual([
      expected,
      length,
      [[['n']]],
    ])
  })

  it('undoes the commands, and holds them reversed', async () => {
    const { set, dispatch, state, history } = app({ n: 0 })
    const { log, command } = logging()
    const request = deferred()
    history.transaction('two', ({ run }) => {
      set({ n: 1 })
      run(command('a'))
      run(command('b', { undo: () => (log.push('-b'), request.promise) }))
    })
    dispatch(takeBack({ id: 1 }))
    dispatch(takeBack({ id: 1 }))
    expect([state().n, history.status().busy]).toEqual([1, true])
    request.resolve()
    await history.until(({ busy }) => !busy)
    expect(state().n).toBe(0)
    dispatch(undo())
    expect([state().n, log.join(' ')]).toEqual([1, '+a +b -b -a +a +b'])
  })

  it('changes nothing if a command fails', () => {
    const { set, dispatch, state, history } = app({ n: 0 })
    const { log, command } = logging()
    history.transaction('two', ({ run }) => {
      set({ n: 1 })
      run(command('a', { undo: () => JSON.parse('') }))
      run(command('b'))
    })
    expect(() => dispatch(takeBack({ id: 1 }))).toThrow(SyntaxError)
    expect([state().n, history.status().length, log.join(' ')]).toEqual([1, 1, '+a +b -b +b'])
  })

  it('belongs to an open checkpoint, waits for a transaction, and passes one in the background', async () => {
    const { edit, dispatch, text, history } = deleting()
    const checkpoint = history.checkpoint()
    dispatch(takeBack({ id: 1 }))
    checkpoint.cancel()
    expect(text()).toBe('xacd')
    for (const [id, background, meanwhile, after] of [
      [1, false, 'xacd!', 'xabcd'],
      [2, true, 'xabc!', 'xabc'],
    ]) {
      const request = deferred()
      const done = history.transaction('late', () => (edit((list) => [...list, '!']), request.promise), {
        background,
      })
      dispatch(takeBack({ id }))
      expect(text()).toBe(meanwhile)
      request.reject()
      await done.catch(() => {})
      expect(text()).toBe(after)
    }
  })

  it('says what is wrong with a call', () => {
    const { dispatch, history } = deleting()
    expect(() => dispatch(takeBack({}))).toThrow('needs the `id` of a step')
    expect(() => dispatch(takeBack({ id: '1' }))).toThrow('a whole number')
    expect(() => history.transaction('t', () => dispatch(takeBack({ id: 1 })))).toThrow(
      'inside a transaction',
    )
  })
})

it('merges commands by their mergeKey, with actions too, and undoes the last first', () => {
  const { set, wait, dispatch, state, history, heard } = app({ n: 0 }, { merge: { idle: 100 } })
  const { log, command } = logging()
  const steps = heard('step')
  const drag = { meta: { history: { mergeKey: 'drag' } } }
  history.run(command('a', { mergeKey: 'drag' }))
  set({ n: 1 }, drag)
  set({ n: 0 }, drag)
  history.run(command('b', { mergeKey: 'drag' }))
  set({ n: 2 }, drag)
  wait(100)
  for (const rest of [{ mergeKey: 'drag' }, {}, {}]) history.run(command('c', rest))
  expect(steps.map(({ merged }) => +merged).join('')).toBe('01111000')
  dispatch(undo({ steps: 3 }))
  log.length = 0
  dispatch(undo())
  expect([state().n, log]).toEqual([0, ['-b', '-a']])
})
