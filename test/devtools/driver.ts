// Reads and works the panel in any browser, wherever it is shown.
import { readFileSync } from 'node:fs'
import { mkdtemp, rm } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Frame, Page } from 'puppeteer-core'
import { afterAll, beforeAll, expect } from 'vitest'
import { buildExtension } from '../../scripts/build-extension'
import { serve } from '../support/serve'
import { until } from '../support/until'

/** What Chromium's and Firefox's panels have in common. */
export interface Surface {
  evaluate(fn: (...args) => unknown, ...args: unknown[]): Promise<unknown>
  click(selector: string, options?: { count?: number }): Promise<unknown>
}

/** Builds the extension into a folder that tests may use too, and serves the small app. */
export function buildOnce({ extension = true } = {}) {
  const made = { folder: '', extension: '', url: '' }
  let site: Awaited<ReturnType<typeof serve>>
  beforeAll(async () => {
    made.folder = await mkdtemp(join(tmpdir(), 'retrace-devtools-'))
    if (extension) await buildExtension((made.extension = join(made.folder, 'extension')))
    site = await serve(new URL('./site', import.meta.url))
    made.url = site.url
  })
  afterAll(async () => {
    await site?.close()
    await rm(made.folder, { recursive: true, force: true })
  })
  return made
}

/** `inside` is put before each selector that is clicked. */
export function drive(surface: Surface, inside = '') {
  const texts = (selector: string) =>
    surface.evaluate((selector) => {
      const root = document.querySelector('retrace-panel')?.shadowRoot ?? document
      return [...root.querySelectorAll(selector)].map((element) => element.textContent)
    }, selector) as Promise<string[]>
  const find = (selector: string) => until(async () => (await texts(selector)).length, selector)
  const click = async (selector: string, count = 1) => {
    await find(selector)
    await surface.click(inside + selector, { count })
  }
  return {
    evaluate: (fn: (...args) => unknown, ...args: unknown[]) => surface.evaluate(fn, ...args),
    texts,
    click,
    text: async (selector: string) => (await texts(selector)).join(),
    labels: () => texts('.row .label'),
    lines: () => texts('.node .line'),
    button: (name: string) => click(`button[aria-label="${name}"]`),
    /** Waits for the switch, since a click lands late in Firefox and the two views name their rows alike. */
    async tab(name: string) {
      await click(`[data-tab=${name}]`)
      await find(`[data-tab=${name}][aria-selected=true]`)
    },
    theme: () => surface.evaluate(() => getComputedStyle(document.querySelector('main')!).colorScheme),
    /** The name, or else the text, of what has the focus. */
    focus: () =>
      surface.evaluate(() => {
        const { activeElement } = document.querySelector('retrace-panel')?.shadowRoot ?? document
        return activeElement?.getAttribute('aria-label') ?? activeElement?.textContent
      }),
  }
}

export async function visit(page: Page, url: string) {
  await page.goto(url)
  await until(() => page.evaluate('!!window.app'), 'the app')
}

export const shownText = (page: Page | Frame) => page.evaluate("document.querySelector('output').textContent")

const axe = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8')

export async function expectAccessible(frame: Page | Frame) {
  if (!(await frame.evaluate('!!window.axe'))) await frame.evaluate(axe)
  const problems = `axe.run().then(({ violations }) =>
    violations.flatMap(({ id, nodes }) => nodes.map((node) => [id, node.html, node.failureSummary].join(' '))))`
  expect(await frame.evaluate(problems)).toEqual([])
}
