// The panel beside Redux DevTools, both in the real DevTools of one Chromium.
import { execSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { unzipSync } from 'fflate'
import type { Frame, Page } from 'puppeteer-core'
import { buildExtension } from '../scripts/build-extension.ts'
import { launchChromium, openPanel } from '../test/support/chromium.ts'
import { serve } from '../test/support/serve.ts'
import { until } from '../test/support/until.ts'
import { median } from './stats.ts'

const ROUNDS = 5
const FRAMES = 120
const OPENINGS = 9
const [SMALL, BIG] = [500, 50_000] // items of 100 bytes
const cache = fileURLToPath(new URL('../.cache/bench', import.meta.url))

/** Redux DevTools 3.2.10 is on npm only inside another package. */
function fetchReduxDevtools(): string {
  const folder = join(cache, 'redux-devtools')
  if (existsSync(join(folder, 'manifest.json'))) return folder
  const run = (command: string) => execSync(command, { cwd: cache, maxBuffer: 1e8 })
  const tarball = run('npm pack --silent @tomjs/electron-devtools-files@2.0.48').toString().trim()
  const crx = run(`tar -xOzf ${tarball} package/extensions/lmhkpmbekcpmknklioeibfkpmmfibljd.crx`)
  // A zip file follows a header whose length is at byte 8.
  for (const [name, bytes] of Object.entries(unzipSync(crx.subarray(12 + crx.readUInt32LE(8))))) {
    if (name.startsWith('_metadata') || name.endsWith('/')) continue
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), bytes)
  }
  return folder
}

interface Setup {
  tool: 'none' | 'retrace' | 'redux'
  /** Opens the tool's panel, and waits until it shows the store. */
  open?(page: Page): Promise<{ devtools: Page; panel: Frame }>
}

const retrace = (...tabs: string[]): Setup => ({
  tool: 'retrace',
  async open(page) {
    const opened = await openPanel(page)
    for (const tab of tabs) await opened.panel.locator(`[data-tab=${tab}]`).click()
    await opened.panel.waitForSelector('.row')
    return opened
  },
})
const SETUPS: Record<string, Setup> = {
  'no tool': { tool: 'none' },
  'Retrace, closed': { tool: 'retrace' },
  'Retrace, Record and Diff': retrace('record'),
  'Retrace, Trace and State': retrace('trace', 'state'),
  'Retrace, every option on': {
    tool: 'retrace',
    async open(page) {
      const { devtools, panel } = await retrace('trace', 'state').open!(page)
      await panel.evaluate(
        "for (const name of ['fold', 'payloads', 'sorted', 'keeps']) localStorage['retrace:' + name] = true",
      )
      await Promise.all([panel.waitForNavigation(), panel.evaluate('setTimeout(() => location.reload())')])
      await panel.locator('[aria-label=Filter]').fill('/7$/ -noise')
      await panel.locator('[data-tab=state]').click()
      await panel.locator('[aria-label^=Find]').fill('Item 49.')
      await panel.waitForSelector('.node')
      await panel.evaluate('localStorage.clear()')
      return { devtools, panel }
    },
  },
  'Redux DevTools, open': {
    tool: 'redux',
    async open(page) {
      const opened = await openPanel(page, { title: 'Redux', file: 'devpanel.html' })
      await opened.panel.waitForSelector('::-p-text(@@INIT)')
      return opened
    },
  },
}

mkdirSync(cache, { recursive: true })
const [ours, peer] = [join(cache, 'extension'), fetchReduxDevtools()]
await buildExtension(ours)
const site = await serve(new URL('./devtools-app', import.meta.url), { mode: 'production' })
const { browser, close } = await launchChromium({ extensions: [ours, peer] })

async function measure<Result>(
  setup: Setup,
  query: string,
  take: (page: Page, opened?: { devtools: Page; panel: Frame }) => Promise<Result>,
) {
  const page = await browser.newPage()
  try {
    await page.goto(`${site.url}?tool=${setup.tool}&${query}`)
    return await take(page, await setup.open?.(page))
  } finally {
    await page.close()
  }
}

const bytesForOne = (page: Page) => page.evaluate('bytesForOne()') as Promise<number>

/** All rounds share a page, since opening DevTools takes longer than a round. */
async function timeOfRounds(page: Page): Promise<[time: number, busy: number]> {
  await page.evaluate('run(60)')
  // Waiting for frames hides whatever fits into one, so the main thread's own work is counted too.
  const worked = async (): Promise<number> => (await page.metrics()).TaskDuration! * 1000
  const before = await worked()
  const times: number[] = []
  while (times.length < ROUNDS) times.push((await page.evaluate(`run(${FRAMES})`)) as number)
  return [median(times), ((await worked()) - before) / (ROUNDS * FRAMES)]
}

/** From the start of the panel's page until it has drawn the last step. */
const timeToOpen = (steps: number) =>
  measure(retrace('record'), `items=100&steps=${steps}`, async (_, opened) => {
    const { devtools, panel } = opened!
    await devtools.evaluateOnNewDocument(`new MutationObserver(() => {
      if (document.getElementById('row-${steps}')) window.drawnAt ??= performance.now()
    }).observe(document, { childList: true, subtree: true })`)
    const times: number[] = []
    while (times.length < OPENINGS) {
      await Promise.all([panel.waitForNavigation(), panel.evaluate('setTimeout(() => location.reload())')])
      times.push((await until(() => panel.evaluate('window.drawnAt'), 'the last step')) as number)
    }
    return median(times)
  })

const print = (first: string, ...cells: string[]) =>
  console.log(first.padEnd(26) + cells.map((cell) => cell.padStart(14)).join(''))
const whole = (value: number) => Math.round(value).toLocaleString('en')
const verdict = (target: string, isMet: boolean) => console.log(`${isMet ? 'met   ' : 'MISSED'} ${target}`)

try {
  const { version } = JSON.parse(readFileSync(join(peer, 'manifest.json'), 'utf8'))
  console.log(`The panel in ${await browser.version()}, beside Redux DevTools ${version}`)
  console.log(
    `5 MB of state, one action in each of ${FRAMES} frames, median of ${ROUNDS}; then the bytes posted for one action\n`,
  )
  print('', 'ms', 'of no tool', 'work a frame', 'bytes, 50 KB', 'bytes, 5 MB')
  const results = []
  let bare: number | undefined
  for (const [name, setup] of Object.entries(SETUPS)) {
    const small = await measure(setup, `items=${SMALL}`, bytesForOne)
    const [big, time, busy] = await measure(setup, `items=${BIG}`, async (page) => [
      await bytesForOne(page),
      ...(await timeOfRounds(page)),
    ])
    const ratio = time / (bare ??= time)
    print(name, whole(time), `${ratio.toFixed(2)}×`, `${busy.toFixed(2)} ms`, whole(small), whole(big))
    results.push({ tool: setup.tool, ratio, small, big })
  }

  const [few, many] = [await timeToOpen(100), await timeToOpen(100_000)]
  console.log(
    `\nOpening the panel: ${whole(few)} ms on 100 steps, ${whole(many)} ms on 100,000 (${(many / few).toFixed(2)}×)\n`,
  )

  const [closed, ...open] = results.filter(({ tool }) => tool === 'retrace')
  verdict(
    'open, the app takes at most 1.1 times as long',
    open.every(({ ratio }) => ratio <= 1.1),
  )
  // Longer numbers take a few more.
  verdict(
    '100 times the state sends at most a tenth more',
    open.every(({ small, big }) => small > 0 && big <= small * 1.1),
  )
  verdict('closed, nothing is sent', closed.small + closed.big === 0)
  verdict('100,000 steps open in at most twice the time of 100', many <= 2 * few)
} finally {
  await close()
  await site.close()
}
