// A list of items of about 100 bytes, one of which moves on each action.
// In the query: `tool` is none, history (our middleware and `connectDevtools`) or globals (whichever extension is
// there); `items` is the list's length; `steps` are made at the start.
import { applyMiddleware, legacy_createStore, type StoreEnhancer, type UnknownAction } from 'redux'
import { createHistoryMiddleware, withHistory } from 'redux-retrace'
import { connectDevtools } from 'redux-retrace/devtools'

const query = new URLSearchParams(location.search)
const length = Number(query.get('items'))
const items = Array.from({ length }, (_, id) => ({ id, x: 0, y: 0, text: `Item ${id}`.padEnd(66, '.') }))

function reducer(state = { items }, { type, index }: UnknownAction) {
  if (!type.startsWith('moved')) return state
  const item = state.items[index as number]
  return { items: state.items.with(index as number, { ...item, x: item.x + 1 }) }
}

const tools = {
  none: () => legacy_createStore(reducer),
  globals: () =>
    legacy_createStore(reducer, Reflect.get(window, '__REDUX_DEVTOOLS_EXTENSION__')() as StoreEnhancer),
  history() {
    const store = legacy_createStore(
      withHistory(reducer),
      applyMiddleware(createHistoryMiddleware({ limit: Infinity })),
    )
    connectDevtools(store)
    return store
  },
}
const store = tools[query.get('tool') as keyof typeof tools]()

let count = 0
const move = (type = 'moved') => void store.dispatch({ type, index: (++count * 7919) % length })
while (count < Number(query.get('steps'))) move()
store.subscribe(() => (document.querySelector('output')!.textContent = String(count)))

const wait = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms))

/**
 * The ms that it takes to dispatch so many actions, of which the last has the given type. The wait starts when a
 * dispatch ends: waiting for the next frame would hide whatever fits into one.
 */
async function run(actions: number, lastType: string): Promise<number> {
  const start = performance.now()
  for (let left = actions; left > 0; left--) {
    move(left === 1 ? lastType : undefined)
    await wait(16)
  }
  return performance.now() - start
}

/** The bytes of JSON that the page posts to an extension for one action, until it falls silent. */
async function bytesForOne(): Promise<number> {
  let bytes = 0
  const onMessage = ({ data }: MessageEvent) => {
    if (data.retrace === 'panel' || data.source === '@devtools-page') bytes += JSON.stringify(data).length
  }
  const silence = async () => {
    for (let before = -1; before !== bytes; await wait(1500)) before = bytes
  }
  addEventListener('message', onMessage)
  await silence()
  bytes = 0
  move()
  await silence()
  removeEventListener('message', onMessage)
  return bytes
}

Object.assign(window, { run, bytesForOne })
