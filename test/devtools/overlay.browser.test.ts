import type { Page } from 'puppeteer-core'
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest'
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
  await page.evaluate("window.remove = app.mount(); app.type('a', 'b')")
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

  it('returns to the present when it is hidden, and comes back', async () => {
    await panel.tab('trace')
    await panel.click('#row-0 .label', 2)
    await expect.poll(() => shownText(page)).toBe('')
    await page.evaluate("app.type('c')")
    await panel.button('Hide the panel')
    await expect.poll(() => shownText(page)).toBe('abc')
    expect(await panel.focus()).toBe('Retrace')
    await page.keyboard.press('Enter')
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
