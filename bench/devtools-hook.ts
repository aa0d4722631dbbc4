// What the extension costs an app that has never heard of it, with the panel closed.
import type { Page } from 'puppeteer-core'
import { until } from '../test/support/until.ts'
import { createRig, print, verdict, whole } from './devtools-rig.ts'
import { median } from './stats.ts'

const REDUCERS = {
  toolkit: 'Redux Toolkit’s entity adapter',
  callers: 'the same, with callers noted',
  spread: 'a reducer that spreads the table',
}
/** Each round dispatches about 200 MB of the first two, and 30,000 of the last. */
const LOADS = { images: 'images of 2 MB', responses: 'responses of 5,000 rows', edits: 'small edits' }

/** Edits in a row. The trace leaves its diffs for idle time, but of the longer run it must do most at once. */
const [FEW, MANY] = [10, 200]

const rig = await createRig()

/** The length of each script of the extension's that the page has run, in any world. */
async function scriptsIn(page: Page): Promise<Map<string, number>> {
  const scripts = new Map<string, number>()
  const session = await page.createCDPSession()
  session.on('Debugger.scriptParsed', ({ url, length }) => {
    if (url.startsWith('chrome-extension:')) scripts.set(url.split('/').at(-1)!, length!)
  })
  await session.send('Debugger.enable')
  await session.detach()
  return scripts
}

/** So that no figure is that of a store which nothing records. */
const recorded = (page: Page) => until(() => page.evaluate('lastRow()'), 'the recorder') as Promise<number>

const costOf = (reducer: string, extension: 'retrace' | 'redux') =>
  rig.visit(extension, `untouched.html?reducer=${reducer}`, async (page) => {
    if (extension === 'retrace') await recorded(page)
    const turns = (count: number, edits: number) =>
      page.evaluate(`turns(${count}, ${edits})`) as Promise<{
        ratios: number[]
        posted: number
        count: number
      }>
    const [few, many] = [await turns(21, FEW), await turns(3, MANY)]
    if (extension === 'retrace' && (await recorded(page)) !== many.count) throw new Error('Rows are missing.')
    return { few: median(few.ratios), many: median(many.ratios), posted: few.posted + many.posted }
  })

/** In MB, beyond the page's before the first round. */
const heapsAfter = (load: string) =>
  rig.visit('retrace', 'untouched.html?reducer=toolkit', async (page) => {
    await recorded(page)
    const session = await page.createCDPSession()
    const heap = async (): Promise<number> => {
      await session.send('HeapProfiler.collectGarbage')
      const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage')
      return (usedSize + backingStorageSize) / 1e6
    }
    const [start, heaps] = [await heap(), [] as number[]]
    while (heaps.length < 3) {
      await page.evaluate(`load('${load}')`)
      heaps.push((await heap()) - start)
    }
    return heaps
  })

try {
  console.log('The extension on an untouched app, with the panel closed\n')
  const scripts = await rig.visit('retrace', 'untouched.html', scriptsIn)
  const loaded = [...scripts.values()].reduce((sum, length) => sum + length, 0)
  console.log(`A page without a store runs ${whole(loaded)} bytes: ${[...scripts.keys()].join(', ')}\n`)

  console.log(
    'An edit to one of 10,000 entities ÷ that in a store with `devTools: false`, in turns in one page',
  )
  print('', 'Retrace', '', 'Redux DevTools', '')
  print('in a row:', ...[FEW, MANY, FEW, MANY].map(String))
  const costs = []
  for (const [reducer, name] of Object.entries(REDUCERS)) {
    const [ours, theirs] = [await costOf(reducer, 'retrace'), await costOf(reducer, 'redux')]
    print(name, ...[ours.few, ours.many, theirs.few, theirs.many].map((ratio) => `${ratio.toFixed(2)}×`))
    costs.push(ours)
  }

  console.log('\nThe heap’s growth in MB, as one round of actions follows another')
  print('', 'round 1', 'round 2', 'round 3')
  const growths = []
  for (const [load, name] of Object.entries(LOADS)) {
    const heaps = await heapsAfter(load)
    print(name, ...heaps.map((heap) => heap.toFixed(1)))
    growths.push(heaps)
  }

  console.log()
  verdict('a page without a store runs at most 3 KB', scripts.size === 2 && loaded <= 3000)
  verdict(
    'a dispatch costs at most 1.1 times as much',
    costs.every(({ few }) => few <= 1.1),
  )
  verdict(
    `also ${MANY} in a row`,
    costs.every(({ many }) => many <= 1.1),
  )
  verdict(
    'nothing is posted',
    costs.every(({ posted }) => posted === 0),
  )
  verdict(
    'the trace stays flat, at no more than about 100 MB',
    growths.every(([, second, third]) => third <= 120 && third <= second * 1.05 + 1),
  )
} finally {
  await rig.close()
}
