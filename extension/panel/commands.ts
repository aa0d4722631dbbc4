// What the user can ask of the page.
import { MAX_PARTS, PART, type Input, type Output, type RowId } from '../../middleware/devtools/protocol'
import { Unanswered } from './client'
import { copyText, download, toByteText } from './files'
import { actions, selectListing, selectSubject, type Call, type State } from './state'
import type { Services, Thunk } from './store'
import { testFileFor } from './testFile'
import { count } from './words'

type Body = (...tools: Parameters<Thunk>) => Promise<unknown>

/** Shows a failure, rather than throwing it. Resolves to whether all went well. */
const command =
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

const say = (text: string) => actions.set({ notice: { text, isError: false } })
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
export const reveal = (row?: RowId) =>
  command(async (dispatch, getState, { call }) => {
    dispatch(actions.set({ selected: row }))
    const { index } = await call('find', { ...selectListing(getState()), row })
    if (index !== undefined) dispatch(actions.set({ reveal: { index } }))
  })

export const selectAt = (index: number) =>
  command(async (dispatch, getState, { call }) => {
    const { page } = getState()
    const row =
      page?.rows[index - page.from] ??
      (await call('rows', { ...selectListing(getState()), from: index, count: 1 })).rows[0]
    if (row) dispatch(actions.set({ selected: { id: row.id, part: row.part }, reveal: { index } }))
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

export const seek =
  (position: number): Thunk<boolean> =>
  async (dispatch) =>
    (await dispatch(jump({ position }))) && dispatch(reveal())

export const move =
  (to: 'undo' | 'redo' | 'saved'): Thunk<boolean> =>
  async (dispatch, getState) =>
    (await dispatch(send({ name: 'move', input: { stack: stackOf(getState()), to } }))) && dispatch(reveal())

async function fetchText({ call }: Services, { parts }: Output<'export'>): Promise<string[]> {
  const texts: string[] = []
  for (let part = 0; part < parts; part++) texts.push((await call('read', { part })).text)
  return texts
}

export const copy = (text: string, near: Element) =>
  command(async (dispatch) => {
    await copyText(text, near)
    dispatch(say('Copied.'))
  })

export const copyValue = (node: string, near: Element) =>
  command(async (dispatch, getState, services) => {
    const texts = await fetchText(
      services,
      await services.call('copy', { ...selectSubject(getState()), node }),
    )
    return dispatch(copy(texts.join(''), near))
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
    download(file, await fetchText(services, await services.call('export', { what })))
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
    for (let part = 0; part === 0 || part * PART < bytes.length; part++)
      await services.call('write', { part, text: toByteText(bytes.subarray(part * PART, (part + 1) * PART)) })
    const isOpen = await dispatch(send({ name: 'import', input: { name: file.name.slice(0, 200) } }))
    if (alone && !isOpen) services.setViewer(false)
  })

export const closeFile = () =>
  command(async (dispatch, getState, services) => {
    if (getState().chosen?.viewer) return services.setViewer(false)
    await services.call('closeFile', {})
    dispatch(actions.sourcePicked({}))
  })
