// Two stores of 10,000 entities, of which a tool can see one. In the query: `reducer` is toolkit, callers or spread;
// without it there is no store.
import {
  configureStore,
  createEntityAdapter,
  createSlice,
  type Reducer,
  type UnknownAction,
} from '@reduxjs/toolkit'

const SIZE = 10_000
const kind = new URLSearchParams(location.search).get('reducer')
const adapter = createEntityAdapter<{ id: string; x: number; text: string }>()
const initial = () =>
  adapter.getInitialState(
    {},
    Array.from({ length: SIZE }, (_, n) => ({ id: `e${n}`, x: 0, text: `Item ${n}` })),
  )

function tableReducer(): Reducer {
  const initialState = initial()
  if (kind !== 'spread')
    return createSlice({ name: 'table', initialState, reducers: { edited: adapter.updateOne } }).reducer
  return (state = initialState, { type, payload }) => {
    if (type !== 'table/edited') return state
    const { id, changes } = payload as { id: string; changes: object }
    return { ...state, entities: { ...state.entities, [id]: { ...state.entities[id], ...changes } } }
  }
}
const latest = (state: unknown = null, { type, payload }: UnknownAction) =>
  type === 'loaded' ? payload : state

function create(devTools: false | { trace: boolean }) {
  const store = configureStore({ reducer: { table: tableReducer(), latest }, devTools })
  let count = 0
  const edit = () =>
    store.dispatch({
      type: 'table/edited',
      payload: { id: `e${(++count * 7919) % SIZE}`, changes: { x: count } },
    })
  edit()
  return { store, edit, count: () => count }
}

if (kind) {
  const [bare, seen] = [create(false), create({ trace: kind === 'callers' })]

  /** The ms of so many edits in a row. What a tool leaves for idle time is done before the next turn. */
  async function timeOf({ edit }: typeof bare, edits: number): Promise<number> {
    const start = performance.now()
    for (let n = 0; n < edits; n++) edit()
    const time = performance.now() - start
    for (let n = 0; n < 5; n++) await new Promise((resolve) => requestIdleCallback(resolve))
    return time
  }

  async function turns(count: number, edits: number) {
    let posted = 0
    const listening = new AbortController()
    addEventListener('message', () => posted++, listening)
    const ratios: number[] = []
    for (let turn = 0; turn < count; turn++) {
      const [first, second] = turn % 2 ? [bare, seen] : [seen, bare]
      const ratio = (await timeOf(first, edits)) / (await timeOf(second, edits))
      ratios.push(first === seen ? ratio : 1 / ratio)
    }
    listening.abort()
    return { ratios, posted, count: seen.count() }
  }

  const noise = (length: number) =>
    Array.from({ length: length / 50_000 }, () =>
      btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(37_500)))),
    ).join('')
  const rows = () =>
    Array.from({ length: 5000 }, (_, n) => ({
      id: crypto.randomUUID(),
      n,
      tags: [n],
      text: String(Math.random()),
    }))
  const loads: Record<string, [times: number, make: () => unknown]> = {
    images: [100, () => `data:image/png;base64,${noise(2e6)}`],
    responses: [200, () => JSON.parse(JSON.stringify(rows()))],
    edits: [30_000, () => ({ x: Math.random() })],
  }
  function load(name: string): void {
    const [times, make] = loads[name]
    for (let n = 0; n < times; n++) seen.store.dispatch({ type: 'loaded', payload: make() })
  }

  /** Asks as a panel would. Nothing if no store answers. */
  async function lastRow(): Promise<number | undefined> {
    const link = crypto.randomUUID()
    const ask = (message: object) => postMessage({ retrace: 'page', link, text: JSON.stringify(message) })
    const listening = new AbortController()
    const row = await new Promise<number | undefined>((resolve) => {
      setTimeout(resolve, 1000)
      const hear = ({ data }: MessageEvent) => {
        if (data.retrace !== 'panel') return
        const { type, store, output } = JSON.parse(data.text)
        const input = { view: 'trace', stack: '', filter: '', opened: [], from: 'end', count: 1 }
        if (type === 'store') ask({ type: 'call', store, id: 1, name: 'rows', input })
        else resolve(output?.rows[0].id)
      }
      addEventListener('message', hear, listening)
      ask({ type: 'hello' })
    })
    listening.abort()
    postMessage({ retrace: 'close', link })
    await new Promise((resolve) => setTimeout(resolve, 100))
    return row
  }

  Object.assign(window, { turns, load, lastRow })
}
