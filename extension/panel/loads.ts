// The traces of earlier page loads. Each is a file in a store of no app, and their rows stand above the live ones.
import {
  fit,
  partingRows,
  type Input,
  type Output,
  type Row,
  type Transport,
} from '../../middleware/devtools/protocol'
import { Client, type Caller } from './client'
import { sendFile } from './files'
import { selectEarlier, selectListing } from './selectors'
import type { Page, RowRef, State } from './state'

export interface Load {
  loaded: number
  call: Caller
  close(): void
}

/** Opens what a page handed over as it went. */
export async function openLoad(viewer: Transport, text: string): Promise<Load> {
  const end = text.indexOf('\n')
  const { loaded, rows, hidden } = fit(partingRows, JSON.parse(text.slice(0, end)))!
  let client!: Client
  const key = await new Promise<string>((resolve) => {
    client = new Client({ stores: ([store]) => store && resolve(store.key), changed() {} })
    client.attach(viewer)
  })
  const inFile: Caller = (name, input) => client.call(key, name, input)
  try {
    await sendFile(inFile, new TextEncoder().encode(text.slice(end + 1)))
    await inFile('import', { name: 'earlier' })
  } catch (error) {
    client.close()
    throw error
  }

  // The file knows neither times nor what became of an action.
  const asItWas = (row: Row): Row => {
    const { time, duration, note, failure } = rows[row.id]?.label === row.label ? rows[row.id] : row
    return { ...row, time, duration, note, failure, place: 'ahead' }
  }
  const call: Caller = async (name, input) => {
    const output = await inFile(
      name,
      'hidden' in input ? { ...input, hidden: [...(input.hidden ?? []), ...hidden] } : input,
    )
    return name === 'rows' ? { ...output, rows: (output as Output<'rows'>).rows.map(asItWas) } : output
  }
  return { loaded, call, close: () => client.close() }
}

type CallerOf = (load?: number) => Caller

/** Each earlier load that is listed, and where its rows start. */
async function measure(state: State, callerOf: CallerOf) {
  const loads = []
  let offset = 0
  for (const load of selectEarlier(state)) {
    const { total, searched } = await callerOf(load)('rows', {
      ...selectListing(state, load),
      from: 0,
      count: 0,
    })
    loads.push({ load, start: offset, end: (offset += total), searched })
  }
  return { loads, offset }
}

/** Some of the rows of all loads, as one list. */
export async function listRows(
  state: State,
  { from: wanted, count }: Pick<Input<'rows'>, 'from' | 'count'>,
  callerOf: CallerOf,
): Promise<Page> {
  const { loads, offset } = await measure(state, callerOf)
  const range = { from: wanted === 'end' ? wanted : Math.max(0, wanted - offset), count }
  const live = await callerOf()('rows', { ...selectListing(state), ...range })
  const total = offset + live.total
  const from = Math.max(0, wanted === 'end' || wanted >= total ? total - count : wanted)
  const rows: Page['rows'] = []
  for (const { load, start, end } of loads) {
    if (end <= from || rows.length === count) continue
    const range = { from: Math.max(0, from - start), count: count - rows.length }
    const page = await callerOf(load)('rows', { ...selectListing(state, load), ...range })
    rows.push(...page.rows.map((row) => ({ ...row, load })))
  }
  const searched = [...loads, live].find(({ searched }) => searched !== undefined)?.searched
  return { ...live, total, from, searched, rows: [...rows, ...live.rows].slice(0, count) }
}

/** Where a row is in that list; by default the row that the app is at. */
export async function findRow(state: State, row: RowRef | undefined, callerOf: CallerOf) {
  const { loads, offset } = await measure(state, callerOf)
  const { index } = await callerOf(row?.load)('find', { ...selectListing(state, row?.load), row })
  return index === undefined
    ? undefined
    : index + (loads.find(({ load }) => load === row?.load)?.start ?? offset)
}
