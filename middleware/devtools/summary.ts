import { MAIN } from '../base'
import type { Stack } from '../history'
import type { Host } from './host'
import { clip, MAX_LISTED, type Segment, type Summary } from './protocol'
import { cachesIn } from './queries'
import { TraceView } from './traceView'

const NO_RECORD: Summary['record'] = {
  stack: MAIN,
  position: 0,
  length: 0,
  dirty: false,
  busy: false,
  canRevert: false,
  checkpoints: [],
  queues: [],
  transactions: [],
  waitingMoves: 0,
}

export function summarise(host: Host, stack: Stack | undefined): Summary {
  return {
    stacks: [...(host.core?.stacks.keys() ?? [])].slice(0, 1000).map((name) => clip(name)),
    off: host.off,
    record: stack ? ofRecord(host, stack) : NO_RECORD,
    trace: ofTrace(host),
  }
}

function ofRecord({ checkpoints, live }: Host, stack: Stack): Summary['record'] {
  const { journal } = stack
  const { tree, saved } = stack.record
  const { position, length, dirty, busy } = stack.status()
  return {
    stack: clip(stack.name),
    position,
    length,
    dirty,
    busy,
    canRevert: !!saved && saved !== tree.current,
    checkpoints: journal.checkpoints.slice(-MAX_LISTED).map((scope) => {
      const step = journal.startOf(scope)
      return {
        at: step === tree.root || step.parent ? tree.idOf(step) : undefined,
        own: checkpoints.has(scope),
      }
    }),
    queues: [...stack.queues].slice(-MAX_LISTED).map(({ length }) => length),
    transactions: journal.open
      .filter(({ gathers }) => gathers)
      .slice(-MAX_LISTED)
      .map((scope) => ({
        label: clip(String(live.redact(scope.label ?? ''))),
        actions: journal.workOf(scope).actions.length,
      })),
    waitingMoves: stack.traffic.waitingMoves,
  }
}

function ofTrace(host: Host): Summary['trace'] {
  const { live, trace, file, past, whatIf } = host
  const view = new TraceView(host)
  const found = whatIf?.differs
  const differs = found && {
    id: found.index + 1,
    label: clip(String(trace.at(found.index)!.action.type)),
    path: found.path
      .slice(0, 200)
      .map((key): Segment =>
        Number.isFinite(key)
          ? (key as number)
          : clip(String(trace.redact(typeof key === 'string' ? key : '…'))),
      ),
    error: found.error && clip(String(trace.redact(found.error))),
  }
  return {
    position: view.current,
    length: view.size - 1,
    current: view.idAt(view.current),
    paused: live.paused,
    callers: live.callStacks,
    loaded: performance.timeOrigin,
    queries: cachesIn(host.driver.api.getState()).length > 0,
    file: file && { name: file.name, lacksStates: file.hasStates === false },
    held: past.visit?.held,
    whatIf: whatIf && { skipped: whatIf.skipped.size, differs },
  }
}
