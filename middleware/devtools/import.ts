// Opens a history, a trace or a Redux DevTools export in the panel.
import { applyMiddleware, createStore } from 'redux'
import { createHistoryMiddleware } from '../api'
import { MAIN, type Keys, type Path, type Pattern } from '../base'
import { keysOf, kindOf, patch } from '../delta'
import { INIT, openFile, runAction, type Trace } from '../files'
import { getCore, type Core, type HistoryOptions } from '../history'
import { importHistory, load, versioningOf } from '../persist'
import { withHistory, type RootReducer } from '../store'
import { Recorder } from '../trace'
import type { Asker } from './asker'
import { messageOf } from './describe'
import { Host } from './host'
import type { Input, Output } from './protocol'

/** A store whose reducer changes nothing. */
export function storeOfNoApp(state: unknown = {}, options: HistoryOptions = {}): Core {
  const reducer = withHistory((given: unknown = state) => given)
  return getCore(createStore(reducer, applyMiddleware(createHistoryMiddleware(options))))
}

export function importFile(session: Asker, { name, confirmed }: Input<'import'>): Output<'import'> {
  const { host, isViewer } = session
  const { core, driver, options } = host
  const text = session.incoming.join('')
  const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at))
  const replaces = [...(core?.stacks.values() ?? [])].reduce((sum, { record }) => sum + record.tree.size, 0)
  const file = openFile(bytes, { codecs: options.codecs, lenient: true })
  if (file.kind === 'history' && replaces > 0 && !confirmed) return { view: 'record', replaces }
  session.incoming = []

  if (file.kind === 'trace') {
    const { trace } = file
    const reducer = isViewer || trace.hasExpectations ? undefined : host.past.reducer()
    const recorder = record(trace, reducer, host)
    const start = recorder.stateAt(-1)
    if (!isViewer) expectSameApp(driver.state, start)
    host.file = { name, trace: recorder, hasStates: trace.hasExpectations || !!reducer }
    host.whatIf = undefined
    host.past.show(start, 0, session)
  } else if (isViewer) {
    const { [MAIN]: main = { track: [] }, ...stacks } = Object.fromEntries(
      file.stacks.map(({ name, track, exclude, follow }) => [
        name,
        {
          track: track.map(toPath),
          exclude: exclude.map(toPath),
          follow: follow.map(toPath),
          limit: Infinity,
        },
      ]),
    )
    const holder = storeOfNoApp(
      Object.assign({}, ...file.stacks.map(({ state }) => kindOf(state) && state)),
      { ...main, stacks, codecs: options.codecs },
    )
    holder.driver.batch(() => load(holder, file))
    session.moveTo(Object.assign(new Host(holder.driver), { file: { name } }))
  } else {
    host.closeFile()
    importHistory(driver.api, bytes, { ...versioningOf(host.history), codecs: options.codecs })
  }
  return { view: file.kind === 'trace' ? 'trace' : 'record' }
}

const toPath = (keys: Pattern): Path =>
  keys.includes(null) ? keys.map((key) => key ?? '*').join('.') : (keys as Keys)

/** Plays a file to a recorder of its own. Where the file has no states, the reducer gives them. */
function record(trace: Trace, reducer: RootReducer | undefined, { live, options }: Host): Recorder {
  let state = reducer ? runAction(reducer, trace.initialState, INIT) : trace.initialState
  const { revive = (value: unknown) => value } = live.veil
  const core = storeOfNoApp(revive(state))
  if (state === undefined) state = core.driver.state
  const recorder = new Recorder(core.driver, {
    limit: Infinity,
    maxBytes: Infinity,
    redact: [...new Set([...(live.redactor?.keys ?? []), ...trace.redact])] as string[],
    codecs: options.codecs,
    origin: { fromInitial: trace.fromInitial, lacks: trace.lacks },
  })
  // What is in the file has been through it already, unless the app has a part in the states.
  if (reducer || live.veil.revive) recorder.veil = { ...live.veil, lists: undefined }
  trace.entries.forEach(({ action, delta, unchecked, move }, index) => {
    const before = state
    try {
      state = reducer ? runAction(reducer, before, action) : delta ? patch(before, [delta]) : before
    } catch (error) {
      throw new Error(
        `The reducer throws at the file's action ${index + 1}, ${action.type}: ${messageOf(error)}`,
        { cause: error },
      )
    }
    const tapped = { action: revive(action) as typeof action, before: revive(before), after: revive(state) }
    for (const tap of core.driver.taps) tap({ ...tapped, duration: 0, outcomes: new Map() })
    Object.assign(recorder.at(recorder.end - 1)!, unchecked && { unchecked }, { move })
  })
  return recorder
}

/** An app that is shown another app's state would most likely crash. */
function expectSameApp(own: unknown, theirs: unknown): void {
  const keysIn = (state: unknown): unknown[] => (kindOf(state) === 'object' ? keysOf(state as object) : [])
  const [ownKeys, theirKeys] = [keysIn(own), keysIn(theirs)]
  if (
    ownKeys.length > 0 && theirKeys.length > 0
      ? ownKeys.some((key) => theirKeys.includes(key))
      : kindOf(own) === kindOf(theirs)
  )
    return
  throw new Error(
    'The file’s state has nothing in common with this app’s. Choose “Read a file without the app”.',
  )
}
