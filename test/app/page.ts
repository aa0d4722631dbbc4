import type { CDPSession, Page } from 'puppeteer-core'
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest'
import { launchChromium } from '../support/chromium'
import { serve } from '../support/serve'

interface Tab {
  page: Page
  session: CDPSession
  complaints: string[]
  dialogs: string[]
}

/**
 * Serves a page or folder to one Chromium, and loads `path` before each test. A test fails if the page has
 * thrown or warned, unless it takes that out of `complaints`.
 */
export function openBeforeEach(source: string, path: string, config = {}) {
  const tab = { complaints: [], dialogs: [] } as Tab
  let site, chromium

  beforeAll(async () => {
    site = await serve(new URL(source, import.meta.url), config)
    chromium = await launchChromium()
    tab.page = chromium.page
    tab.session = await tab.page.createCDPSession()
    tab.page.on('pageerror', (error) => tab.complaints.push(String(error)))
    tab.page.on('console', (message) => {
      // Redux Toolkit times its own checks, so this one says only that the machine is busy.
      if (/InvariantMiddleware took \d+ms/.test(message.text())) return
      if (/error|warn/.test(message.type())) tab.complaints.push(message.text())
    })
    tab.page.on('dialog', (dialog) => {
      tab.dialogs.push(dialog.type())
      void dialog.accept()
    })
  })
  beforeEach(async () => {
    await pretendToBe(tab.page, 'Win32')
    await tab.page.goto(site.url + path)
    tab.dialogs.length = 0
  })
  afterEach(() => expect(tab.complaints.splice(0)).toEqual([]))
  afterAll(async () => {
    await chromium?.close()
    await site?.close()
  })
  return tab
}

/** Presses keys together, as in `chord(page, 'Control+z')`. */
export async function chord(page: Page, keys: string) {
  for (const key of keys.split('+')) await page.keyboard.down(key)
  for (const key of keys.split('+').reverse()) await page.keyboard.up(key)
}

/** The helpers follow the platform. This makes it the same wherever the tests run. */
export const pretendToBe = (page: Page, platform: 'Win32' | 'MacIntel' | 'iPad') =>
  page.setUserAgent({ userAgent: 'Mozilla/5.0 AppleWebKit/537.36', platform })
