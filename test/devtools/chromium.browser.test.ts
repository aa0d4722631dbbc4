import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { copyFile, mkdir, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import type { Frame, KeyInput, Page } from 'puppeteer-core'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { dock, launchChromium, openPanel, setTheme, stopBackground } from '../support/chromium'
import { serve } from '../support/serve'
import { until } from '../support/until'
import { drive, expectAccessible, shownText, buildOnce, visit } from './driver'
import { itFindsStores } from './finds'
import { fresh, itHolds, type Rig } from './holds'

const inProject = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url))
const built = buildOnce()
let chromium: Awaited<ReturnType<typeof launchChromium>>
let rig: Rig
let page: Page
let devtools: Page
let frame: Frame
let panel: Rig['panel']
let downloads: string
const panelErrors: unknown[] = []

beforeAll(async () => {
  downloads = join(built.folder, 'downloads')
  await mkdir(downloads)
  chromium = await launchChromium({
    extensions: [built.extension],
    downloadBehavior: { policy: 'allow', downloadPath: downloads },
  })
  page = chromium.page
  page.on('dialog', (dialog) => dialog.accept())
  ;({ devtools, panel: frame } = await openPanel(page))
  devtools.on('pageerror', (error) => String(error).includes('chrome-extension') && panelErrors.push(error))
  await dock(devtools, 'undocked')
  await devtools.setViewport({ width: 1000, height: 500 })
  panel = drive(frame)
  rig = {
    url: built.url,
    page,
    panel,
    stopBackground: () => stopBackground(page),
    setTheme: (theme) => setTheme(devtools, theme),
  }
})
afterAll(() => chromium?.close())

const press = async (...keys: KeyInput[]) => {
  for (const key of keys) await devtools.keyboard.press(key)
}
const clickText = (text: string) => frame.locator(`button::-p-text(${text})`).click()
const choose = async (item: string) => {
  await panel.button('More')
  await clickText(item)
}
const upload = async (name: string, path: string) => (await frame.$(`input[name=${name}]`))!.uploadFile(path)

describe('the whiteboard', () => {
  it('is edited in the page, and moved from a panel that was open before it loaded', async () => {
    const site = await serve(inProject('examples'))
    try {
      await page.goto(`${site.url}whiteboard/`)
      const colour = () => page.$eval('[data-shape=drag]', (shape) => shape.getAttribute('data-colour'))
      const shapes = () => page.$$eval('[data-shape]', (shapes) => shapes.length)
      await panel.tab('record')
      await page.locator('[data-shape=drag]').click()
      for (const name of ['Colour pink', 'Save', 'Colour green', 'Add box'])
        await page.locator(`::-p-aria(${name})`).click()
      await expect.poll(panel.labels).toEqual(['Start', 'Colour pink', 'Colour green', 'Add box'])
      expect(await panel.text('.row:has([data-kind=saved]) .label')).toBe('Colour pink')
      expect(await panel.text('.status')).toBe('dirty')

      await panel.click('.row:nth-child(3) .label')
      await expect.poll(panel.lines).toEqual(['shapes.entities.drag', 'colour: "pink" → "green"'])
      await panel.tab('action')
      await expect.poll(panel.lines).toContain('type: "shapes/recoloured"')
      await panel.tab('diff')
      expect(await shapes()).toBe(5)
      await panel.click('.row:nth-child(3) .jump')
      await expect.poll(shapes).toBe(4)
      await panel.click('.row:nth-child(2) .label', 2)
      await expect.poll(colour).toBe('pink')
      await expect.poll(() => panel.text('.status')).toBe('clean')
      await panel.click('.row:nth-child(1) .label')
      await press('Enter')
      await expect.poll(colour).toBe('yellow')
    } finally {
      await page.goto('about:blank')
      await site.close()
    }
  })
})

describe('in Chromium’s DevTools, the panel', () => {
  itFindsStores(
    () => rig,
    () => expectAccessible(frame),
  )
  itHolds(() => rig)

  it('works by keyboard, and gives the focus back', async () => {
    await fresh(rig)
    await page.evaluate(
      "app.type('a'); app.history.transaction('Both', () => app.type('b', 'c')); app.type('d')",
    )
    await expect.poll(panel.labels).toEqual(['Start', 'a', 'Both', 'd'])
    const tabTo = (name: string) =>
      until(async () => (await panel.focus()) === name || (await press('Tab')), name)
    await tabTo('More')
    await press('Enter')
    await expect.poll(panel.focus).toBe('Export the trace')
    await press('ArrowDown', 'ArrowDown', 'Enter')
    await expect.poll(() => panel.text('dialog h2')).toBe('Save as test')
    await press('Escape')
    await expect.poll(() => panel.texts('dialog')).toEqual([])
    expect(await panel.focus()).toBe('More')
    await press('Enter', 'Escape')
    expect([await panel.focus(), await panel.texts('[role=menu]')]).toEqual(['More', []])

    await press('Tab', 'ArrowUp', 'ArrowRight')
    await expect.poll(panel.labels).toEqual(['Start', 'a', 'Both', 'type', 'type', 'd'])
    await press('ArrowLeft', 'Home', 'ArrowDown', 'Enter')
    await expect.poll(() => shownText(page)).toBe('a')
    await tabTo('Position')
    await press('End')
    await expect.poll(() => shownText(page)).toBe('abcd')
    await press('ArrowLeft')
    await expect.poll(() => shownText(page)).toBe('abc')

    await panel.button('Open a checkpoint')
    await until(() => panel.text('.open-work button'))
    await tabTo('Commit')
    await press('Enter')
    await expect.poll(panel.focus).toBe('Steps')
  })

  it('scrubs by mouse and by touch, and plays', async () => {
    await fresh(rig)
    await page.evaluate("app.type('a', 'b', 'c', 'd')")
    await expect.poll(() => panel.text('.position')).toBe('4 / 4')
    const { x, y, width } = (await (await frame.$('[aria-label=Position]'))!.boundingBox())!
    await devtools.mouse.move(x + width - 5, y + 12)
    await devtools.mouse.down()
    await devtools.mouse.move(x + width / 2, y + 12, { steps: 5 })
    await devtools.mouse.up()
    await expect.poll(() => shownText(page)).toBe('ab')
    await devtools.touchscreen.tap(x + width / 4, y + 12)
    await expect.poll(() => shownText(page)).toBe('a')

    await page.evaluate('window.seen = []; app.history.subscribe(({ position }) => seen.push(position))')
    await frame.select('[aria-label=Speed]', '16')
    await panel.button('Play')
    await expect.poll(() => page.evaluate('seen')).toEqual([2, 3, 4])
    await expect.poll(() => panel.texts('[aria-label=Play]')).toHaveLength(1)
  })

  it('follows new rows only while it is scrolled to the end', async () => {
    await fresh(rig)
    const add = (from: number) =>
      page.evaluate(`for (let n = ${from}; n < ${from + 100}; n++) app.type('n' + n)`)
    const top = () => frame.$eval('.rows', (rows) => rows.scrollTop)
    const scrollTo = (top: number) => frame.$eval('.rows', (rows, top) => rows.scrollTo({ top }), top)
    await add(0)
    await expect.poll(panel.labels).toContain('n99')
    await scrollTo(240)
    await expect.poll(panel.labels).toContain('n10')
    await add(100)
    await expect.poll(() => panel.text('.position')).toBe('200 / 200')
    expect([await top(), (await panel.labels()).includes('n199')]).toEqual([240, false])
    await scrollTo(1e6)
    await expect.poll(panel.labels).toContain('n199')
    await add(200)
    await expect.poll(panel.labels).toContain('n299')
    expect(await top()).toBeGreaterThan(280 * 24)
  })

  it('filters, compares, copies, and keeps a pin and the chosen store over a reload', async () => {
    await fresh(rig, '?frame')
    const inner = () =>
      until(async () => (await page.frames()[1]?.evaluate('!!window.app')) && page.frames()[1])
    await until(() => panel.text('[aria-label=Store]'))
    await frame.select(
      '[aria-label=Store]',
      await frame.$eval('[aria-label=Store] :last-child', (option) => option.value),
    )
    await (
      await inner()
    ).evaluate("app.put({ x: 1, y: 1 }); app.put({ x: 1, y: 2 }); app.type('a'); app.put({ x: 3, y: 2 })")
    await expect.poll(panel.lines).toEqual(['doc', 'x: 1 → 3'])
    const onX = async (name: string) => {
      await panel.click('.node:last-child .name')
      await panel.click(`.node:last-child [aria-label="${name}"]`)
    }
    await onX('Show what changed this')
    await expect.poll(() => panel.texts('.number')).toEqual(['1', '4'])
    await clickText('Show all')

    for (const [name, pasted] of [
      ['Copy the path', 'doc.x'],
      ['Copy the value', '3'],
    ]) {
      await onX(name)
      await expect.poll(() => panel.text('.notice')).toBe('Copied.')
      await panel.click('[aria-label=Filter]')
      await devtools.keyboard.press('v', { commands: ['paste'], text: '' })
      await expect.poll(() => frame.$eval('[aria-label=Filter]', (input) => input.value)).toBe(pasted)
      await expect.poll(() => panel.text('.hint')).toBe('Nothing matches the filter.')
      await frame.locator('[aria-label=Filter]').fill('x')
      await press('Backspace')
    }

    await onX('Pin')
    await panel.click('#row-1 .label')
    await panel.click('#row-1 [aria-label^=Compare]')
    await panel.click('#row-3 .label')
    await expect.poll(panel.lines).toEqual(['doc.x: 1', 'text: "" → "a"', 'doc', 'y: 1 → 2'])

    await page.reload()
    await (await inner()).evaluate('app.put({ x: 9 })')
    await expect.poll(() => panel.text('[data-pinned] .line')).toBe('added doc.x: 9')
    await frame.select(
      '[aria-label=Store]',
      await frame.$eval('[aria-label=Store] :first-child', (option) => option.value),
    )
  })

  it('keeps the focus on the picker as the keys go through the stores', async () => {
    await fresh(rig, '?frame')
    await page.evaluate("app.type('a')")
    await until(() => panel.text('[aria-label=Store]'))
    await panel.click('[aria-label=Filter]')
    await frame.focus('[aria-label=Store]')
    await press('ArrowDown')
    await expect.poll(panel.labels).toEqual(['Start'])
    await expect.poll(panel.focus).toBe('Store')
    await press('ArrowUp')
    await expect.poll(panel.labels).toEqual(['Start', 'a'])
  })

  it('never shows another tab’s store', async () => {
    await fresh(rig)
    const other = await chromium.browser.newPage()
    await visit(other, `${built.url}?name=Other`)
    const second = drive((await openPanel(other)).panel)
    await other.evaluate("app.type('theirs')")
    await page.evaluate("app.type('ours')")
    await expect.poll(second.labels).toEqual(['Start', 'theirs'])
    await expect.poll(panel.labels).toEqual(['Start', 'ours'])
    expect([await panel.texts('[aria-label=Store]'), await second.texts('[aria-label=Store]')]).toEqual([
      [],
      [],
    ])
    await other.close()
    await devtools.bringToFront()
  })

  it('finds the app and follows the theme, though it was first shown while the app’s server was down', async () => {
    const other = await chromium.browser.newPage()
    onTestFinished(async () => {
      await setTheme(devtools, 'light')
      await other.close()
      await devtools.bringToFront()
    })
    const opened = await openPanel(other, {
      // On its own error page, the browser refuses whatever the panel asks of DevTools.
      async beforeShown(window) {
        await setTheme(window, 'dark')
        await other.setOfflineMode(true)
        await other.goto(built.url).catch(() => {})
      },
    })
    const second = drive(opened.panel)
    await expect.poll(() => second.text('.message')).toContain('No store is connected')
    await expect.poll(second.theme).toBe('dark')
    await other.setOfflineMode(false)
    await visit(other, built.url)
    await expect.poll(second.labels).toEqual(['Start'])
    await setTheme(opened.devtools, 'light')
    await expect.poll(second.theme).toBe('light')
  })

  it('picks a stack, marks it saved, reverts it, exports it and clears it', async () => {
    await fresh(rig)
    const zoom = (to: number) => page.evaluate(`void app.store.dispatch({ type: 'zoom', payload: ${to} })`)
    await page.evaluate("app.type('a'); void app.history.addStack('view', { track: ['ui'] })")
    await zoom(2)
    await frame.locator('[aria-label=Stack]').fill('view')
    await expect.poll(panel.labels).toEqual(['Start', 'zoom'])
    await panel.button('Mark saved')
    await expect.poll(() => panel.text('.status')).toBe('clean')
    await zoom(3)
    await expect.poll(() => panel.text('.status')).toBe('dirty')
    await panel.button('Revert to saved')
    await expect.poll(() => page.evaluate('app.store.getState().ui.zoom')).toBe(2)
    await choose('Export the history')
    await until(() => existsSync(join(downloads, 'small-app.history.json')), 'the file')
    await panel.button('Clear the record')
    await panel.click('dialog [type=submit]')
    await expect.poll(panel.labels).toEqual(['Start'])
    await upload('import', join(downloads, 'small-app.history.json'))
    await expect.poll(() => panel.text('dialog h2')).toBe('Replace the record?')
    await panel.click('dialog [type=submit]')
    await expect.poll(panel.labels).toEqual(['Start', 'zoom', 'zoom'])
    await frame.select('[aria-label=Stack]', 'main')
    await expect.poll(panel.labels).toEqual(['Start', 'a'])
  })

  it('shows a caller, skips and reruns, and pauses', async () => {
    await fresh(rig)
    await panel.tab('trace')
    await choose('Note where')
    await panel.tab('caller')
    await page.evaluate("(function onKey() { app.type('a', 'b') })()")
    await expect.poll(() => panel.text('.tree')).toContain('onKey')
    await panel.tab('diff')
    await panel.button('Rerun with the present reducer')
    await expect.poll(() => panel.text('[data-kind=what-if]')).toContain('every state is the same')
    await panel.click('#row-1 .label')
    await panel.click('#row-1 [aria-label^="What if"]')
    await expect.poll(() => panel.text('[data-kind=what-if]')).toContain('text first differs at #1 type')
    await panel.click('#row-3 .label')
    await expect.poll(panel.lines).toEqual(['text: "ab" → "b"'])
    await panel.button('Pause tracing')
    await expect.poll(() => panel.text('[data-kind=paused]')).toBe('Tracing is paused.')
  })

  it('asks before a jump that runs commands', async () => {
    await fresh(rig)
    await page.evaluate(
      "window.sent = 0; app.history.run({ label: 'Send', redo: () => ++sent, undo: () => --sent })",
    )
    await panel.click('#row-1')
    await panel.click('#row-0 .label', 2)
    await expect.poll(() => panel.text('dialog li')).toBe('Undo Send')
    await expectAccessible(frame)
    await clickText('Cancel')
    expect(await page.evaluate('sent')).toBe(1)
    await panel.button('Undo')
    await clickText('Run them')
    await expect.poll(() => page.evaluate('sent')).toBe(0)
  })

  it('saves a test that passes as it is, without secrets, and reads its trace with no app', async () => {
    await fresh(rig, '?redact=password')
    await page.evaluate("app.type('a', 'b'); app.undo(); app.put({ password: 'hunter2', when: new Date(0) })")
    await choose('Save as test')
    await panel.click('dialog [type=submit]')
    const [trace, test] = ['small-app.trace.json', 'small-app.test.ts'].map((name) => join(downloads, name))
    await until(() => existsSync(trace) && existsSync(test), 'both files')
    expect(await readFile(trace, 'utf8')).not.toContain('hunter2')

    const config = `import { sourceAlias } from ${JSON.stringify(inProject('scripts/source-alias.ts'))}
      export default { resolve: { alias: sourceAlias } }`
    await writeFile(join(downloads, 'vitest.config.mjs'), config)
    const reducer = join(downloads, 'reducer.ts')
    const vitest = () =>
      promisify(execFile)(process.execPath, [inProject('node_modules/vitest/vitest.mjs'), 'run'], {
        cwd: downloads,
      })
    await copyFile(inProject('test/devtools/reducer.ts'), reducer)
    expect((await vitest()).stdout).toContain('1 passed')
    await writeFile(reducer, (await readFile(reducer, 'utf8')).replace('state.text + action', 'action'))
    await expect(vitest()).rejects.toThrow('text')

    await visit(page, `${built.url}?alone`)
    await expect.poll(() => panel.text('h2')).toBe('No store is connected')
    await upload('read', trace)
    await expect.poll(() => panel.text('[data-kind=file]')).toContain('small-app.trace.json')
    await panel.button('One on')
    await expect.poll(panel.lines).toEqual(['text: "" → "a"'])
    await clickText('Close the file')

    await page.evaluate('app.connect()')
    await until(() => frame.$('input[name=import]'))
    await upload('import', trace)
    await expect.poll(() => panel.text('[data-kind=past]')).toContain('at the start')
    await panel.button('One on')
    await expect.poll(() => shownText(page)).toBe('a')
  })

  it('says what to do with no store, another version, or no connection', async () => {
    await visit(page, `${built.url}?alone`)
    await expect.poll(() => panel.text('pre')).toContain('connectDevtools(store)')
    await frame.waitForSelector('.message', { visible: true })
    await expectAccessible(frame)
    await page.evaluate(() =>
      addEventListener('message', ({ data: { retrace, link } }) => {
        const text = JSON.stringify({ type: 'store', store: 'new', version: 99, name: 'New', origin: '' })
        if (retrace === 'page') postMessage({ retrace: 'panel', link, text })
      }),
    )
    await expect.poll(() => panel.text('.message')).toMatch(/versions do not match.*Update the extension/)
    // No content script runs in the browser's own error page.
    await page.setOfflineMode(true)
    onTestFinished(() => page.setOfflineMode(false))
    await page.goto(`${built.url}?offline`).catch(() => {})
    await expect.poll(() => panel.text('.message')).toMatch(/Connection lost.*reload the page/)
  })

  it('passes axe in both views, themes and shapes, and fits its width', async () => {
    await fresh(rig)
    await page.evaluate(`app.type('a', 'b'); app.undo(); app.history.checkpoint()
      app.history.transaction('Both', () => { app.type('c'); app.put({ list: [1], at: new Date(0), error: new Error('e') }) })`)
    for (const [theme, width, view, tab] of [
      ['dark', 360, 'record', 'diff'],
      ['light', 360, 'trace', 'state'],
      ['dark', 1000, 'trace', 'state'],
      ['light', 1000, 'record', 'diff'],
    ] as const) {
      await devtools.setViewport({ width, height: 500 })
      await setTheme(devtools, theme)
      await expect.poll(panel.theme).toBe(theme)
      await until(() => frame.$(`[data-wide=${width > 700}]`))
      await panel.tab(view)
      await panel.tab(tab)
      await expect.poll(panel.labels).toContain(view === 'trace' ? 'put' : 'Both')
      await panel.click('.row:last-child .label', view === 'trace' ? 2 : 1)
      await until(() => panel.text(view === 'trace' ? '[data-kind=past]' : '[aria-selected=true] .label'))
      await expectAccessible(frame)
      expect(await frame.$eval('.panel', (panel) => panel.scrollWidth - panel.clientWidth)).toBe(0)
    }
    await panel.button('More')
    await expectAccessible(frame)
    await press('Escape')
  })

  it('dispatches JSON, and returns to the present with every held action when DevTools closes', async () => {
    await fresh(rig)
    await panel.tab('trace')
    await panel.button('Dispatch an action')
    await panel.click('dialog [type=submit]')
    await expect.poll(() => panel.text('dialog [role=alert]')).toContain('needs a type')
    await frame.locator('textarea').fill('{"type":"type","payload":"a"}')
    await panel.click('dialog [type=submit]')
    await expect.poll(() => panel.texts('dialog')).toEqual([])
    await panel.click('#row-0 .label', 2)
    await expect.poll(() => shownText(page)).toBe('')
    await page.evaluate("app.type('b', 'c')")
    await expect.poll(() => panel.text('[data-kind=past]')).toMatch(/showing the past.*2 new actions held/)
    expect(panelErrors).toEqual([])
    await devtools.close()
    await expect.poll(() => shownText(page)).toBe('abc')
  })
})
