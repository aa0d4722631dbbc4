// What a store does for each of the protocol's calls.
import { clearHistory, goTo, isObject, markSaved, redo, revert, undo } from '../base'
import { callsAlong, destinationOf, type Stack } from '../history'
import { reversed, type Call } from '../journal'
import { versioningOf, writeHistory } from '../persist'
import { routeBetween } from '../record'
import { commit, openScope, rollBack, squash } from '../work'
import type { Asker } from './asker'
import { messageOf } from './describe'
import type { Host } from './host'
import { importFile } from './import'
import { inspect, locate, stateOf, textToCopy } from './inspect'
import { clip, MAX_LISTED, MAX_PARTS, PART, type CallName, type Input, type Output } from './protocol'
import { Search } from './search'
import { summarise } from './summary'
import { TraceView } from './traceView'
import { veiledStack } from './veiled'
import { WhatIf } from './whatIf'

const DROPPED = 'The trace no longer has this action.'

export const calls: { [Name in CallName]: (session: Asker, input: Input<Name>) => Output<Name> | void } = {
  rows(session, { from: wanted, count, ...listing }) {
    const view = session.viewOf(listing)
    const listed = session.lister.list(view, listing, session.host.revision)
    const { total } = listed
    const from = Math.max(0, wanted === 'end' || wanted >= total ? total - count : wanted)
    return {
      summary: summarise(session.host, session.stackOf(listing)),
      ...listed.about(),
      from,
      rows: Array.from({ length: Math.min(count, total - from) }, (_, offset) => listed.at(from + offset)),
    }
  },
  find: (session, { row, ...listing }) => ({
    index: session.lister.list(session.viewOf(listing), listing, session.host.revision).positionOf(row),
  }),
  tree(session, subject) {
    const { shown, ...about } = inspect(session.viewOf(subject), subject)
    return { ...about, nodes: shown.map(({ node }) => node) }
  },
  stop(session, { position, ...listing }) {
    const view = session.viewOf(listing)
    const stops = session.lister.list(view, listing, session.host.revision).stops() ?? [view.current]
    return { id: view.row(stops[position] ?? stops.at(-1)).id }
  },
  search(session, { text, ...subject }) {
    if (text !== undefined)
      session.search = text ? new Search(stateOf(session.viewOf(subject), subject), text) : undefined
    const output = session.search?.next() ?? { found: [], done: true }
    if (output.done) session.search = undefined
    return output
  },
  locate: (session, input) => ({ nodes: locate(session.viewOf(input), input) }),
  log(_, { frame }) {
    const error = Object.assign(new Error('The action was dispatched here.'), { name: 'Retrace' })
    // V8 starts a stack with the message. Other engines list only frames, each with an @.
    error.stack = /^\S*@|@\w+:\/\//.test(frame) ? `${frame}\n` : `${error}\n    at ${frame}`
    console.info(error)
  },

  move({ host }, { stack: name, to, confirmed }) {
    const stack = present(host, name)
    const action =
      typeof to === 'string'
        ? { undo, redo, saved: revert }[to]({ stack: name })
        : goTo({ stack: name, ...to })
    const route = routeBetween(stack.record.tree.current, destinationOf(stack, action))
    const commands = callsAlong(route).flatMap(({ step, calls }) => nameCalls(host, calls, step.label))
    if (commands.length > 0 && !confirmed) return { commands: abridged(commands) }
    host.driver.api.dispatch(action)
  },
  markSaved: ({ host }, { stack }) =>
    void host.driver.api.dispatch(markSaved({ stack: present(host, stack).name })),
  clear: ({ host }, { stack }) =>
    void host.driver.api.dispatch(clearHistory({ stack: present(host, stack).name })),
  checkpoint({ host }, { stack: name, verb, confirmed }) {
    const stack = present(host, name)
    if (verb === 'open') return void host.checkpoints.set(openScope(stack, 'checkpoint'), stack)
    // The app's own `commit` would throw if its checkpoint had been closed for it.
    const scope = stack.journal.checkpoints.at(-1)
    if (!scope || !host.checkpoints.has(scope))
      throw new Error('The innermost checkpoint is not one that the panel opened.')
    const commands = verb === 'cancel' ? nameCalls(host, reversed(stack.journal.workOf(scope).calls)) : []
    if (commands.length > 0 && !confirmed) return { commands: abridged(commands) }
    host.checkpoints.delete(scope)
    void { commit, squash, cancel: rollBack }[verb](stack, scope)
  },
  draft(session, { id }) {
    session.draft = new TraceView(session.host).draft(id)
    return { json: session.draft.text }
  },
  dispatch({ host, draft }, { json }) {
    let action: unknown
    try {
      action = JSON.parse(json, draft?.revive)
    } catch (error) {
      throw new Error(`This is not JSON. ${messageOf(error)}`, { cause: error })
    }
    if (!isObject(action) || typeof action.type !== 'string' || action.type === '')
      throw new Error('An action needs a type, as in { "type": "todos/added" }.')
    host.driver.api.dispatch(action)
  },

  show(session, { to }) {
    const view = new TraceView(session.host)
    const index = 'id' in to ? view.indexOf(to.id) : Math.min(to.position, view.size - 1)
    if (index < 0) throw new Error(DROPPED)
    session.host.past.show(view.state(index), view.idAt(index), session)
  },
  resume({ host }) {
    host.past.resume()
  },
  configure({ host: { live } }, { paused, callers }) {
    if (paused !== undefined) live.paused = paused
    if (callers !== undefined) live.callStacks = callers
  },
  clearTrace({ host }) {
    host.closeFile()
    host.live.clear()
  },
  keep: (session, { on }) => session.keep(on),
  whatIf(session, { change }) {
    const { host } = session
    const { trace, past } = host
    const skipped = new Set(change === 'end' ? [] : host.whatIf?.skipped)
    if (typeof change === 'object' && !skipped.delete(change.skip - 1)) {
      if (!trace.at(change.skip - 1)) throw new Error(DROPPED)
      skipped.add(change.skip - 1)
    }
    const from = change === 'rerun' ? trace.first : Math.min(...skipped)
    host.whatIf =
      from < Infinity ? new WhatIf(trace, past.reducer(), skipped, from, host.options.codecs) : undefined
    if (past.visit) calls.show(session, { to: { id: past.visit.id } })
  },

  copy: (session, input) => offer(session, textToCopy(session.viewOf(input), input)),
  export(session, { what }) {
    const { host } = session
    const { trace, live, options, file } = host
    if (what === 'history')
      return offer(
        session,
        writeHistory(host.history, {
          ...versioningOf(host.history),
          codecs: options.codecs,
          redactor: live.redactor,
          veil: (stack) => veiledStack(host.history, live.veil, stack),
        }),
      )
    if (file?.hasStates === false)
      throw new Error('This file has no states. Import it into the app, whose reducer gives them.')
    return offer(session, trace.export())
  },
  read(session, { part }) {
    const text = session.outgoing.slice(part * PART, (part + 1) * PART)
    if ((part + 1) * PART >= session.outgoing.length) session.outgoing = ''
    return { text }
  },
  write(session, { part, text }) {
    session.incoming.length = part
    session.incoming.push(text)
  },
  import: importFile,
  closeFile: ({ host }) => host.closeFile(),
}

/** A stack to act on, which takes the app to be in the present. */
function present(host: Host, name: string): Stack {
  host.past.resume()
  return host.history.stack(name)
}

const nameCalls = ({ live }: Host, calls: Call[], fallback = 'a command'): string[] =>
  calls.map(({ command, undone }) =>
    clip(`${undone ? 'Undo' : 'Redo'} ${live.redact(command.label ?? fallback)}`),
  )

const abridged = (names: string[]): string[] =>
  names.length > MAX_LISTED
    ? [...names.slice(0, MAX_LISTED - 1), `and ${names.length - MAX_LISTED + 1} more`]
    : names

function offer(session: Asker, text: string): Output<'export'> {
  if (text.length > PART * MAX_PARTS) throw new Error('This is too big for the panel to fetch.')
  session.outgoing = text
  return { parts: Math.ceil(text.length / PART) }
}
