import { createHash } from 'node:crypto'
import { realpathSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { dock, launchChromium, openPanel } from '../support/chromium'
import { REDUX_PANEL, unpackReduxDevtools } from '../support/reduxDevtools'
import { buildOnce, drive, shownText, visit } from './driver'
import { pick, plain } from './finds'

const built = buildOnce()
let chromium: Awaited<ReturnType<typeof launchChromium>>
beforeAll(async () => void (chromium = await launchChromium({ extensions: [built.extension] })))
afterAll(() => chromium?.close())

/** Chromium runs extensions' scripts in the order of their ids, and an unpacked one's is the hash of its path. */
function folderFor(isFirst: boolean): string {
  const idOf = (path: string) => createHash('sha256').update(path).digest('hex')
  for (let n = 0; ; n++) {
    const path = join(realpathSync(built.folder), `peer-${n}`)
    if (idOf(path) < idOf(realpathSync(built.extension)) === isFirst) return path
  }
}

it.each(['before', 'after'])('both tools record, with Redux DevTools %s ours', async (order) => {
  const { browser } = chromium
  const id = await browser.installExtension(unpackReduxDevtools(folderFor(order === 'before')))
  const page = await browser.newPage()
  try {
    const { devtools, panel: frame } = await openPanel(page)
    await dock(devtools, 'undocked')
    await devtools.setViewport({ width: 1000, height: 500 })
    const panel = drive(frame)
    await plain({ page, panel, url: built.url }, '?zustand')
    // Theirs is a plain assignment, and so enumerable.
    const wasTheirs = "Object.keys(window).includes('__REDUX_DEVTOOLS_EXTENSION__')"
    expect(await page.evaluate(wasTheirs)).toBe(order === 'before')

    await page.evaluate("app.tag('x'); app.type('b')")
    await pick(panel, 'Tags')
    await expect.poll(panel.labels).toEqual(['Start', 'tag x'])
    await panel.click('#row-0 .label', 2)
    await expect.poll(() => page.evaluate('app.tags()')).toBe('')
    await pick(panel, 'A plain app')
    await expect.poll(panel.labels).toEqual(['Start', 'text/typed', 'text/typed'])
    await panel.click('#row-1 .label', 2)
    await expect.poll(() => shownText(page)).toBe('a')
    await panel.click('[data-kind=past] button')
    await expect.poll(() => shownText(page)).toBe('ab')

    // Neither of our jumps is in their log. Their panel shows the store that was made last.
    expect(await page.evaluate('app.store.liftedStore.getState().stagedActionIds')).toEqual([0, 1, 2])
    const theirs = drive((await openPanel(page, REDUX_PANEL)).panel)
    const actions = async () =>
      (await theirs.texts('[data-testid=actionListRows] [data-id]')).map(
        (row) => /@@INIT|text\/typed|tag .|$/.exec(row)![0],
      )
    await expect.poll(actions).toEqual(['@@INIT', 'tag x'])
    expect(await page.evaluate('app.errors')).toEqual([])
    await visit(page, `${built.url}plain.html?undo`)
    await page.evaluate("app.type('b'); app.undo()")
    await expect
      .poll(async () => (await actions()).filter(Boolean))
      .toEqual(['@@INIT', 'text/typed', 'text/typed'])
    expect([await shownText(page), await page.evaluate('app.errors')]).toEqual(['a', []])
  } finally {
    await page.close()
    await browser.uninstallExtension(id)
  }
})
