import { describe, expect, it } from 'vitest'
import { openBeforeEach } from './page'

describe.each([
  ['19', {}],
  ['18', { react: 'react-18', 'react-dom': 'react-dom-18' }],
])('the hooks, in React %s and Strict Mode', (major, alias) => {
  const tab = openBeforeEach('fixtures/hooks.html', 'hooks.html', { resolve: { alias } })
  const run = (script) => tab.page.evaluate(script)
  const read = (id) => tab.page.$eval(`#${id}`, (element) => element.textContent)
  const enabled = () => tab.page.$$eval('button:enabled', (buttons) => buttons.map((button) => button.id))

  it('work as click handlers', async () => {
    expect(await run(() => version)).toMatch(new RegExp(`^${major}\\.`))
    await run(() => (show(), add('a'), add('b'), add('c')))
    await tab.page.click('#undo')
    expect([await read('text'), await enabled()]).toEqual(['ab', ['undo', 'redo', 'save', 'revert']])
    await tab.page.click('#save')
    expect(await enabled()).toEqual(['undo', 'redo'])
    await tab.page.click('#redo')
    expect(await read('text')).toBe('abc')
    await tab.page.click('#revert')
    expect([await read('text'), await read('steps')]).toEqual(['ab', '1,2,3'])
  })

  it('act on the stack that they name, with functions that keep their identity', async () => {
    const result = await run(() => {
      show({ stack: 'side' })
      const { undo, redo, goTo, history } = seen.controls.at(-1)
      add('m')
      for (const letter of 'abcd') add(letter, 'side')
      const texts = [() => undo({ steps: 3 }), () => redo({ steps: 2 }), () => goTo({ position: 2 })].map(
        (move) => (flushSync(move), store.getState().side),
      )
      const same = [seen.controls.at(-1).undo === undo, history === getHistory(store, 'side')]
      return { texts, same, main: store.getState().main }
    })
    expect(result).toEqual({ texts: ['a', 'abc', 'ab'], same: [true, true], main: 'm' })
  })

  it('never show the state and canUndo out of step', async () => {
    await run(() => show())
    const moves = [
      () => void store.dispatch(append('a')),
      () => seen.controls.at(-1).undo(),
      () => startTransition(() => seen.controls.at(-1).redo()),
      () => flushSync(() => seen.controls.at(-1).undo()),
      () => void setTimeout(() => getHistory(store).transaction('Both', () => store.dispatch(append('b')))),
    ]
    for (const [index, text] of ['a', '', 'a', '', 'b'].entries()) {
      await run(moves[index])
      await expect.poll(() => read('text')).toBe(text)
    }
    const commits = await run(() => seen.commits)
    expect(commits.length).toBeGreaterThan(moves.length)
    expect(commits.filter(([text, canUndo]) => canUndo !== (text !== ''))).toEqual([])
  })

  it('re-render only when their selection changes', async () => {
    await run(() => (show(), add('a')))
    await run(() => ((seen.renders = {}), add('b'), add('c')))
    expect(Object.keys(await run(() => seen.renders)).sort()).toEqual(['nested', 'steps'])
    expect([await read('object'), await read('nested')]).toEqual(['{"dirty":true}', '[{"position":3}]'])

    await run(() => ((seen.renders = {}), (seen.controls = []), add('x', 'side'), add('y', 'loose')))
    expect(await run(() => [seen.renders, seen.controls.length])).toEqual([{}, 0])
  })

  it('follow a new selector, stack or store', async () => {
    await run(() => (add('a'), add('b'), add('x', 'side'), show({ field: 'length' })))
    expect(await read('value')).toBe('2')
    await run(() => show({ field: 'canRedo' }))
    expect(await read('value')).toBe('false')
    await run(() => show({ field: 'length', stack: 'side' }))
    expect(await read('value')).toBe('1')
    await run(() => show({ field: 'length', stack: 'side', store: makeStore() }))
    expect(await read('value')).toBe('0')
  })

  it('outlive their stack, and pick up a new one of that name', async () => {
    const addTab = () => void getHistory(store).addStack('tab', { track: ['tab'] })
    await run(addTab)
    await run(() => (show({ stack: 'tab' }), add('a', 'tab'), add('b', 'tab')))
    await run(() => getHistory(store).removeStack('tab'))
    expect([await enabled(), await read('steps')]).toEqual([[], ''])
    await run(addTab)
    expect(await run(() => seen.controls.at(-1).history === getHistory(store, 'tab'))).toBe(true)
    await run(() => add('c', 'tab'))
    await tab.page.click('#undo')
    expect(await read('text')).toBe('ab')
  })

  it.each(['server', 'browser'])('hydrate without a warning when only the %s has steps', async (side) => {
    await tab.page.evaluate((side) => hydrate(side), side)
    await expect.poll(() => run(() => seen.commits.length)).toBeGreaterThan(0)
    await expect.poll(enabled).toEqual(side === 'server' ? [] : ['undo', 'save', 'revert'])
    expect(await run(() => sent.isConnected)).toBe(true)
  })
})
