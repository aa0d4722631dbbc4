// Serves the examples, and shows them in a browser that has the extension. `npm start` builds that first.
import { resolve } from 'node:path'
import puppeteer, { type LaunchOptions } from 'puppeteer-core'
import { createServer } from 'vite'
import { findChromium, findFirefox, sandboxArgs } from './browsers.ts'

const { env, platform } = process
const extension = resolve('dist/extension')

async function chooseBrowser(): Promise<LaunchOptions> {
  if (env.BROWSER === 'none') throw new Error('BROWSER is "none"')
  const desktop = (platform === 'darwin' || platform === 'win32') && !env.SSH_CONNECTION
  if (!desktop && !env.DISPLAY && !env.WAYLAND_DISPLAY) throw new Error('there is no display')
  const chromium = await findChromium()
  const args = ['--start-maximized', ...sandboxArgs]
  // Chrome ignores --load-extension, and takes an unpacked extension only over the pipe.
  if (chromium) return { executablePath: chromium, pipe: true, enableExtensions: true, args }
  const firefox = findFirefox()
  if (firefox) return { browser: 'firefox', executablePath: firefox }
  throw new Error('found no Chrome, Chromium or Firefox (set CHROME_PATH or FIREFOX_PATH)')
}

/** The browser gets a new, temporary profile, and closes with this process. */
async function openBrowser(url: string) {
  const browser = await puppeteer.launch({
    ...(await chooseBrowser()),
    headless: false,
    defaultViewport: null,
    handleSIGINT: false, // puppeteer's own handler would leave the profile behind
  })
  process.once('SIGINT', () => browser.close().finally(() => process.exit(130)))
  try {
    await browser.installExtension(extension)
    const [page = await browser.newPage()] = await browser.pages()
    await page.goto(url, { timeout: 0 })
  } catch (error) {
    await browser.close()
    throw error
  }
}

const server = await createServer({
  root: 'examples',
  clearScreen: false,
  server: { port: env.PORT ? Number(env.PORT) : undefined },
})
await server.listen()
const [url] = server.resolvedUrls!.local
console.log(`\nThe examples are at ${url} (Ctrl+C stops them).\n`)

try {
  await openBrowser(url)
  console.log('Opened a browser with the extension loaded.')
} catch (error) {
  console.log(`Opened no browser: ${(error as Error).message.split('\n')[0]}.
To load the extension into yours:
  Chrome   Go to chrome://extensions, turn on Developer mode, press "Load unpacked" and choose
           ${extension}
  Firefox  Go to about:debugging#/runtime/this-firefox, press "Load Temporary Add-on" and choose
           ${resolve(extension, 'manifest.json')}`)
}
console.log('Pick an example, open DevTools (F12) and choose the Retrace tab, which may be under ».')
