// A save reuses text from the one before. Whatever is shared, moved or dropped, it must say what a fresh export says.
import { stringify } from 'devalue'
import { redo, undo } from 'redux-retrace'
import { exportHistory, importHistory, persistHistory } from 'redux-retrace/persist'
import { expect, it, vi } from 'vitest'
import { createRandom, seeds } from '../core/random'
import { codecs, ignored, Money, reopened, richValues, set, setting, storeOf } from '../files/app'
import { memory } from './storage'

/** The stacks as text, with each id replaced by its rank, and the orders of keys sorted. */
function normal(text) {
  const ids = new Map()
  const { stacks, keyOrders } = JSON.parse(text)
  const rank = (id) => ids.get(id) ?? ids.set(id, ids.size).size - 1
  const ranked = JSON.stringify(stacks).replace(
    /(\{"\$(?:id":\[|ref":))(\d+)/g,
    (_, tag, id) => tag + rank(id),
  )
  return `${ranked}\n${keyOrders.map(String).sort().join('\n')}`
}

it.each(seeds(4))('saves what an export gives, in session %i', async (seed) => {
  const { below, pick, value, change } = createRandom(seed)
  const card = (id) => (below(30) ? { id, tags: [{ n: id }] } : { tags: [], id })
  const cards = Array.from({ length: 300 }, (_, id) => card(id))
  const initial = {
    cards,
    table: Object.fromEntries(cards.map(({ id }) => [`k${id}`, below(2) ? { id } : id])),
    map: new Map(cards.slice(0, 150).map(({ id }) => [id, below(2) ? [id] : 0])),
    text: 'a"\n😀'.repeat(seed % 4 ? 10 : 20_000),
    any: value(),
    picked: null,
    total: new Money(1),
  }
  const store = storeOf(setting(initial), { limit: 5, follow: ['picked'], merge: { by: ({ key }) => key } })
  const storage = memory()
  const { flush } = persistHistory(store, { storage, key: 'k', codecs })
  const edits = [
    ({ cards }, at) => ({ cards: cards.with(at, { ...cards[at], n: below(9) }) }),
    ({ cards }, at) => ({ cards: cards.toSpliced(at, 1) }),
    ({ cards }, at) => ({ cards: cards.toSpliced(at, 0, card(300 + below(1e6))) }),
    ({ cards }, at) => ({ any: pick([cards, cards[at], cards[at].tags, cards[at].tags[0]]) }),
    ({ cards }, at) => ({ picked: cards[at].tags, first: cards[at] }),
    ({ table }, at) => ({ table: { ...table, [`k${at + 100}`]: value(1) } }),
    ({ table }) => ({ any: Object.fromEntries(Object.entries(table).reverse()) }),
    ({ map, cards }, at) => ({ map: new Map(map).set(at, cards[at].tags[0]) }),
    ({ text }, at) => ({
      text: text.slice(0, at * 401) + pick(['x', '😀', '']) + text.slice(at * 401 + below(3)),
    }),
    ({ any }) => ({ any: any?.length > 99 || any?.k1 !== undefined ? value() : change(any) }),
    ({ total }) => ({ total: total.plus(1), any: below(4) ? { tags: 1, id: 2 } : richValues() }),
  ]
  for (let count = 0; count < 40; count++) {
    const changes = pick(edits)(store.getState(), below(250))
    // Some actions carry what they change, and some only a function that gives it.
    const edit = below(2)
      ? set(changes)
      : Object.defineProperty({ type: 'set', done() {} }, 'payload', { value: changes })
    store.dispatch(
      pick([
        edit,
        edit,
        edit,
        Object.assign(set(changes), { key: 1 }),
        ignored(set(changes)),
        undo(),
        redo(),
      ]),
    )
    storage.setItem.mockClear()
    await flush()
    if (storage.setItem.mock.calls.length > 0 && store.history.tree().length > 0)
      expect(normal(storage.getItem('k'))).toBe(normal(exportHistory(store, { codecs })))
  }
  importHistory(storeOf(setting({})), storage.getItem('k'), { codecs })
})

it('does not encode a value again while it stays', async () => {
  const encode = vi.fn(({ cents }) => cents)
  const store = storeOf(setting({ prices: [new Money(1), new Money(2)] }))
  const { flush } = persistHistory(store, {
    storage: memory(),
    key: 'k',
    codecs: { Money: { ...codecs.Money, encode } },
  })
  for (const n of [1, 2, 3]) await (store.dispatch(set({ n })), flush())
  expect(encode).toHaveBeenCalledTimes(2)
})

it('notices that a value it has written before has come to lie too deep, or in the state', async () => {
  const nest = (inner, levels) => Array.from({ length: levels }).reduce((inner) => [inner], inner)
  const [deep, callback] = [nest(0, 400), { done() {} }]
  const store = storeOf(setting({}), { limit: 1 })
  const errors = []
  store.history.on('error', ({ error }) => errors.push(error.message))
  const { flush } = persistHistory(store, { storage: memory(), key: 'k' })
  for (const a of [deep, nest(deep, 150), callback])
    await (store.dispatch({ ...set({ a }), callback }), flush())
  expect(errors).toEqual([
    expect.stringContaining('more than 500 levels'),
    expect.stringContaining('write a.done in the state'),
  ])
})

it("writes built-in values in devalue's notation, and reads them back", () => {
  const bytes = Uint8Array.from({ length: 20_000 }, (_, at) => at * 7)
  const values = [
    new Date(NaN),
    new Date(-1e14),
    /a/,
    /\//y,
    -3n,
    Object(4n),
    bytes,
    bytes.buffer,
    new DataView(bytes.buffer),
    new BigInt64Array([5n]),
    new Uint8ClampedArray(0),
    new URL('https://example.com/é'),
    new URLSearchParams('a=1&a=<'),
  ]
  const store = storeOf(setting({ values }))
  expect(JSON.parse(exportHistory(store)).stacks[0].state.values).toEqual(
    values.map((value) => ({ $builtin: JSON.parse(stringify(value)) })),
  )
  expect(
    reopened(store, storeOf(setting({})))
      .getState()
      .values.map((value) => stringify(value)),
  ).toEqual(values.map((value) => stringify(value)))
})
