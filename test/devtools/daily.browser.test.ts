// Daily use of the panel on an app with RTK Query, in Chromium's DevTools.
import type { Frame, Page } from 'puppeteer-core'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { dock, ensureHeard, launchChromium, openPanel, setTheme, shownSource } from '../support/chromium'
import { serve } from '../support/serve'
import { until } from '../support/until'
import { buildOnce, drive, expectAccessible, visit } from './driver'

const built = buildOnce()
let site: Awaited<ReturnType<typeof serve>>
let chromium: Awaited<ReturnType<typeof launchChromium>>
let page: Page
let devtools: Page
let frame: Frame
let panel: ReturnType<typeof drive>

beforeAll(async () => {
  // A small bundle is quick to read. The other is known as a library by its address.
  const groups = [{ name: 'node_modules/rest', test: /middleware|node_modules/ }]
  const build = { sourcemap: 'inline' as const, rolldownOptions: { output: { codeSplitting: { groups } } } }
  site = await serve(new URL('./blog', import.meta.url), { build })
  chromium = await launchChromium({ extensions: [built.extension] })
  page = chromium.page
  await visit(page, site.url)
  ;({ devtools, panel: frame } = await openPanel(page))
  await ensureHeard(frame)
  await dock(devtools, 'undocked')
  await devtools.setViewport({ width: 1000, height: 500 })
  panel = drive(frame)
  await frame.waitForSelector('[data-tab=trace][aria-selected=true]')
  await page.evaluate(`(async () => {
    await app.get(404)
    app.zoom(2, 3, 4)
    const notes = new Map(Array.from({ length: 250 }, (_, n) => ['note-' + n, { text: 'Note ' + n }]))
    app.load(notes.set('all', notes))
  })()`)
  await frame.waitForSelector(row('subscriptionsUpdated'))
})
afterAll(async () => {
  await chromium?.close()
  await site?.close()
})

const press = (text: string) => frame.locator(`button::-p-text(${text})`).click()
const row = (label: string) => `.row:has(.label[title$="${label}"])`

describe('on an app with RTK Query, the panel', () => {
  it('tames the list, and edits an action', async () => {
    await panel.click(`${row('Updated')} .number`)
    await panel.click(`${row('Updated')} [aria-label="Hide this type"]`)
    await press('1 hidden')
    await press('Fold runs')
    await frame.locator('[aria-label=Filter]').fill('-retrace/ -pending')
    await expect
      .poll(panel.labels)
      .toEqual(['api/executeQuery/rejected', 'editor/zoomedWithTheMouseWheel', 'editor/notesLoaded'])
    expect(await panel.text('.position')).toBe('5 / 5')
    await panel.tab('diff')
    await panel.click(`${row('Wheel')} .number`)
    await expect.poll(panel.lines).toEqual(['editor', 'zoom: 1 → 4'])
    await devtools.keyboard.press('ArrowRight')
    await expect.poll(async () => (await panel.labels()).length).toBe(5)
    await devtools.keyboard.press('ArrowLeft')
    await expect.poll(async () => (await panel.labels()).length).toBe(3)

    await panel.tab('action')
    await press('Edit and dispatch')
    await expect.poll(() => panel.text('textarea')).toContain('"payload": 2')
    await frame.locator('textarea').fill("{ type: 'editor/zoomedWithTheMouseWheel', payload: 9, }")
    await panel.click('dialog [type=submit]')
    await expect.poll(() => page.evaluate('app.store.getState().editor.zoom')).toBe(9)
    await panel.button('Follow the app again')
  })

  it('finds a value, goes to a path and follows a circular link', async () => {
    const find = (text: string) => frame.locator('[aria-label="Find in the state"]').fill(text)
    const active = () => panel.text('.tree:focus [aria-selected=true] .line')
    await panel.tab('state')
    await find('note 249')
    await expect.poll(panel.lines).toEqual(['editor.notes.note-249.text: "Note 249"'])
    await expectAccessible(frame)
    await devtools.keyboard.press('Escape')
    await find('editor.notes.get("all")')
    await devtools.keyboard.press('Enter')
    await expect.poll(active).toBe('all: [Circular] → editor.notes')
    await devtools.keyboard.press('Enter')
    await expect.poll(active).toMatch(/^notes: Map\(251\)/)
    await panel.button('Sort keys')
    await expect.poll(panel.lines).toContain('[all … note-98]')
    await panel.button('Sort keys')
  })

  it('fits 280 px, where a type loses its middle, and passes axe', async () => {
    await panel.button('More')
    await press('Note where')
    await panel.tab('queries')
    await expect.poll(panel.lines).toContain('getPost(404): rejected 1 subscriber · Post, Post:404')
    for (const [theme, width] of [
      ['dark', 280],
      ['light', 1000],
    ] as const) {
      await devtools.setViewport({ width, height: 500 })
      await setTheme(devtools, theme)
      await expect.poll(panel.theme).toBe(theme)
      await until(() => frame.$(`[data-wide=${width > 700}]`))
      await panel.click(`${row('rejected')} .number`)
      await until(() => panel.text('.failure'))
      await press('1 hidden')
      await expectAccessible(frame)
      const cut = await frame.$$eval('.bar button, [role=menu], .row .end', (all) =>
        all
          .filter((one) => {
            const [box, room] = [one, one.closest('.what, .panel')!].map((it) => it.getBoundingClientRect())
            return box.left < room.left || box.right > room.right
          })
          .map((one) => one.outerHTML),
      )
      expect(cut).toEqual([])
      await devtools.keyboard.press('Escape')
    }
    await panel.button('Follow the app again')
  })

  it('shows the app’s own frames by their sources, and opens one', async () => {
    await frame.locator('[aria-label=Filter]').fill('pending')
    await page.evaluate('app.onClick()')
    await expect.poll(() => panel.texts('.detail')).toContain('getPost(9)')
    await panel.click('.row:last-child .number')
    await panel.tab('caller')
    await expect.poll(() => panel.texts('.frame')).toContain('onClick app.ts:8')
    expect(await panel.text('.frames')).not.toContain('rest-')
    await press('of libraries')
    await expect.poll(() => panel.text('.frames')).toContain('rest-')
    await expectAccessible(frame)
    await press('onClick')
    await expect.poll(() => shownSource(devtools)).toBe('app.ts:8')
  })
})
