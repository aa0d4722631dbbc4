// What `persistHistory` costs: a save after one keystroke, its start on a long record, a migration, and its part of a bundle.
import { spawnSync } from 'node:child_process'
import { applyMiddleware, legacy_createStore, type Reducer, type UnknownAction } from 'redux'
import { createHistoryMiddleware, withHistory } from 'redux-retrace'
import { exportHistory, importHistory, persistHistory } from 'redux-retrace/persist'
import { appSize, CORE } from '../scripts/bundleSize'
import { against, figure, print, size, table, time } from './format'
import { median } from './stats'

const BYTES = 1e6
const STEPS = 1000
const SAVES = 100
const TARGET = 2
const MEMORY = 512 * 2 ** 20

interface Shape<State> {
  initial(): State
  /** The state after the keystroke with this number. */
  type(state: State, key: number): State
  /** Whether each action carries the whole text, as that of a controlled text field does. */
  isControlled?: boolean
}

const prose = (seed: number, length: number): string =>
  `${seed} `.padEnd(length, 'She said "yes", and went on to the next line.\n')
const spot = (key: number, count: number): number => (Math.floor(key / 20) * 7919) % count
const typed = (text: string, key: number): string => {
  const at = spot(key, text.length - (text.length % 50)) + (key % 20)
  return `${text.slice(0, at)}x${text.slice(at)}`
}
type Card = { id: string; done: boolean; tags: string[]; text: string }
const cards = (count: number, length: number): Card[] =>
  Array.from({ length: count }, (_, n) => ({
    id: `card-${n}`,
    done: false,
    tags: ['a'],
    text: prose(n, length),
  }))
const edited = (card: Card): Card => ({ ...card, text: `${card.text}x` })
const inList = <Item>(list: Item[], key: number, edit: (item: Item) => Item): Item[] =>
  list.with(spot(key, list.length), edit(list[spot(key, list.length)]))

const text: Shape<string> = { initial: () => prose(0, BYTES), type: typed }
const list = (count: number): Shape<Card[]> => ({
  initial: () => cards(count, BYTES / count - 55),
  type: (state, key) => inList(state, key, edited),
})
const entities: Shape<{ ids: string[]; entities: Record<string, Card> }> = {
  initial() {
    const all = cards(5000, 120)
    return { ids: all.map(({ id }) => id), entities: Object.fromEntries(all.map((card) => [card.id, card])) }
  },
  type({ ids, entities }, key) {
    const id = ids[spot(key, ids.length)]
    return { ids, entities: { ...entities, [id]: edited(entities[id]) } }
  },
}
const lines: Shape<string[]> = {
  initial: () => Array.from({ length: BYTES / 60 }, (_, n) => prose(n, 55)),
  type: (state, key) => inList(state, key, (line) => `${line}x`),
}

const SHAPES: Record<string, Shape<unknown>> = {
  'a list of 1,000': list(1000),
  'a list of 12,000': list(12_000),
  '5,000 entities': entities,
  '16,000 lines': lines,
  'one text': text,
  'one text, whole in each action': { ...text, isControlled: true },
}

function editor({ initial, type, isControlled }: Shape<unknown>, limit: number) {
  const start = { doc: initial() }
  const reducer: Reducer<typeof start> = (state = start, action) =>
    action.type === 'typed' ? { doc: action.text ?? type(state.doc, action.key as number) } : state
  const store = legacy_createStore(withHistory(reducer), applyMiddleware(createHistoryMiddleware({ limit })))
  let key = 0
  const press = (): UnknownAction =>
    store.dispatch(
      isControlled
        ? { type: 'typed', text: type(store.getState().doc, key++) }
        : { type: 'typed', key: key++ },
    )
  for (let count = 0; count < limit; count++) press()
  return { store, press }
}

/** Makes the text flat, as a real storage must: the engine may hold it as many linked pieces. */
function memory() {
  let stored: string | null = null
  return {
    getItem: () => stored,
    setItem: (_: string, text: string) => void (Number(text), (stored = text)),
  }
}

/** In ms of processor time, which other programs disturb less than the clock. */
function timed(run: () => unknown): number {
  const start = process.cpuUsage()
  run()
  const { user, system } = process.cpuUsage(start)
  return (user + system) / 1000
}

async function speed(name: string): Promise<string[]> {
  const { store, press } = editor(SHAPES[name], STEPS)
  const storage = memory()
  const { flush, stop } = persistHistory(store, { storage, key: 'k' })
  const first = timed(flush)
  const [saves, plain]: number[][] = [[], []]
  for (let count = 0; count < SAVES; count++) {
    const before = storage.getItem()
    press()
    saves.push(timed(flush))
    plain.push(timed(() => Number(JSON.stringify(store.getState()))))
    if (storage.getItem() === before) throw new Error('The keystroke was not saved.')
    await flush()
  }
  stop()
  const ratio = median(saves) / median(plain)
  return [
    name,
    size(storage.getItem()!.length),
    time(first),
    time(median(saves)),
    time(median(plain)),
    against(ratio, TARGET),
  ]
}

async function start(steps: string): Promise<string[]> {
  const { store } = editor(list(12_000), Number(steps))
  const peak = (): number => process.resourceUsage().maxRSS * 1024
  const before = peak()
  const storage = memory()
  await persistHistory(store, { storage, key: 'k' }).flush()
  if (!storage.getItem()) throw new Error('Nothing was saved.')
  return [figure(Number(steps)), size(before), against(peak(), MEMORY, size)]
}

function opening(name: string): string[] {
  const file = exportHistory(editor(SHAPES[name], STEPS).store)
  const open = (options = {}): string =>
    time(timed(() => importHistory(editor(SHAPES[name], 0).store, file, options)))
  const migrate = ({ doc }: { doc: Card[] }) => ({
    doc: doc.map(({ done, ...card }) => ({ ...card, completed: done })),
  })
  return [name, open(), open({ version: 1, migrate })]
}

/** A process for each row, so that none inherits another's heap or optimised code. */
function rowOf(...given: string[]): string[] {
  const command = [...process.execArgv, process.argv[1], ...given]
  const { status, stdout } = spawnSync(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'] })
  if (status === 0) return JSON.parse(String(stdout))
  process.exitCode = 1
  return [given[1], 'FAILED']
}

const [measure, argument] = process.argv.slice(2)
if (measure) console.log(JSON.stringify(await { speed, start, opening }[measure]!(argument)))
else {
  print(
    `A save after one keystroke, on ${size(BYTES)} with ${figure(STEPS)} steps`,
    table(
      ['Document', 'Stored', 'First save', 'Save', '`JSON.stringify`', 'Ratio'],
      Object.keys(SHAPES).map((name) => rowOf('speed', name)),
    ),
  )
  print(
    'Starting and saving on a list of 12,000: the peak memory of the process',
    table(
      ['Steps', 'Before', 'After'],
      ['1000', '10000'].map((steps) => rowOf('start', steps)),
    ),
  )
  print(
    'Opening that history, and with a migration that renames a field of each item',
    table(['Document', 'As it is', 'Migrated'], [rowOf('opening', 'a list of 1,000')]),
  )
  const added = (names: string): string =>
    size(
      appSize({ 'redux-retrace': CORE, 'redux-retrace/persist': names }) - appSize({ 'redux-retrace': CORE }),
    )
  const uses = ['persistHistory', 'persistHistory, exportHistory, importHistory']
  print(
    'What it adds to a bundle, gzipped',
    table(
      ['Imports', 'Size'],
      uses.map((names) => [`\`${names}\``, added(names)]),
    ),
  )
}
