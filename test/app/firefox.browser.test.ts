import { expect, it } from 'vitest'
import { launchFirefox, skipFirefox } from '../support/firefox'
import { serve } from '../support/serve'
import { chord } from './page'

it.skipIf(skipFirefox)('the three helpers work together in Firefox', async ({ onTestFinished }) => {
  const site = await serve(new URL('fixtures/dom.html', import.meta.url))
  onTestFinished(site.close)
  const { page, close } = await launchFirefox()
  onTestFinished(close)
  const { mouse, keyboard } = page
  const modifier = process.platform === 'darwin' ? 'Meta' : 'Control'
  const story = () =>
    page.evaluate(() => `${document.title}: ${store.getState().main}, ${getHistory(store).status().length}`)

  await page.goto(`${site.url}dom.html`)
  await page.evaluate(() => {
    document.body.innerHTML = '<div style="height: 100px; user-select: none"></div><input>'
    $('div').onpointerdown = () => add('d')
    document.onpointermove = (event) => event.buttons && add('m')
    document.onmouseup = () => add('u')
    bindGesture(store, $('div'))
    bindShortcuts(store)
    guardUnsaved(store)
  })

  await mouse.move(50, 50)
  await mouse.down()
  await mouse.move(50, 200)
  await mouse.up()
  await expect.poll(story).toBe('• Plan: dmu, 1')
  await mouse.move(50, 50)
  await mouse.down()
  await keyboard.press('Escape')
  await mouse.move(90, 50)
  await mouse.up()
  await chord(page, `${modifier}+z`)
  await expect.poll(story).toBe('Plan: , 1')
  await chord(page, `Shift+${modifier}+z`)
  await page.type('input', 'q')
  await chord(page, `${modifier}+z`)
  await expect.poll(() => page.$eval('input', (input) => input.value)).toBe('')
  expect(await story()).toBe('• Plan: dmu, 1')
})
