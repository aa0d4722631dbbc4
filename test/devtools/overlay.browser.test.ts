import type { Page } from 'puppeteer-core'
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished } from 'vitest'
import { launchChromium } from '../support/chromium'
import { until } from '../support/until'
import { drive, expectAccessible, shownText, buildOnce, visit } from './driver'

const built = buildOnce({ extension: false })
const INSIDE = 'retrace-panel >>> '
let chromium: Awaited<ReturnType<typeof launchChromium>>
let page: Page
let panel: ReturnType<typeof drive>

beforeAll(async () => {
  chromium = await launchChromium()
  page = chromium.page
  panel = drive(page, INSIDE)
})
afterAll(() => chromium?.close())
beforeEach(async () => {
  await visit(page, `${built.url}?alone`)
  await page.evaluate("localStorage.clear(); window.remove = app.mount(); app.type('a', 'b')")
  await expect.poll(panel.labels).toEqual(['Start', 'a', 'b'])
})

describe('mountPanel', () => {
  it('shows the same panel in an app without React, and offers nothing to the window', async () => {
    await page.evaluate(`window.heard = []
      addEventListener('message', ({ data }) => heard.push(data.retrace))
      postMessage({ retrace: 'page', link: 'a', text: '{"type":"hello"}' })`)
    await panel.click('#row-1 .label', 2)
    await expect.poll(() => shownText(page)).toBe('a')
    await expectAccessible(page)
    expect(await page.evaluate('[heard, app.errors]')).toEqual([['page'], []])
    await page.evaluate('remove()')
    expect(await page.$('retrace-panel')).toBeNull()
  })

  it('keeps the app’s styles out, and its own keys in', async () => {
    const look = () =>
      page.$eval(
        `${INSIDE}.label`,
        (label) => `${getComputedStyle(label).color} ${getComputedStyle(label).textTransform}`,
      )
    const before = await look()
    await page.addStyleTag({ content: '* { color: red !important; text-transform: uppercase !important }' })
    expect(await look()).toBe(before)
    await panel.click('#row-1 .label')
    await page.keyboard.down('Control')
    await page.keyboard.press('z')
    expect(await shownText(page)).toBe('ab')
    await page.click('h1')
    await page.keyboard.press('z')
    await page.keyboard.up('Control')
    expect(await shownText(page)).toBe('a')
  })

  it('has its styles where a sheet cannot be constructed, as in Safari before 16.4', async () => {
    await page.evaluate(`remove()
      window.CSSStyleSheet = function () { throw new TypeError('Illegal constructor') }
      app.mount()`)
    await expect.poll(panel.labels).toEqual(['Start', 'a', 'b'])
    expect(await page.$eval(`${INSIDE}.layer`, (layer) => getComputedStyle(layer).position)).toBe('fixed')
    expect(await page.evaluate('app.errors')).toEqual([])
  })

  it('is resized by dragging and by keys', async () => {
    const box = async () => (await (await page.$(`${INSIDE}.layer`))!.boundingBox())!
    const { y } = await box()
    await page.mouse.move(300, y - 2)
    await page.mouse.down()
    await page.mouse.move(300, y - 150)
    await page.mouse.up()
    await expect.poll(async () => Math.round(y - (await box()).y)).toBe(150)
    await page.keyboard.press('ArrowUp')
    await expect.poll(async () => y - (await box()).y).toBeGreaterThan(170)
  })

  it('shares one layer among its calls, with a picker for several stores', async () => {
    const layers = () => page.$$eval('retrace-panel', (all) => all.length)
    await page.evaluate('window.more = [app.mount(), app.mountAnother()]')
    await expect.poll(() => panel.texts('[aria-label=Store] option')).toEqual(['Store', 'Other'])
    expect(await layers()).toBe(1)
    await page.evaluate('remove(); remove(); more[1]()')
    await expect.poll(panel.labels).toEqual(['Start', 'a', 'b'])
    await page.evaluate('more[0]()')
    expect([await layers(), await page.evaluate('app.errors')]).toEqual([0, []])
  })

  it.each(['300vh', '100vh'])('lets the end of a page of %s scroll into view', async (height) => {
    await page.evaluate(`document.body.style.height = '${height}'; scrollTo(0, 1e6)`)
    const end = await page.$eval('body', (body) => body.getBoundingClientRect().bottom)
    const top = await page.$eval(`${INSIDE}.layer`, (layer) => layer.getBoundingClientRect().top)
    expect(end).toBeLessThanOrEqual(top)
  })

  it('keeps its rows when the view that is shown is chosen again', async () => {
    await panel.tab('record')
    await page.keyboard.press('Home')
    await expect.poll(panel.labels).toEqual(['Start', 'a', 'b'])
  })

  it('forgets the selected step of a stack that is removed', async () => {
    await page.evaluate(
      "app.history.addStack('ui', { track: ['ui'] }); app.store.dispatch({ type: 'zoom', payload: 2 })",
    )
    await until(() => panel.text('[aria-label=Stack]'), 'the picker')
    await page.select(`${INSIDE}[aria-label=Stack]`, 'ui')
    await expect.poll(panel.labels).toEqual(['Start', 'zoom'])
    await panel.click('#row-1 .label')
    await page.evaluate("app.history.removeStack('ui')")
    await expect.poll(panel.labels).toEqual(['Start', 'a', 'b'])
    expect(await panel.texts('.row[aria-selected=true]')).toEqual([])
  })

  it('fits its toolbar and its menu on a very narrow screen', async () => {
    await page.setViewport({ width: 280, height: 600 })
    onTestFinished(() => page.setViewport(null))
    await until(() => panel.text('[data-wide=false]'), 'the narrow layout')
    await panel.button('More')
    await until(() => panel.text('[role=menu]'), 'the menu')
    const outside = await page.$$eval(
      `${INSIDE}.toolbar :is(.status, [role=menu], .iconic)`,
      (all) =>
        all
          .map((one) => one.getBoundingClientRect())
          .filter((box) => box.left < 0 || box.right > 280 || box.bottom > 600).length,
    )
    expect(outside).toBe(0)
  })

  it('returns to the present when it is hidden, and comes back', async () => {
    await panel.tab('trace')
    await panel.click('#row-0 .label', 2)
    await expect.poll(() => shownText(page)).toBe('')
    await page.evaluate("app.type('c')")
    await panel.button('Hide the panel')
    await expect.poll(() => shownText(page)).toBe('abc')
    expect(await panel.focus()).toBe('Retrace')
    await page.keyboard.press('Enter')
    await expect.poll(() => panel.text('.toolbar [aria-selected=true]')).toBe('Trace')
    await panel.tab('record')
    await expect.poll(panel.labels).toEqual(['Start', 'a', 'b', 'c'])
  })

  it('pops out to a window of its own, and is back when that closes', async () => {
    const opened = new Promise<Page>((resolve) => page.once('popup', resolve))
    await panel.button('Open in a window')
    const popup = await opened
    const outside = drive(popup, INSIDE)
    await page.evaluate("app.type('c')")
    await expect.poll(outside.labels).toEqual(['Start', 'a', 'b', 'c'])
    expect(await panel.labels()).toEqual([])
    await outside.click('#row-1 .label', 2)
    await expect.poll(() => shownText(page)).toBe('a')
    await popup.close()
    await until(async () => (await panel.labels()).length === 4, 'the panel in the page')
    expect(await page.evaluate('app.errors')).toEqual([])
  })
})
