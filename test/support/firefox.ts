// Drives Firefox and its real toolbox over WebDriver BiDi. This leans on Firefox internals, so they all stay
// in this file. Scripts for the browser's own window are text, as they use globals that exist only there.
import { writeFile } from 'node:fs/promises'
import puppeteer from 'puppeteer-core'
import { findFirefox } from '../../scripts/browsers'
import { until } from './until'

const executablePath = findFirefox()

/** For `describe.skipIf(skipFirefox)`. With REQUIRE_FIREFOX set, a missing Firefox fails instead. */
export const skipFirefox = !executablePath && !process.env.REQUIRE_FIREFOX

const offline = {
  'network.dns.disabled': true,
  'network.dns.localDomains': 'app.test',
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'dom.push.connection.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
}

/** Runs the body of an async function in the browser's own window, and returns its result through JSON. */
type InBrowser = (body: string) => Promise<unknown>
const json = JSON.stringify

/** Starts Firefox with one new page. `extensions` are unpacked folders. HEADED=1 shows the window. */
export async function launchFirefox({ extensions = [] as string[], prefs = {} } = {}) {
  if (!executablePath) throw new Error('Found no Firefox. Install it, or set FIREFOX_PATH.')
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath,
    headless: !process.env.HEADED,
    defaultViewport: null,
    timeout: 90_000,
    args: ['--remote-allow-system-access'], // Firefox's opt-in for automating its own interface
    extraPrefsFirefox: { ...offline, 'devtools.toolbox.footer.height': 400, ...prefs },
  })
  try {
    for (const folder of extensions) await browser.installExtension(folder)
    const page = await browser.newPage()
    const send = async (method, params) => (await browser['connection'].send(method, params)).result
    const [{ context }] = (await send('browsingContext.getTree', { 'moz:scope': 'chrome' })).contexts

    const inBrowser: InBrowser = async (body) => {
      const expression = `(async () => { ${body} })().then((value) => JSON.stringify(value ?? null))`
      const reply = await send('script.evaluate', { expression, target: { context }, awaitPromise: true })
      if (reply.type !== 'success') throw new Error(reply.exceptionDetails.text)
      return JSON.parse(reply.result.value)
    }

    return {
      browser,
      page,
      inBrowser,
      /** Opens the toolbox on the selected tab and selects an extension's panel. */
      openPanel: ({ title = 'Retrace' } = {}) => openPanel(inBrowser, title),
      /** Stops an extension's background page, as the browser does when it is idle. `id` is its gecko id. */
      stopBackground: (id: string) =>
        inBrowser(`await WebExtensionPolicy.getByID(${json(id)}).extension
          .terminateBackground({ disableResetIdleForTest: true })`),
      /** Changes the toolbox's own setting. */
      setTheme: (theme: string) => inBrowser(`Services.prefs.setCharPref('devtools.theme', ${json(theme)})`),
      /** Saves the whole window: page and toolbox. */
      screenshot: ({ path }: { path: string }) => screenshot(inBrowser, path),
      close: () => browser.close(),
    }
  } catch (error) {
    await browser.close()
    throw error
  }
}

async function openPanel(inBrowser: InBrowser, title: string) {
  // BiDi gives the panel no context id, so scripts reach it through Marionette's window actor.
  await inBrowser(`
    const { require } = ChromeUtils.importESModule('resource://devtools/shared/loader/Loader.sys.mjs')
    window.toolbox = await require('devtools/client/framework/devtools').gDevTools
      .showToolboxForTab(gBrowser.selectedTab, { toolId: 'webconsole' })
    const { RemoteAgent } = ChromeUtils.importESModule('chrome://remote/content/components/RemoteAgent.sys.mjs')
    ChromeUtils.importESModule('chrome://remote/content/marionette/actors/MarionetteCommandsParent.sys.mjs')
      .registerCommandsActor(RemoteAgent.webDriverBiDi.session.id)`)
  const select = `
    const tool = toolbox.getAdditionalTools().find((tool) => tool.label === ${json(title)})
    if (!tool) return false
    await toolbox.selectTool(tool.id)
    window.panelBrowser = toolbox.doc.getElementById('toolbox-panel-iframe-' + tool.id)
      .contentDocument.querySelector('browser')
    return panelBrowser?.currentURI?.scheme === 'moz-extension'`
  await until(() => inBrowser(select), `the ${title} tab in the toolbox`)

  const evaluate = <Args extends unknown[], Result>(fn: (...args: Args) => Result, ...args: Args) =>
    inBrowser(`return panelBrowser.browsingContext.currentWindowGlobal.getActor('MarionetteCommands')
      .executeScript(${json(`return (${fn})(...arguments)`)}, ${json(args)}, { timeout: 80000 })`) as Promise<
      Awaited<Result>
    >

  /** Real mouse events, hit-tested from the window that holds the panel. `count: 2` is a double click. */
  async function click(selector: string, { count = 1 } = {}) {
    const { x, y } = await evaluate((selector) => {
      const box = document.querySelector(selector)!.getBoundingClientRect()
      return { x: box.x + box.width / 2, y: box.y + box.height / 2 }
    }, selector)
    await inBrowser(`
      const box = panelBrowser.getBoundingClientRect()
      for (let clickCount = 1; clickCount <= ${count}; clickCount++)
        for (const type of ['mousemove', 'mousedown', 'mouseup'])
          panelBrowser.ownerDocument.defaultView
            .synthesizeMouseEvent(type, box.x + ${x}, box.y + ${y}, { button: 0, clickCount })`)
  }

  /** Real key events, to whatever has the focus. */
  const press = (key: string, keyCode = 0) =>
    inBrowser(`
      const view = panelBrowser.ownerDocument.defaultView
      const input = Cc['@mozilla.org/text-input-processor;1'].createInstance(Ci.nsITextInputProcessor)
      input.beginInputTransactionForTests(view)
      const event = new view.KeyboardEvent('', ${json({ key, keyCode })})
      input.keydown(event)
      input.keyup(event)`)

  return { panel: { evaluate, click, press } }
}

async function screenshot(inBrowser: InBrowser, path: string) {
  const url = await inBrowser(`
    const bitmap = await browsingContext.currentWindowGlobal.drawSnapshot(null, 1, 'white')
    const canvas = document.createElementNS('http://www.w3.org/1999/xhtml', 'canvas')
    Object.assign(canvas, { width: bitmap.width, height: bitmap.height })
    canvas.getContext('2d').drawImage(bitmap, 0, 0)
    return canvas.toDataURL()`)
  await writeFile(path, String(url).split(',')[1], 'base64')
}
