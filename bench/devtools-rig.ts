// What the two benchmarks of the extension share. Each tool has a Chromium of its own, since both answer to the same
// globals.
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Page } from 'puppeteer-core'
import { buildExtension } from '../scripts/build-extension.ts'
import { launchChromium } from '../test/support/chromium.ts'
import { unpackReduxDevtools } from '../test/support/reduxDevtools.ts'
import { serve } from '../test/support/serve.ts'

export type Extension = 'none' | 'retrace' | 'redux'

const cache = fileURLToPath(new URL('../.cache/bench', import.meta.url))

export async function createRig() {
  mkdirSync(cache, { recursive: true })
  const ours = join(cache, 'extension')
  await buildExtension(ours)
  const folders = { none: [], retrace: [ours], redux: [unpackReduxDevtools(join(cache, 'redux-devtools'))] }
  const site = await serve(new URL('./devtools-app', import.meta.url), { mode: 'production' })
  return {
    /** Loads a page of the benchmark's site in a new browser. */
    async visit<Result>(extension: Extension, path: string, take: (page: Page) => Promise<Result>) {
      const { page, close } = await launchChromium({
        extensions: folders[extension],
        protocolTimeout: 600_000,
      })
      try {
        await page.goto(site.url + path)
        return await take(page)
      } finally {
        await close()
      }
    },
    close: () => site.close(),
  }
}

export const print = (first: string, ...cells: string[]): void =>
  console.log(first.padEnd(34) + cells.map((cell) => cell.padStart(15)).join(''))
export const whole = (value: number): string => Math.round(value).toLocaleString('en')
export const verdict = (target: string, isMet: boolean): void =>
  console.log(`${isMet ? 'met   ' : 'MISSED'} ${target}`)
