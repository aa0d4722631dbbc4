// How the extension finds the stores of apps that do not offer them, in the real DevTools of every browser.
import { expect, it } from 'vitest'
import { until } from '../support/until'
import { shownText, visit } from './driver'
import type { Rig } from './holds'

const HAS_GLOBALS =
  "'__REDUX_DEVTOOLS_EXTENSION__' in window || '__REDUX_DEVTOOLS_EXTENSION_COMPOSE__' in window"

/** Loads the plain app, and waits until the panel shows its trace. */
export async function plain({ page, panel, url }: Pick<Rig, 'page' | 'panel' | 'url'>, query = '') {
  await visit(page, `${url}plain.html${query}`)
  await page.evaluate('app.linked')
  await panel.tab('trace')
  await panel.tab('diff')
}

export async function pick(panel: Rig['panel'], name: string) {
  await expect.poll(() => panel.texts('[aria-label=Store] option')).toContain(name)
  await panel.evaluate((name) => {
    const picker = document.querySelector<HTMLSelectElement>('[aria-label=Store]')!
    picker.value = [...picker.options].find(({ text }) => text === name)!.value
    picker.dispatchEvent(new Event('change', { bubbles: true }))
  }, name)
}

/** `look` is called for each screen that only these tests reach. */
export function itFindsStores(rig: () => Rig, look: () => Promise<unknown> = async () => {}) {
  it('shows untouched Redux Toolkit and zustand stores from their first action, and jumps in both', async () => {
    const { page, panel } = rig()
    await plain(rig(), '?zustand')
    await page.evaluate("app.type('b'); app.tag('x'); app.tag('y')")
    await expect.poll(() => panel.texts('[aria-label=Store] option')).toEqual(['A plain app', 'Tags'])
    await expect.poll(panel.labels).toEqual(['Start', 'text/typed', 'text/typed'])
    await expect.poll(panel.lines).toEqual(['text: "a" → "ab"'])
    await look()
    await panel.click('#row-1 .label', 2)
    await expect.poll(() => shownText(page)).toBe('a')
    await panel.tab('record')
    await expect.poll(() => panel.text('#view pre')).toContain('withHistory(rootReducer)')
    await look()
    await panel.tab('trace')

    await pick(panel, 'Tags')
    await expect.poll(() => shownText(page)).toBe('ab')
    await expect.poll(panel.labels).toEqual(['Start', 'tag x', 'tag y'])
    await panel.click('#row-1 .label', 2)
    await expect.poll(() => page.evaluate('app.tags()')).toBe('x')
    await panel.click('[data-kind=past] button')
    await expect.poll(() => page.evaluate('app.tags()')).toBe('x,y')
    expect(await page.evaluate('app.errors')).toEqual([])
  })

  it.each([
    ['?undo', 'hunter22'],
    ['?undo&connect', '[redacted]'],
  ])('shows a store with our middleware once, with its steps: %s', async (query, password) => {
    const { page, panel } = rig()
    await plain(rig(), query)
    await page.evaluate("app.type('b'); app.type('c'); app.undo()")
    // Only the page script can know of the first, and so it has arrived.
    await expect
      .poll(async () => (await panel.labels()).filter((label) => label === 'text/typed').length)
      .toBe(3)
    await panel.tab('record')
    await panel.tab('state')
    await expect.poll(() => panel.text('.tree')).toContain(password)
    await panel.button('Undo')
    await expect.poll(() => shownText(page)).toBe('a')
    expect([await panel.texts('[aria-label=Store]'), await page.evaluate('app.errors')]).toEqual([[], []])
  })

  it('leaves other sites alone until they are turned on, and remembers that', async () => {
    const { page, panel, stopBackground } = rig()
    const url = rig().url.replace('127.0.0.1', 'app.test')
    await plain({ page, panel, url }, '?undo&connect')
    expect(await page.evaluate(HAS_GLOBALS)).toBe(false)

    await visit(page, `${url}plain.html`)
    await expect.poll(() => panel.text('.message .site')).toContain('http://app.test')
    await until(() =>
      panel.evaluate(() => getComputedStyle(document.querySelector('h2')!).visibility === 'visible'),
    )
    await look()
    // As in a panel that DevTools does not hear.
    await panel.evaluate(
      () => void Reflect.set(globalThis.chrome.devtools.inspectedWindow, 'reload', () => {}),
    )
    await panel.click('.message .primary')
    await expect.poll(panel.labels).toContain('text/typed')
    await stopBackground()
    await plain({ page, panel, url })
    await expect.poll(panel.labels).toEqual(['Start', 'text/typed'])

    await panel.button('Sites')
    await look()
    await panel.click('dialog :checked')
    await expect.poll(() => panel.texts('dialog :checked')).toEqual([])
    await panel.click('dialog[open] .choices .primary')
    await expect.poll(() => panel.text('.message .site')).toContain('http://app.test')
    expect(await page.evaluate(HAS_GLOBALS)).toBe(false)
  })
}
