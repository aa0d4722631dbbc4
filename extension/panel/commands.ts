// What the user can ask of the page.
import { MAX_PARTS, PART, type Input, type Output } from '../../middleware/devtools/protocol'
import { Unanswered, type Caller } from './client'
import { copyText, download, sendFile } from './files'
import { findRow, listRows } from './loads'
import { refOf, selectListing } from './selectors'
import { actions, type Call, type RowRef, type State } from './state'
import type { Thunk } from './store'
import { testFileFor } from './testFile'
import { toJson } from './typedAction'
import { count } from './words'

type Body = (...tools: Parameters<Thunk>) => Promise<unknown>

/** Shows a failure, rather than throwing it. Resolves to whether all went well. */
export const command =
  (body: Body): Thunk<boolean> =>
  async (dispatch, getState, services) => {
    try {
      if (getState().notice) dispatch(actions.set({ notice: undefined }))
      return (await body(dispatch, getState, services)) !== false
    } catch (error) {
      const notice =
        error instanceof Unanswered ? undefined : { text: (error as Error).message, isError: true }
      dispatch(actions.set({ notice, playing: false }))
      return false
    } finally {
      services.refresh()
    }
  }

export const say = (text: string) => actions.set({ notice: { text, isError: false } })
export const stackOf = (state: State): string => state.summary?.record.stack ?? state.stack

/** Makes a call, and asks the user first if the page says that it would run commands or replace steps. */
export const send = (call: Call) =>
  command(async (dispatch, _, services) => {
    const output = (await services.call(call.name, call.input)) as Partial<Output<'move'> & Output<'import'>>
    const ask = (question: { title: string; text: string; items?: string[]; verb: string }): false => {
      const confirmed = { ...call, input: { ...call.input, confirmed: true } } as Call
      dispatch(actions.set({ dialog: { kind: 'confirm', ...question, call: confirmed }, playing: false }))
      return false
    }
    if (output.commands) {
      const text = 'This runs commands, which act outside the store:'
      return ask({ title: 'Run commands?', text, items: output.commands, verb: 'Run them' })
    }
    if (output.replaces) {
      const text = `The file takes the place of the app’s tracked state and its ${count(output.replaces, 'step')}.`
      return ask({ title: 'Replace the record?', text, verb: 'Replace' })
    }
    if (!output.view) return
    dispatch(actions.sourcePicked({ view: output.view }))
    dispatch(actions.filtered({ filter: '', changing: undefined }))
    await dispatch(reveal())
  })

/** Selects a row and scrolls to it. Without one, the inspector follows the row that the app is at. */
export const reveal = (row?: RowRef) =>
  command(async (dispatch, getState, { callerOf }) => {
    dispatch(actions.set({ selected: row }))
    const index = await findRow(getState(), row, callerOf)
    if (index !== undefined) dispatch(actions.set({ reveal: { index } }))
  })

export const selectAt = (index: number) =>
  command(async (dispatch, getState, { callerOf }) => {
    const { page } = getState()
    const row =
      page?.rows[index - page.from] ??
      (await listRows(getState(), { from: index, count: 1 }, callerOf)).rows[0]
    if (row) dispatch(actions.set({ selected: refOf(row), reveal: { index } }))
  })

/** A move on the record, or a look at the trace's past, as the view has it. */
export const jump =
  (to: Input<'show'>['to']): Thunk<boolean> =>
  (dispatch, getState) =>
    dispatch(
      send(
        getState().view === 'trace'
          ? { name: 'show', input: { to } }
          : { name: 'move', input: { stack: stackOf(getState()), to } },
      ),
    )

/** Goes to one of the scrubber's stops. */
export const seek = (position: number) =>
  command(async (dispatch, getState, { call }) => {
    const to = getState().page?.stops
      ? await call('stop', { ...selectListing(getState()), position })
      : { position }
    return (await dispatch(jump(to))) && dispatch(reveal())
  })

export const clearTrace = () =>
  command(async (dispatch, _, { call }) => {
    await call('clearTrace', {})
    dispatch(actions.traceCleared())
  })

export const hideType = (type: string) =>
  command(async (dispatch) => {
    dispatch(actions.typeToggled(type))
    dispatch(say(`Hid ${type}.`))
  })

export const dispatchTyped = () =>
  command((dispatch, getState) =>
    dispatch(send({ name: 'dispatch', input: { json: toJson(getState().typed) } })),
  )

export const editAction = (id: number) =>
  command(async (dispatch, _, { call }) => {
    const { json } = await call('draft', { id })
    dispatch(actions.set({ typed: json, dialog: { kind: 'dispatch' } }))
  })

export const move =
  (to: 'undo' | 'redo' | 'saved'): Thunk<boolean> =>
  async (dispatch, getState) =>
    (await dispatch(send({ name: 'move', input: { stack: stackOf(getState()), to } }))) && dispatch(reveal())

export async function fetchText(call: Caller, { parts }: Output<'export'>): Promise<string[]> {
  const texts: string[] = []
  for (let part = 0; part < parts; part++) texts.push((await call('read', { part })).text)
  return texts
}

export const copy = (text: string, near: Element) =>
  command(async (dispatch) => {
    await copyText(text, near)
    dispatch(say('Copied.'))
  })

const fileNameOf = (state: State): string =>
  state.chosen?.name
    .toLowerCase()
    .match(/[a-z0-9]+/g)
    ?.join('-')
    .slice(0, 60) ?? 'store'

/** With a reducer's module, a test that replays the trace is saved beside it. */
export const exportFile = (what: Input<'export'>['what'], reducer?: string) =>
  command(async (dispatch, getState, services) => {
    const name = fileNameOf(getState())
    const file = `${name}.${what}.json`
    download(file, await fetchText(services.call, await services.call('export', { what })))
    if (reducer !== undefined) download(`${name}.test.ts`, [testFileFor(file, reducer)])
    dispatch(say(reducer === undefined ? `Saved ${file}.` : `Saved ${file} and ${name}.test.ts.`))
  })

/** `alone` reads the file in a store of no app. */
export const importFile = (file: File, alone: boolean) =>
  command(async (dispatch, _, services) => {
    if (file.size > PART * MAX_PARTS)
      throw new Error(`${file.name} is too big for the panel. Use the retrace command.`)
    const bytes = new Uint8Array(await file.arrayBuffer())
    if (alone) {
      services.setViewer(true)
      // It answers hello as soon as the present task is over.
      await new Promise((resolve) => setTimeout(resolve))
    }
    await sendFile(services.call, bytes)
    const isOpen = await dispatch(send({ name: 'import', input: { name: file.name.slice(0, 200) } }))
    if (alone && !isOpen) services.setViewer(false)
  })

export const closeFile = () =>
  command(async (dispatch, getState, services) => {
    if (getState().chosen?.viewer) return services.setViewer(false)
    await services.call('closeFile', {})
    dispatch(actions.sourcePicked({}))
  })
