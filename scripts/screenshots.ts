// Regenerates docs/images/ from the whiteboard, a small app with RTK Query, and the real DevTools.
import { mkdir, mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Frame, Page } from 'puppeteer-core'
import { dock, launchChromium, openPanel, setTheme } from '../test/support/chromium.ts'
import { serve } from '../test/support/serve.ts'
import { buildExtension } from './build-extension.ts'

const inProject = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url))
const images = process.argv[2] ?? inProject('docs/images')
const deviceScaleFactor = 2

/** By its accessible name or its text. */
const press = (within: Page | Frame, name: string) =>
  within.locator(`button[aria-label="${name}"], button::-p-text(${name})`).click()

async function drag(page: Page, shape: string, dx: number, dy: number) {
  const { x, y } = await (await page.$(`[data-shape=${shape}]`))!.clickablePoint()
  await page.mouse.move(x, y)
  await page.mouse.down()
  await page.mouse.move(x + dx, y + dy, { steps: 12 })
  await page.mouse.up()
}

/** Leaves a record with a saved mark, a merged step, a branch and a redo tail. */
async function draw(page: Page) {
  await drag(page, 'drag', 10, -12)
  await press(page, 'Colour orange')
  await press(page, 'Save')
  for (const name of ['Add circle', 'Colour violet', 'Undo', 'Undo']) await press(page, name)
  await drag(page, 'keep', 290, -200)
  await drag(page, 'jump', -30, 40)
  for (const name of ['Colour violet', 'Add note', 'Tidy up', 'Undo', 'Undo']) await press(page, name)
}

const folder = await mkdtemp(join(tmpdir(), 'retrace-extension-'))
await buildExtension(folder)
await mkdir(images, { recursive: true })
const site = await serve(inProject('examples'))
const blog = await serve(inProject('test/devtools/blog'))
const { browser, page, close } = await launchChromium({
  extensions: [folder],
  args: [`--force-device-scale-factor=${deviceScaleFactor}`],
})
try {
  await page.setViewport({ width: 1100, height: 520, deviceScaleFactor })
  await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: 'light' }])
  await page.goto(`${site.url}whiteboard/`)
  await draw(page)
  const { devtools, panel } = await openPanel(page)
  await dock(devtools, 'undocked')

  const shoot = async (target: Page, name?: string) => {
    await target.mouse.move(0, 0)
    await new Promise((resolve) => setTimeout(resolve, 1000))
    return target.screenshot({ encoding: 'binary', path: name && join(images, `${name}.png`) })
  }
  const arrange = async (width: number, height: number, theme: string) => {
    await devtools.setViewport({ width, height, deviceScaleFactor })
    await setTheme(devtools, theme)
    await panel.waitForSelector(theme === 'dark' ? '[data-theme=dark]' : 'main:not([data-theme=dark])')
  }

  await page.setViewport({ width: 1100, height: 400, deviceScaleFactor })
  await arrange(1100, 340, 'light')
  await panel.locator('.row ::-p-text(Tidy up)').click()
  const halves = [await shoot(page), await shoot(devtools)]

  await arrange(420, 660, 'dark')
  await press(panel, 'Open a checkpoint')
  await press(panel, 'State')
  await shoot(devtools, 'record-narrow-dark')
  await press(panel, 'Commit')

  await arrange(1100, 327, 'dark')
  await press(panel, 'Diff')
  await press(panel, 'Trace')
  await panel.locator('.row:nth-last-child(6) .label').click({ count: 2 })
  await press(page, 'Add box')
  await shoot(devtools, 'trace-wide-dark')
  await press(panel, 'Resume')

  await arrange(420, 660, 'light')
  await panel.locator('[aria-label=Filter]').fill('/added|recoloured/')
  await panel.locator('.row ::-p-text(recoloured)').click()
  await panel.locator('[aria-selected=true] [aria-label^="What if"]').click()
  await shoot(devtools, 'what-if-narrow-light')

  await press(panel, 'End')

  await page.setViewport({ width: 1100, height: 680, deviceScaleFactor })
  await press(page, 'Retrace panel')
  await shoot(page, 'overlay')

  // The whiteboard asks before it is left unsaved.
  page.on('dialog', (dialog) => dialog.accept())
  await page.goto(blog.url)
  await page.evaluate(`(async () => {
    await Promise.all([app.get(5), app.get(5)])
    app.zoom(1.1, 1.2, 1.3, 1.4, 1.5)
    await app.get(404)
  })()`)
  await arrange(1100, 275, 'light')
  await panel.locator('[aria-label=Filter]').fill('-subscriptions')
  await press(panel, 'List options')
  await press(panel, 'Fold runs')
  await press(panel, 'Queries')
  await panel.locator('.node ::-p-text(getPost)').click()
  await shoot(devtools, 'queries-wide-light')

  // Headless, a window has no picture as a whole, so the page and its DevTools are put together here.
  const sheet = await browser.newPage()
  await sheet.setViewport({ width: 1100, height: 741, deviceScaleFactor })
  const tags = halves.map(
    (png) => `<img width="1100" src="data:image/png;base64,${Buffer.from(png).toString('base64')}">`,
  )
  await sheet.setContent(
    `<body style="margin: 0; display: grid; gap: 1px; background: #c4c7d0">${tags.join('')}`,
  )
  await shoot(sheet, 'panel')
} finally {
  await close()
  await site.close()
  await blog.close()
  await rm(folder, { recursive: true })
}
