import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { launchChromium } from '../support/chromium'
import { serve } from '../support/serve'

let site, chromium
beforeAll(async () => {
  site = await serve(new URL('page/index.html', import.meta.url))
  chromium = await launchChromium()
})
afterAll(async () => {
  await chromium?.close()
  await site?.close()
})

const NEVER = 1e9

/** Returns a function that evaluates an expression among the members of the page's `app`. */
async function visit(query, page = chromium.page) {
  await page.goto(`${site.url}?${new URLSearchParams({ delay: NEVER, ...query })}`)
  await page.evaluate('app.ready')
  return (expression) => page.evaluate(`with (app) { ${expression} }`)
}

describe.each(['localStorage', 'IndexedDB'])('with %s', (storage) => {
  it('edits, reloads and undoes', async () => {
    let run = await visit({ storage, key: 'reload', delay: 10 })
    await run('type("abc")')
    await expect.poll(() => run('stored()')).toBe('abc')
    run = await visit({ storage, key: 'reload', early: 'x' })
    expect(await run('[text(), (dispatch(undo({ steps: 2 })), text()), replayed(), errors]')).toEqual([
      'abcx',
      'ab',
      'ab',
      [],
    ])
  })

  it('saves when the page is hidden', async () => {
    const run = await visit({ storage, key: 'hidden' })
    await run('type("ab")')
    expect(await run('stored()')).toBeUndefined()
    const other = await chromium.browser.newPage()
    await expect.poll(() => run('stored()')).toBe('ab')
    await other.close()
  })

  it('saves an edit made just before a reload', async () => {
    const run = await visit({ storage: storage === 'IndexedDB' ? 'committing' : storage, key: 'leaving' })
    await run('type("ab")')
    await chromium.page.reload()
    expect(await run('ready.then(text)')).toBe('ab')
  })

  it('ends up with the whole history of one of two tabs', async () => {
    const other = await chromium.browser.newPage()
    const tabs = [await visit({ storage, key: 'tabs' }), await visit({ storage, key: 'tabs' }, other)]
    const edit = (letter) =>
      `(async () => { for (let n = 0; n < 20; n++) await (type("${letter}"), flush()) })()`
    await Promise.all([tabs[0](edit('a')), tabs[1](edit('b'))])
    await tabs[0]('type("!"), flush()')
    await other.close()
    const run = await visit({ storage, key: 'tabs' })
    expect(await run('[text(), history.status().length, errors]')).toEqual([`${'a'.repeat(20)}!`, 21, []])
  })
})

it('reports a full localStorage, goes on, and keeps what was saved', async () => {
  const run = await visit({ storage: 'localStorage', key: 'full' })
  await run('type("a"), flush()')
  await run('dispatch({ type: "text", payload: "x".repeat(6e6) }), flush()')
  expect(await run('Promise.all([errors, stored(), (dispatch(undo()), text())])')).toEqual([
    ['QuotaExceededError'],
    'a',
    'a',
  ])
})
