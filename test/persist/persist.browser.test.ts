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

  it('keeps the edits of two tabs that save in turn, and at the same moment', async () => {
    const other = await chromium.browser.newPage()
    const query = { storage, key: 'tabs', delay: 5 }
    const [one, two] = [await visit(query), await visit(query, other)]
    await one('add("A")')
    await expect.poll(() => two('storedList()')).toBe('A')
    await two('add("B")')
    await expect.poll(() => one('storedList()')).toBe('AB')
    await chromium.page.bringToFront()
    await expect.poll(() => one('list()')).toBe('AB')
    expect(await one('dispatch(undo({ steps: 9 })), list()')).toBe('B')

    // With `flush` neither waits for the other, so their saves cross.
    const burst = (letters) =>
      `(async () => { for (const letter of "${letters}") await (add(letter), flush()) })()`
    await Promise.all([one(burst('abcdefghijkl')), two(burst('mnopqrstuvwx'))])
    await expect.poll(() => one('storedList()')).toBe('Babcdefghijklmnopqrstuvwx')
    await other.bringToFront()
    await expect.poll(() => two('[list(), errors, conflicts]')).toEqual(['Babcdefghijklmnopqrstuvwx', [], []])
    await other.close()
    expect(await one('[errors, conflicts]')).toEqual([[], []])
  })

  it('waits for the lock in a timed save, but not in that of a tab that is closed meanwhile', async () => {
    const other = await chromium.browser.newPage()
    const query = { storage: storage === 'IndexedDB' ? 'committing' : storage, key: 'closed', delay: 5 }
    const [one, two] = [await visit(query), await visit(query, other)]
    await one(`new Promise((held) => navigator.locks.request('redux-retrace:closed', () =>
      new Promise((release) => held(void (window.release = release)))))`)
    await two('add("B")')
    await expect
      .poll(() => one('navigator.locks.query().then(({ pending }) => pending.length)'))
      .toBeGreaterThan(0)
    await one('add("A"), flush()')
    expect(await one('storedList()')).toBe('A')
    await other.close({ runBeforeUnload: true })
    await expect.poll(() => one('storedList()')).toContain('B')
    await one('release(), flush()')
    expect(await one('Promise.all([list(), storedList(), errors, conflicts])')).toEqual(['AB', 'AB', [], []])
  })

  it('keeps the document and the newest steps in a full storage', async () => {
    // A profile of its own, since Chromium reads an origin's quota only now and then.
    const context = await chromium.browser.createBrowserContext()
    const page = await context.newPage()
    const session = await page.createCDPSession()
    await session.send('Storage.overrideQuotaForOrigin', {
      origin: new URL(site.url).origin,
      quotaSize: 1.5e6,
    })
    let run = await visit({ storage, key: 'full' }, page)
    // localStorage has 5 MB whatever its origin's quota, so something else takes most of it.
    if (storage === 'localStorage') await run('localStorage.other = "x".repeat(4.2e6), 0')
    await run('(async () => { for (let n = 1; n <= 12; n++) await (fill(n, 50_000), flush()) })()')
    expect(await run('errors')).toEqual([])
    await run('fill(13, 2e6), flush()')
    expect(await run('errors')).toEqual(['QuotaExceededError'])
    await run('stop()')
    run = await visit({ storage, key: 'full' }, page)
    const [steps, ...pages] = await run(
      '[history.status().length, page(), (dispatch(undo()), page()), stop()]',
    )
    expect([steps < 12, pages[0], pages[1]]).toEqual([true, 12, 11])
    await context.close()
  })
})
