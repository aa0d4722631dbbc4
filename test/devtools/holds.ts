// What must hold in the real DevTools of every browser.
import type { Page } from 'puppeteer-core'
import { expect, it } from 'vitest'
import { shownText, visit, type drive } from './driver'

export interface Rig {
  url: string
  page: Page
  panel: ReturnType<typeof drive>
  stopBackground(): Promise<unknown>
  setTheme(theme: string): Promise<unknown>
}

/** Loads the small app anew, and waits until the panel shows it. */
export async function fresh({ page, panel, url }: Rig, query = '') {
  await visit(page, url + query)
  // A first reply tells this page's rows from those of the one before.
  await page.evaluate('app.linked')
  await expect.poll(async () => (await panel.labels()).length).toBe(1)
  await panel.tab('record')
  await panel.tab('diff')
  await expect.poll(panel.labels).toEqual(['Start'])
}

export function itHolds(rig: () => Rig) {
  it('lists steps live, and jumps on a double click', async () => {
    const { page, panel } = rig()
    await fresh(rig())
    await page.evaluate("app.type('a', 'b', 'c')")
    await expect.poll(panel.labels).toEqual(['Start', 'a', 'b', 'c'])
    await panel.click('#row-1 .label', 2)
    await expect.poll(() => shownText(page)).toBe('a')
    await expect.poll(() => panel.text('[aria-current] .label')).toBe('a')
  })

  it('follows the theme of DevTools', async () => {
    const { panel, setTheme } = rig()
    for (const theme of ['dark', 'light']) {
      await setTheme(theme)
      await expect.poll(panel.theme).toBe(theme)
    }
  })

  it('recovers when the background is stopped, and loses no held action', async () => {
    const { page, panel, stopBackground } = rig()
    await fresh(rig())
    await page.evaluate("app.type('a')")
    await panel.tab('trace')
    await panel.click('#row-0 .label', 2)
    await expect.poll(() => shownText(page)).toBe('')
    await page.evaluate("app.type('b')")
    await stopBackground()
    await expect.poll(() => shownText(page)).toBe('ab')
    await page.evaluate("app.type('c')")
    await expect.poll(() => panel.text('.position')).toBe('4 / 4')
    await panel.tab('record')
    await expect.poll(panel.labels).toEqual(['Start', 'a', 'b', 'c'])
  })

  it('survives values that are huge, throw or cannot be cloned', async () => {
    const { page, panel } = rig()
    await fresh(rig())
    const cases = [
      ["'x'.repeat(70e6)", '(70,000,000) "xxx'],
      ["{ get broken() { throw new Error('no') } }", 'threw: no'],
      ["{ node: document.querySelector('output'), big: 1n }", '<output>'],
    ]
    await panel.tab('action')
    for (const [value, shown] of cases) {
      await page.evaluate(`app.put(${value})`)
      await expect.poll(() => panel.text('.tree')).toContain(shown)
    }
    await panel.tab('diff')
    await page.evaluate("app.type('next')")
    await expect.poll(panel.lines).toEqual(['text: "" → "next"'])
    expect(await page.evaluate('app.errors')).toEqual([])
  })

  it('keeps up with 1,000 actions a second', async () => {
    const { page, panel } = rig()
    await fresh(rig())
    await page.evaluate(`new Promise((done) => {
      const start = performance.now()
      let n = 0
      const timer = setInterval(() => {
        while (n < Math.min(2000, performance.now() - start)) app.put(++n)
        if (n === 2000) done(clearInterval(timer))
      })
    })`)
    await page.evaluate("app.type('last')")
    await expect.poll(() => panel.text('#row-2001 .label')).toBe('last')
    expect((await panel.labels()).length).toBeLessThan(100)
    expect(await page.evaluate('app.errors')).toEqual([])
  })

  it('shows markup as text', async () => {
    const { page, panel } = rig()
    await fresh(rig())
    const markup = '<img src=x onerror=alert(1)>'
    await page.evaluate(`app.type('${markup}')`)
    await expect.poll(panel.labels).toEqual(['Start', markup])
    await expect.poll(() => panel.text('.tree')).toContain(markup)
    expect(await panel.texts('img')).toEqual([])
  })

  it('offers an iframe’s store, and outlives the iframe', async () => {
    const { page, panel } = rig()
    await fresh(rig(), '?frame')
    await expect
      .poll(() => panel.texts('[aria-label=Store] option'))
      .toEqual(['Small app', 'Inner (iframe /)'])
    await page.evaluate("document.querySelector('iframe').remove(); app.type('a')")
    await expect.poll(() => panel.texts('[aria-label=Store]')).toEqual([])
    await expect.poll(panel.labels).toEqual(['Start', 'a'])
  })

  it('stays away from a page between its pagehide and its pageshow', async () => {
    const { page, panel } = rig()
    await fresh(rig())
    await page.evaluate("app.type('a'); dispatchEvent(new Event('pagehide'))")
    // The message shows only once it has lasted longer than the time between two probes.
    const shown = () => {
      const heading = document.querySelector('h2')
      return heading && getComputedStyle(heading).visibility === 'visible' && heading.textContent
    }
    await expect.poll(() => panel.evaluate(shown)).toBe('Connection lost')
    await page.evaluate("dispatchEvent(new Event('pageshow'))")
    await expect.poll(panel.labels).toEqual(['Start', 'a'])
  })

  it('marks a new page load, and keeps the earlier rows once asked to', async () => {
    const { page, panel } = rig()
    await fresh(rig())
    await panel.tab('trace')
    const reloadAfter = async (action: string, label: string) => {
      await page.evaluate(action)
      await expect.poll(panel.labels).toContain(label)
      await page.reload()
    }
    await reloadAfter("app.type('a')", 'type')
    await expect.poll(() => panel.text('[data-kind=load]')).toMatch(/New page load.* 2 earlier rows went/)
    await panel.click('[data-kind=load] .worded')
    await expect.poll(() => panel.texts('[data-kind=load]')).toEqual([])
    await reloadAfter("app.put('x'.repeat(1e6))", 'put')
    await expect.poll(panel.labels).toEqual(['Start', 'put', 'retrace/statusChanged', 'Start'])
    await panel.click('.row:nth-child(2) .label')
    await expect.poll(() => panel.text('.tree')).toContain('(1,000,000) "xxx')
    await panel.button('List options')
    await panel.click('[role=menu] [aria-checked=true]')
    await expect.poll(panel.labels).toEqual(['Start'])
  })

  // Last, since Firefox's automation cannot navigate again after it.
  it('follows a reload, a navigation and the way back from the cache, with each row once', async () => {
    const { page, panel, url } = rig()
    await fresh(rig())
    await page.evaluate("app.type('a')")
    await expect.poll(panel.labels).toEqual(['Start', 'a'])
    await page.reload()
    await expect.poll(panel.labels).toEqual(['Start'])
    await page.evaluate("app.type('b')")
    await expect.poll(panel.labels).toEqual(['Start', 'b'])
    await visit(page, `${url}?alone`)
    await expect.poll(() => panel.text('h2')).toBe('No store is connected')
    await page.evaluate('setTimeout(() => history.back())')
    // Only a page that was kept in the cache still has its step.
    await expect.poll(panel.labels).toEqual(['Start', 'b'])
    await panel.button('Undo')
    await expect.poll(() => panel.text('[aria-current] .label')).toBe('Start')
    expect(await panel.labels()).toEqual(['Start', 'b'])
  })
}
