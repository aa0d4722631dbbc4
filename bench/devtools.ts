// The panel beside Redux DevTools, each in the real DevTools of Chromium.
import { setTimeout } from 'node:timers/promises'
import type { Frame, Page } from 'puppeteer-core'
import { openPanel } from '../test/support/chromium.ts'
import { REDUX_PANEL } from '../test/support/reduxDevtools.ts'
import { until } from '../test/support/until.ts'
import { createRig, print, verdict, whole, type Extension } from './devtools-rig.ts'
import { median } from './stats.ts'

const ROUNDS = 5
const ACTIONS = 100
/** In ms. A tool that batches its messages starts each round afresh. */
const PAUSE = 3000
/** How long a panel may take to show the last action. */
const PATIENCE = 60_000
const OPENINGS = 9
const [SMALL, BIG] = [500, 50_000] // items of 100 bytes

interface Setup {
  extension: Extension
  /** How the app makes its store. */
  tool: 'none' | 'history' | 'globals'
  /** Opens the tool's panel, and waits until it shows the store. */
  open?(page: Page): Promise<{ devtools: Page; panel: Frame }>
}

const retrace = (...tabs: string[]): Setup => ({
  extension: 'retrace',
  tool: 'history',
  async open(page) {
    const opened = await openPanel(page)
    for (const tab of tabs) await opened.panel.locator(`[data-tab=${tab}]`).click()
    await opened.panel.waitForSelector('.row')
    return opened
  },
})
const SETUPS: Record<string, Setup> = {
  'no tool': { extension: 'none', tool: 'none' },
  'Retrace, closed': { extension: 'retrace', tool: 'history' },
  'Retrace, an untouched app': { ...retrace('trace'), tool: 'globals' },
  'Retrace, Record and Diff': retrace('record'),
  'Retrace, Trace and State': retrace('trace', 'state'),
  'Retrace, every option on': {
    ...retrace(),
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
    extension: 'redux',
    tool: 'globals',
    async open(page) {
      const opened = await openPanel(page, REDUX_PANEL)
      await opened.panel.waitForSelector('::-p-text(@@INIT)')
      return opened
    },
  },
}

const rig = await createRig()

const measure = <Result>(
  setup: Setup,
  query: string,
  take: (page: Page, opened?: { devtools: Page; panel: Frame }) => Promise<Result>,
) =>
  rig.visit(setup.extension, `?tool=${setup.tool}&${query}`, async (page) =>
    take(page, await setup.open?.(page)),
  )

const bytesForOne = (page: Page) => page.evaluate('bytesForOne()') as Promise<number>

/** All rounds share a page, since opening DevTools takes longer than a round. A panel that falls behind is late. */
async function timeRounds(page: Page, panel?: Frame) {
  const session = await page.createCDPSession()
  await session.send('Performance.enable', { timeDomain: 'threadTicks' })
  /** The CPU time of the page's main thread. */
  const worked = async (): Promise<number> =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')!
      .value * 1000
  const rounds: { time: number; busy: number; late: number }[] = []
  while (rounds.length < ROUNDS) {
    await setTimeout(PAUSE)
    // It ends in 7 for the filter of one setup.
    const last = `moved-${rounds.length}-last7`
    const before = await worked()
    const time = (await page.evaluate(`run(${ACTIONS}, '${last}')`)) as number
    const ended = performance.now()
    const isShown = `document.body.textContent.includes('${last}')`
    const hasShown = await until(async () => !panel || panel.evaluate(isShown), last, PATIENCE).catch(
      () => false,
    )
    const late = hasShown ? performance.now() - ended : Infinity
    rounds.push({ time, late, busy: ((await worked()) - before) / ACTIONS })
    // The next round would be slowed by this one.
    if (!hasShown) break
  }
  const medianOf = (name: keyof (typeof rounds)[0]) => median(rounds.map((round) => round[name]))
  return { time: medianOf('time'), busy: medianOf('busy'), late: Math.max(...rounds.map(({ late }) => late)) }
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

try {
  console.log('The panel in Chromium, beside Redux DevTools 3.2.10')
  console.log(
    `5 MB of state. After a pause, ${ACTIONS} actions 16 ms apart, median of ${ROUNDS}; then the bytes posted for one action\n`,
  )
  print('', 'ms', 'of no tool', 'CPU an action', 'last shown in', 'bytes, 50 KB', 'bytes, 5 MB')
  const results = []
  let bare: number | undefined
  for (const [name, setup] of Object.entries(SETUPS)) {
    const small = await measure(setup, `items=${SMALL}`, bytesForOne)
    const { big, time, busy, late } = await measure(setup, `items=${BIG}`, async (page, opened) => ({
      big: await bytesForOne(page),
      ...(await timeRounds(page, opened?.panel)),
    }))
    const ratio = time / (bare ??= time)
    const shown = !setup.open ? '' : late < Infinity ? `${whole(late)} ms` : `over ${PATIENCE / 1000} s`
    print(name, whole(time), `${ratio.toFixed(2)}×`, `${busy.toFixed(2)} ms`, shown, whole(small), whole(big))
    results.push({ extension: setup.extension, ratio, small, big, late })
  }

  const [few, many] = [await timeToOpen(100), await timeToOpen(100_000)]
  console.log(
    `\nOpening the panel: ${whole(few)} ms on 100 steps, ${whole(many)} ms on 100,000 (${(many / few).toFixed(2)}×)\n`,
  )

  const [closed, ...open] = results.filter(({ extension }) => extension === 'retrace')
  verdict(
    'open, the app takes at most 1.1 times as long',
    open.every(({ ratio }) => ratio <= 1.1),
  )
  verdict(
    'the panel shows the last action of every round',
    open.every(({ late }) => late < Infinity),
  )
  // Longer numbers take a few more.
  verdict(
    '100 times the state sends at most a tenth more',
    open.every(({ small, big }) => small > 0 && big <= small * 1.1),
  )
  verdict('closed, nothing is sent', closed.small + closed.big === 0)
  verdict('100,000 steps open in at most twice the time of 100', many <= 2 * few)
} finally {
  await rig.close()
}
