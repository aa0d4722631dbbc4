// Undos that meet a colleague's change, on 10,000 items or 100 KB of text. Each has a frame's time.
import type { Reducer, UnknownAction } from '@reduxjs/toolkit'
import { Map as ImmutableMap } from 'immutable'
import { undo, type HistoryOptions } from 'redux-retrace'
import { immutableCodecs } from 'redux-retrace/immutable'
import { seeded } from './random'
import type { Measure } from './scaling'
import { median } from './stats'
import { historyStore } from './systems'

const FRAME_MS = 16
const ITEMS = 10_000

type Change<State> = (state: State, turn: number) => State
type Card = { id: string; x: number; y: number }

interface Meeting<State> {
  start: State
  mine: Change<State>
  theirs: Change<State>
  options?: HistoryOptions
}

const range = <Item>(length: number, make: (at: number) => Item): Item[] =>
  Array.from({ length }, (_, at) => make(at))
const cards = (size: number): Card[] => range(size, (at) => ({ id: `card-${at}`, x: 0, y: 0 }))
const tableOf = (size: number): Record<string, Card> =>
  Object.fromEntries(cards(size).map((card) => [card.id, card]))
const moved = <Item>(lists: Item[][], from: number, to: number, at: number): Item[][] =>
  lists.with(from, lists[from].toSpliced(at, 1)).with(to, lists[to].toSpliced(at, 0, lists[from][at]))
const thirds = <Item>(items: Item[]): Item[][] =>
  range(3, (column) => items.filter((_, at) => at % 3 === column))

const meeting = <State>(given: Meeting<State>): Meeting<unknown> => given as Meeting<unknown>

const MEETINGS: Record<string, (size: number) => Meeting<unknown>> = {
  'a table, one value': (size) => {
    const set = (table: Record<string, Card>, x: number) => ({
      ...table,
      'card-7': { ...table['card-7'], x },
    })
    return meeting({
      start: tableOf(size),
      mine: (table, turn) => set(table, turn),
      theirs: (table, turn) => set(table, -turn),
    })
  },
  'a list that they reordered': (size) =>
    meeting({
      start: cards(size),
      mine: (list, x) => list.with(7, { ...list[7], x }),
      theirs: (list) => list.slice(size / 2).concat(list.slice(0, size / 2)),
    }),
  'a list of which they edited a tenth': (size) =>
    meeting({
      start: cards(size),
      mine: (list) => list.toSpliced(10, 1).toSpliced(size / 2, 0, list[10]),
      theirs: (list, y) => list.map((card, at) => (at % 10 ? card : { ...card, y })),
    }),
  'a board of cards': (size) =>
    meeting({
      start: thirds(cards(size)),
      mine: (board) => moved(board, 0, 1, 99),
      theirs: (board) => moved(board, 1, 2, 99),
    }),
  'a board of ids, with a table': (size) =>
    meeting({
      start: { cards: tableOf(size), lists: thirds(cards(size).map(({ id }) => id)) },
      mine: (board) => ({ ...board, lists: moved(board.lists, 0, 1, 99) }),
      theirs: (board) => ({ ...board, lists: moved(board.lists, 1, 2, 99) }),
    }),
  'a grid that gained a column': (size) =>
    meeting({
      start: range(size / 20, (row) => range(20, (column) => `${row}:${column}`)),
      mine: (grid, turn) => grid.with(7, grid[7].with(3, `${turn}`)),
      theirs: (grid, turn) => grid.map((row) => (turn % 2 ? ['', ...row] : row.slice(1))),
    }),
  'prose that they edited in 20 places': (size) => {
    const below = seeded(1)
    const word = (): string => range(2 + below(5), () => 'etaoinshrdlu'[below(12)]).join('')
    const insert = (text: string): string => {
      const at = text.indexOf(' ', below(text.length - 20))
      return `${text.slice(0, at)} ${word()}${text.slice(at)}`
    }
    return meeting({
      start: { text: range(2 * size, word).join(' ') },
      mine: ({ text }) => ({ text: insert(text) }),
      theirs: ({ text }) => ({ text: range(20, Number).reduce(insert, text) }),
      options: { text: ['doc.text'] },
    })
  },
}

/** The median processor time, in ms, of what `timed` does in each turn. */
function cost(prepare: (turn: number) => void, timed: (turn: number) => void): number {
  const times = range(40, (at) => {
    prepare(at + 1)
    const start = process.cpuUsage()
    timed(at + 1)
    const { user, system } = process.cpuUsage(start)
    return (user + system) / 1000
  })
  return median(times.slice(10))
}

function storeOf({ start, options }: Pick<Meeting<unknown>, 'start' | 'options'>) {
  const reducer: Reducer<unknown> = (state = start, action) =>
    (action.next as (() => unknown) | undefined)?.() ?? state
  const store = historyStore(reducer, { ignore: 'theirs', ...options })
  const setting = (type: string, change: Change<unknown>, turn: number): UnknownAction => {
    const next = change(store.getState().doc, turn)
    return { type, next: () => next }
  }
  return { dispatch: store.dispatch, setting }
}

function undoTime(given: Meeting<unknown>): number {
  const { dispatch, setting } = storeOf(given)
  const both = (turn: number): void => {
    dispatch(setting('mine', given.mine, turn))
    dispatch(setting('theirs', given.theirs, turn))
  }
  return cost(both, () => dispatch(undo()))
}

/** Without the reducer's own work. */
function stepTime<State>(start: State, change: Change<State>, options?: HistoryOptions): number {
  const { dispatch, setting } = storeOf({ start, options })
  let action: UnknownAction
  return cost(
    (turn) => (action = setting('mine', change as Change<unknown>, turn)),
    () => dispatch(action),
  )
}

export const meetings: Record<string, Measure> = {
  ...Object.fromEntries(
    Object.entries(MEETINGS).flatMap(([name, create]): [string, Measure][] => [
      [`${name}: an undo ÷ ${FRAME_MS} ms`, { bound: 1, measure: () => undoTime(create(ITEMS)) / FRAME_MS }],
      [
        `${name}: four times the size ÷ that`,
        { bound: 6, measure: () => (1 / undoTime(create(ITEMS))) * undoTime(create(4 * ITEMS)) },
      ],
    ]),
  ),
  'recording a step: an Immutable.Map ÷ a plain table': {
    bound: 2,
    measure: () =>
      stepTime(ImmutableMap(tableOf(ITEMS)), (map, x) => map.set('card-7', { id: 'card-7', x, y: 0 }), {
        codecs: immutableCodecs(),
      }) / stepTime(tableOf(ITEMS), (table, x) => ({ ...table, 'card-7': { id: 'card-7', x, y: 0 } })),
  },
}
