import { createAsyncThunk } from '@reduxjs/toolkit'
import { connectDevtools } from 'redux-retrace/devtools'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { blog } from './blog/store'
import { hooked } from './hooked'
import { openPanel, pretendWindow, setUp, trace } from './page'

const queries = { ...trace, tab: 'queries' }

function openBlog(devtools = {}) {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const window = pretendWindow()
  const app = blog()
  connectDevtools(app.store, devtools)
  return { ...app, panel: openPanel(window) }
}

async function openUntouched(config = {}) {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const page = hooked()
  // Redux Toolkit warns that it cannot see its middleware inside the composed enhancer.
  const warned = vi.spyOn(console, 'error').mockImplementation(() => {})
  const app = blog(page.compose(config))
  warned.mockRestore()
  await page.arrive()
  return { ...app, panel: page.open() }
}

describe('in an app that has nothing of ours', () => {
  it('a reducer that throws has its row, and a request’s row holds to the sanitizer', async () => {
    const actionSanitizer = (action) => JSON.parse(JSON.stringify(action).replaceAll('s3cret', '***'))
    const { panel, fail, store, api } = await openUntouched({ actionSanitizer })
    await store.dispatch(api.endpoints.logIn.initiate('s3cret'))
    expect(fail).toThrow('no such note')
    expect(panel.list(trace).rows.slice(-2)).toMatchObject([
      { detail: 'logIn("***")' },
      { label: 'editor/broke', failure: { kind: 'threw', text: 'TypeError: no such note' } },
    ])
    expect(panel.list({ ...trace, filter: 's3cret', payloads: true }).total).toBe(0)
  })
})

describe('with RTK Query', () => {
  it('a row names its endpoint and argument, and a rejected one is marked', async () => {
    const { panel, get, store, api } = openBlog({ redact: ['password'] })
    await get(5)
    await get(404)
    await store.dispatch(api.endpoints.logIn.initiate({ password: 'abc' }))
    const rows = (input) => panel.list({ ...trace, ...input }).rows
    expect(rows({ filter: 'execute -pending' }).map(({ detail, failure }) => [detail, failure])).toEqual([
      ['getPost(5)', undefined],
      ['getPost(404)', { kind: 'rejected', text: '{status: 404}' }],
      ['logIn({password: [redacted]})', undefined],
    ])
    expect(rows({ filter: 'getPost(5)' })).toHaveLength(2)
    expect(rows({ filter: 'pending', fold: true }).map(({ parts }) => parts)).toEqual([2, undefined])
  })

  it('any rejected thunk is marked, unless its condition stopped it', async () => {
    const { panel, store } = openBlog()
    await store.dispatch(createAsyncThunk('load', () => Promise.reject(new Error('offline')))())
    await store.dispatch(
      createAsyncThunk('skip', () => 1, { condition: () => false, dispatchConditionRejection: true })(),
    )
    const { rows } = panel.list({ ...trace, filter: 'rejected' })
    expect(rows.map(({ failure, note }) => failure?.text ?? note)).toEqual(['offline', 'not sent'])
  })

  it('Queries lists the cache as it was at a row, with status, tags and subscribers', async () => {
    const { panel, get, store, api } = openBlog()
    const first = get(5)
    await Promise.all([first, get(5), get(404), store.dispatch(api.endpoints.logIn.initiate('ada'))])
    await vi.advanceTimersByTimeAsync(500)
    const listed = (input = {}) =>
      panel
        .tree({ ...queries, ...input })
        .nodes.map(({ name, value, about }) => [name, value?.text, about].filter(Boolean).join(' '))
    expect(listed()).toEqual([
      'api.queries',
      'getPost(5) fulfilled 2 subscribers · Post, Post:5',
      'getPost(404) rejected 1 subscriber · Post, Post:404',
      'api.mutations',
      expect.stringMatching(/^logIn \S+ fulfilled$/),
    ])
    expect(listed({ toggled: [['/api.queries/"getPost(5)"', true]] })).toEqual(
      expect.arrayContaining(['tags ["Post", "Post:5"]', 'data {id: 5, title: "Post 5"}']),
    )
    const [{ id }] = panel.list({ ...trace, filter: 'getPost(5)' }).rows
    expect(listed({ row: { id } })[1]).toBe('getPost(5) pending 0 subscribers')
    expect(panel.summary().trace.queries).toBe(true)
  })

  it.each([
    ['pending', openBlog],
    ['not yet made', openBlog],
    ['pending, in an untouched app', openUntouched],
  ])('polling goes on after a look at a row where the request was %s', async (was, open) => {
    const { panel, get, served, store } = await open()
    const poll = get(5, { subscriptionOptions: { pollingInterval: 1000 } })
    await Promise.all([poll, get(6)])
    await vi.advanceTimersByTimeAsync(500)
    const [{ id }] = panel.list({ ...trace, filter: 'pending' }).rows
    panel.call('show', { to: { id: was.startsWith('pending') ? id : 0 } })
    await vi.advanceTimersByTimeAsync(3000)
    const { total } = panel.list(trace)
    panel.call('resume')
    expect(panel.list(trace).total).toBe(total)
    served.length = 0
    await vi.advanceTimersByTimeAsync(3500)
    expect(served).toEqual([5, 5, 5])
    expect(Object.keys(store.getState().api.subscriptions['getPost(5)'])).toEqual([poll.requestId])
    poll.unsubscribe()
    await vi.advanceTimersByTimeAsync(3000)
    expect(served).toHaveLength(3)
  })

  it('Queries reads the tags of versions before 2.7 too, and is offered only where there is a cache', () => {
    const api = {
      queries: { 'all(undefined)': { status: 'fulfilled' } },
      provided: { Post: { 1: ['all(undefined)'], __internal_without_id: ['all(undefined)'] } },
      config: { reducerPath: 'old' },
    }
    const { panel } = setUp({ reducer: (state = { old: api }) => state, track: [] })
    expect(panel.tree(queries).nodes[1].about).toBe('0 subscribers · Post:1, Post')
    expect(setUp().panel.summary().trace.queries).toBe(false)
  })
})
