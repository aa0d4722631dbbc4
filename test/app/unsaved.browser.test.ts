import { beforeEach, expect, it } from 'vitest'
import { openBeforeEach } from './page'

const tab = openBeforeEach('fixtures/dom.html', 'dom.html')
const run = (script) => tab.page.evaluate(script)

async function titleAfter(script) {
  await run(script)
  return tab.page.title()
}

async function asksAfter(script) {
  await tab.page.mouse.click(5, 5) // browsers ask only once the user has touched the page
  await run(script)
  await tab.page.reload()
  await run(guard)
  return tab.dialogs.splice(0).includes('beforeunload')
}

const guard = () => void (window.unguard = guardUnsaved(store))
beforeEach(() => run(guard))

it('marks the title only while some stack is dirty', async () => {
  expect(await titleAfter(() => add('z', 'loose'))).toBe('Plan')
  expect(await titleAfter(() => (add('a'), add('x', 'side')))).toBe('• Plan')
  expect(await titleAfter(() => store.dispatch(markSaved()))).toBe('• Plan')
  expect(await titleAfter(() => store.dispatch(undo({ stack: 'side' })))).toBe('Plan')
})

it('counts stacks that come and go', async () => {
  expect(
    await titleAfter(() => (getHistory(store).addStack('tab', { track: ['tab'] }), add('a', 'tab'))),
  ).toBe('• Plan')
  expect(await titleAfter(() => getHistory(store).removeStack('tab'))).toBe('Plan')
})

it('makes the browser ask only while some stack is dirty', async () => {
  expect(await asksAfter(() => {})).toBe(false)
  expect(await asksAfter(() => add('x', 'side'))).toBe(true)
  expect(await asksAfter(() => (add('a'), store.dispatch(undo())))).toBe(false)
  expect(await asksAfter(() => (add('a'), unguard()))).toBe(false)
  expect(await asksAfter(() => void (unguard(), add('a'), guardUnsaved(store, { mark: '' })))).toBe(true)
})

it.each([
  ['sets a new one', () => (document.title = 'Trip'), 'Trip'],
  ['sets the same one', () => (document.title = 'Plan'), 'Plan'],
  ['sets an empty one', () => (document.title = ''), ''],
  ['has the mark in it', () => (document.title = 'Trip • App'), 'Trip • App'],
  ['adds to its end', () => (document.title += ' (2)'), 'Plan (2)'],
  ['adds to its start', () => (document.title = `(2) ${document.title}`), '(2) Plan'],
  ['edits its text node', () => ($('title').firstChild.data = 'Trip'), 'Trip'],
  ['removes its element', () => $('title').remove(), ''],
  [
    'puts a new element first',
    () => $('title').insertAdjacentHTML('beforebegin', '<title>Trip</title>'),
    'Trip',
  ],
])("keeps the app's title when it %s", async (_, change, title) => {
  await run(() => add('a'))
  expect(await titleAfter(change)).toBe(`• ${title}`.trim())
  expect(await titleAfter(() => store.dispatch(undo()))).toBe(title)
  expect(
    await run(
      () => [...document.querySelectorAll('title')].filter(({ text }) => text.startsWith('•')).length,
    ),
  ).toBe(0)
  expect(await titleAfter(() => (document.title = 'Later'))).toBe('Later')
})

it('leaves no mark when the app retitles and saves in one go', async () => {
  await run(() => add('a'))
  expect(await titleAfter(() => ((document.title = 'Trip'), store.dispatch(markSaved())))).toBe('Trip')
})

it('takes its mark away when removed, and another can have its own', async () => {
  expect(await titleAfter(() => (add('a'), unguard(), add('b')))).toBe('Plan')
  expect(await titleAfter(() => void guardUnsaved(store, { mark: '' }))).toBe('Plan')
  expect(await titleAfter(() => void guardUnsaved(store, { mark: '* ' }))).toBe('* Plan')
  await expect(run(() => guardUnsaved(store, { mark: false }))).rejects.toThrow('must be a string')
})

it('shows one mark for two stores, until both are clean', async () => {
  await run(() => void guardUnsaved((window.other = makeStore()), { mark: '* ' }))
  expect(await titleAfter(() => (add('a'), other.dispatch(append('b'))))).toBe('• Plan')
  expect(await titleAfter(() => store.dispatch(undo()))).toBe('* Plan')
  expect(await titleAfter(() => other.dispatch(undo()))).toBe('Plan')
})
