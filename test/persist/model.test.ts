// Up to three tabs on one storage, at random: edits, undos, saves, failures, upgrades, reloads and closings. No edit
// whose save succeeded may be lost without a conflict, unless its save was crossed and its tab has closed.
import { redo, undo } from 'redux-retrace'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { createRandom, seeds } from '../core/random'
import { openTab } from './tab'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

// Each release calls a card's text by another name.
const field = (version) => `text${version}`
const migrate = (version) => (state, from) => ({
  ...state,
  cards: state.cards.map((card) => ({ id: card.id, [field(version)]: card[field(from)] })),
})
/** What a state says, by card. */
const textsOf = ({ cards }, version) =>
  Object.fromEntries(cards.map((card) => [card.id, card[field(version)]]))

async function check(seed) {
  const { below, pick } = createRandom(seed)
  const isAsync = seed % 3 > 0
  const room = seed % 4 ? Infinity : 2500
  let [stored, release, count, failures] = [null, 0, 0, 0]
  let tabs = []
  /** By card: who made it, and its text in that tab's last successful save. */
  const cards = new Map()
  /** The cards whose save another has written over. If their tab closes, that is the one limit. */
  const crossed = new Set()
  let conflicts = 0

  const storedTexts = (text) => {
    const { stacks, stateVersion = 0 } = JSON.parse(text)
    const plain = (node) => (node.$id ? node.$id[1] : node)
    return textsOf({ cards: plain(stacks[0].state.cards).map(plain) }, stateVersion)
  }

  function open() {
    const tab = { version: release, calls: [], isOpen: true, own: [] }
    // Each tab's calls are served in order, but those of different tabs in any.
    const call = (run) =>
      isAsync
        ? new Promise((resolve, reject) =>
            tab.calls.push(() => {
              try {
                resolve(run())
              } catch (error) {
                reject(error)
              }
            }),
          )
        : run()
    const mayFail = () => {
      if (failures > 0 && failures--) throw new Error('down')
    }
    const storage = {
      getItem: () => call(() => (mayFail(), stored)),
      setItem: (_, text) =>
        call(() => {
          mayFail()
          if (text.length > room + JSON.stringify(storedTexts(text)).length * 3)
            throw new DOMException('', 'QuotaExceededError')
          stored = text
          const texts = storedTexts(text)
          for (const id of (JSON.parse(text).stateVersion ?? 0) === tab.version ? tab.own : []) {
            crossed.delete(id)
            cards.get(id).saved = [texts[id]]
          }
          for (const [id, { saved }] of cards) if (saved && texts[id] !== saved[0]) crossed.add(id)
        }),
    }
    const options = { version: release, migrate: migrate(release) }
    Object.assign(tab, openTab(storage, { cards: [], ...(release > 0 && { tags: [] }) }, options))
    tab.history.on('conflict', () => conflicts++)
    tabs.push(tab)
  }
  const tick = () => vi.advanceTimersByTimeAsync(0)
  const serve = async (tab) => (tab.calls.shift()?.(), tick())
  const drain = async (tab) => {
    for (await tick(); tab.calls.length > 0;) await serve(tab)
  }
  async function close(tab) {
    tab.stop()
    // What it has asked for may still be done, or not.
    for (let left = below(4); left > 0; left--) await serve(tab)
    tabs = tabs.filter((other) => other !== tab)
    tab.isOpen = false
  }
  const edit = (tab, change) => tab.edit(({ cards }) => ({ cards: change(cards, field(tab.version)) }))
  // A tab changes only the cards that it has made, so that there is one right answer.
  const moves = [
    (tab) => {
      const id = `c${count++}`
      cards.set(id, { tab })
      tab.own.push(id)
      edit(tab, (cards, text) => cards.toSpliced(below(cards.length + 1), 0, { id, [text]: 'new' }))
    },
    (tab, id = pick(tab.own)) =>
      edit(tab, (cards, text) =>
        cards.map((card) => (card.id === id ? { id, [text]: `edit ${count++}` } : card)),
      ),
    (tab, id = pick(tab.own)) => edit(tab, (cards) => cards.filter((card) => card.id !== id)),
    (tab) =>
      tab.history.steps()[tab.history.status().position - 1]?.id > tab.inherited && tab.dispatch(undo()),
    (tab) => tab.history.steps()[tab.history.status().position]?.id > tab.inherited && tab.dispatch(redo()),
  ]

  for (let left = 60; left > 0; left--) {
    if (tabs.length === 0 || (tabs.length < 3 && below(6) === 0)) open()
    const tab = pick(tabs)
    const what = below(20)
    if (what < 7) {
      if (tab.inherited !== undefined) pick([moves[0], ...moves])(tab)
    } else if (what < 10) void tab.flush()
    else if (what < 12) await vi.advanceTimersByTimeAsync(500)
    else if (what < 14) await serve(tab)
    else if (what < 17) await drain(tab)
    else if (what === 17) failures = below(3)
    else if (what === 18) await close(tab)
    else if (seed % 5 === 0 && below(2)) release++
    await tick()
    for (const one of tabs)
      if (one.inherited === undefined && one.calls.length === 0 && one.errors.length === 0)
        one.inherited = Math.max(0, ...one.history.tree().map(({ id }) => id))
  }

  failures = 0
  for (const tab of tabs) if (tab.version < release) await close(tab)
  const wanted = new Map(
    tabs.flatMap((tab) => tab.own.map((id) => [id, textsOf(tab.getState(), release)[id]])),
  )
  open()
  for (let round = 0; round < 3; round++) for (const tab of tabs) await (void tab.flush(), drain(tab))
  const final = textsOf(tabs[0].getState(), release)
  for (const tab of tabs) expect(textsOf(tab.getState(), release)).toEqual(final)
  if (stored) expect(storedTexts(stored)).toEqual(final)
  // With a synchronous storage no two saves cross, and not even a conflict excuses a loss.
  if (!isAsync) expect([...crossed]).toEqual([])
  else if (conflicts > 0) return 'conflict'
  for (const [id, { tab, saved }] of cards) {
    if (tab.isOpen) expect([id, final[id]]).toEqual([id, wanted.get(id)])
    else if (saved && !crossed.has(id)) expect([id, final[id]]).toEqual([id, saved[0]])
  }
  return crossed.size > 0 ? 'crossed' : 'in turn'
}

it('loses no saved edit', async () => {
  const outcomes = { conflict: 0, crossed: 0, 'in turn': 0 }
  for (const seed of seeds(60)) {
    outcomes[
      await check(seed).catch((error) => Promise.reject(new Error(`With seed ${seed}`, { cause: error })))
    ]++
    vi.clearAllTimers()
  }
  // A conflict excuses everything, so it must be rare.
  expect(outcomes.conflict).toBeLessThan(outcomes.crossed / 4)
}, 600_000)
