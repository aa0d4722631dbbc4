// Drives Chromium and its real DevTools. This leans on DevTools internals, so they all stay in this file.
import puppeteer, { type Frame, type LaunchOptions, type Page } from 'puppeteer-core'
import { ensureChromium, sandboxArgs } from '../../scripts/browsers'
import { until } from './until'

const offline = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // app.test is this machine under a name that is not a local one.
  '--host-resolver-rules=MAP app.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
]

// Scripts for the DevTools window are text, since Vitest would rewrite an `import()` in a function.
const ui = "(await import('./ui/legacy/legacy.js'))"

/** Starts Chromium with one new page. `extensions` are unpacked folders. HEADED=1 shows the window. */
export async function launchChromium({
  extensions = [],
  args = [],
  ...options
}: LaunchOptions & { extensions?: string[] } = {}) {
  const browser = await puppeteer.launch({
    executablePath: await ensureChromium(),
    headless: !process.env.HEADED,
    pipe: true,
    defaultViewport: null,
    enableExtensions: true,
    timeout: 90_000,
    args: ['--disable-gpu', '--no-first-run', '--window-size=1400,900', ...offline, ...sandboxArgs, ...args],
    ...options,
  })
  try {
    for (const folder of extensions) await browser.installExtension(folder)
    return { browser, page: await browser.newPage(), close: () => browser.close() }
  } catch (error) {
    await browser.close()
    throw error
  }
}

interface PanelOptions {
  title?: string
  file?: string
  /** Runs when the panel has its tab, and has not loaded yet. */
  beforeShown?(devtools: Page): Promise<void>
}

/** Opens DevTools on `page` and selects an extension's panel. `panel` is that panel's frame. */
export async function openPanel(
  page: Page,
  { title = 'Retrace', file = 'panel.html', beforeShown }: PanelOptions = {},
) {
  const devtools = await page.openDevTools()
  const view = `${ui}.InspectorView.InspectorView.instance()`
  const findTab = `(async () => document.querySelector('.main-tabbed-pane') && ${view}.tabbedPane.tabIds().find(
    (id) => id.startsWith('chrome-extension://') && id.endsWith(${JSON.stringify(title)})))()`
  const id = await until(() => devtools.evaluate(findTab), `the ${title} tab in DevTools`)
  await beforeShown?.(devtools)
  // An extension's tab usually sits in the overflow menu, where it cannot be clicked.
  await devtools.evaluate(`(async () => void (await ${view}.showPanel(${JSON.stringify(id)})))()`)
  const panel = await until(() => devtools.frames().find((frame) => frame.url().endsWith(`/${file}`)), file)
  return { devtools, panel }
}

/** About one panel in 15 starts with calls that never reach DevTools. Loading it again gives it a new channel. */
export async function ensureHeard(panel: Frame) {
  const isHeard = `new Promise((answer) => {
    chrome.devtools.inspectedWindow.getResources(() => answer(true))
    setTimeout(answer, 5000, false)
  })`
  await until(async () => {
    await panel.waitForSelector('main.retrace')
    if (await panel.evaluate(isHeard)) return true
    await Promise.all([panel.waitForNavigation(), panel.evaluate('setTimeout(() => location.reload())')])
  }, 'DevTools to hear the panel')
}

export async function dock(devtools: Page, side: 'right' | 'bottom' | 'undocked') {
  await devtools.evaluate(
    `(async () => ${ui}.DockController.DockController.instance().setDockSide('${side}'))()`,
  )
}

/** Changes DevTools' own setting, which all its windows share. */
export async function setTheme(devtools: Page, theme: string) {
  const settings = "(await import('./core/common/common.js')).Settings.Settings.instance()"
  const value = theme === 'dark' ? 'dark' : 'default'
  await devtools.evaluate(`(async () => ${settings}.moduleSetting('ui-theme').set('${value}'))()`)
}

/** Stops extensions' service workers, as the browser does when they are idle. */
export async function stopBackground(page: Page) {
  const session = await page.createCDPSession()
  await session.send('ServiceWorker.enable')
  await session.send('ServiceWorker.stopAllWorkers')
  await session.detach()
}

/** The file and line that Sources shows, once it is open. */
export function shownSource(devtools: Page) {
  const panel = "(await import('./panels/sources/sources.js')).SourcesPanel.SourcesPanel.instance()"
  return devtools.evaluate(`(async () => {
    const view = ${panel}.sourcesView()
    const state = view.currentSourceFrame()?.textEditor.state
    return state && view.currentUISourceCode().name() + ':' + state.doc.lineAt(state.selection.main.head).number
  })()`)
}
