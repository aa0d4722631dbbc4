import { refuse } from '../base'
import type { Step } from '../record'
import { rollback } from './actions'
import { callToRollBack } from './calls'
import type { Core } from './core'
import type { Mark } from './marks'
import { rewriteRecord, type Rewrite } from './rewrite'
import type { Stack } from './stack'
import { cancelTransaction, commitTransaction, openTransaction } from './transaction'
import type { Checkpoint } from './types'
import { contentOf, netCalls, reversed } from './work'

/** Closing a closed one does nothing. */
interface Closers {
  isOpen(): boolean
  commit(): void
  squash(label: string | undefined): void
  cancel(): void
}

export function openCheckpoint(core: Core, stack: Stack): Closers {
  const inTransaction = core.context.transactions.some((other) => other.stack === stack.name && !other.closed)
  return (inTransaction ? partOfTransaction : markOnRecord)(core, stack)
}

export function checkpoint(core: Core, stack: Stack): Checkpoint {
  const closers = openCheckpoint(core, stack)
  const expectOpen = (verb: string): void => {
    core.settle()
    if (!closers.isOpen()) refuse('already closed', 'checkpoint', verb)
  }
  return {
    commit() {
      expectOpen('commit')
      closers.commit()
    },
    squash(label) {
      expectOpen('squash')
      closers.squash(label)
    },
    cancel: closers.cancel,
    [Symbol.dispose ?? Symbol.for('Symbol.dispose')]: closers.cancel,
  } as Checkpoint
}

// Inside a transaction there are no steps to keep or squash: it is a nested transaction.
function partOfTransaction(core: Core, stack: Stack): Closers {
  const nested = openTransaction(core, stack, undefined, true)
  const commit = (): void => commitTransaction(core, stack, nested)
  return {
    isOpen: () => !nested.closed,
    commit,
    squash: commit,
    cancel: () => void cancelTransaction(core, stack, nested),
  }
}

function markOnRecord(core: Core, stack: Stack): Closers {
  const { marks, record } = stack
  let mark: Mark | undefined
  core.act(stack, () => {
    record.endStep()
    stack.pending.startLog(stack.present)
    mark = marks.add(stack.tick(), stack.settled, stack.followLens?.pick(core.state))
  })
  const isOpen = (): boolean => !mark || marks.open.includes(mark)
  const close = (how: (mark: Mark) => void): void =>
    core.act(stack, () => {
      if (!isOpen()) return
      record.endStep()
      how(mark!)
    })
  return {
    isOpen,
    commit: () => close((mark) => marks.close(mark)),
    squash: (label) => close((mark) => squash(core, stack, mark, label)),
    cancel: () => close((mark) => cancel(core, stack, mark)),
  }
}

function squash(core: Core, stack: Stack, mark: Mark, label: string | undefined): void {
  const { marks, record, settled } = stack
  const { own } = marks.workOf(mark)
  const last = record.tree.current
  const before = marks.rewind(mark, settled)
  const step = record.addIfAny(
    before,
    settled,
    contentOf(own, label, stack.settings.now(), stack.followed(mark.follow, core.state)),
  )
  followSaves(stack, mark, last)
  marks.close(mark)
  core.announcer.postStep(stack, step, false)
}

/** Saves made inside a checkpoint at its `last` step belong to the step that now stands for that. */
function followSaves({ record }: Stack, mark: Mark, last: Step): void {
  record.saves.retarget(record.tree.current, (point) => point.step === last && point.order > mark.saveCount)
}

function cancel(core: Core, stack: Stack, mark: Mark): void {
  const { marks, record } = stack
  const { own, foreign } = marks.workOf(mark)
  const last = record.tree.current
  const unfinished = stack.abandon(mark.since, 'cancel')
  const plan = (settled: unknown): Rewrite => {
    const tracked = marks.rewind(mark, settled)
    return {
      tracked,
      present: stack.pending.rewind(mark.since, tracked),
      follow: mark.follow,
      conflicts: mark.conflicts,
    }
  }
  try {
    void callToRollBack(core, stack, reversed(netCalls([...own, ...unfinished])))
    rewriteRecord(core, stack, rollback({ stack: stack.name }), plan, (before, after) => {
      // A save made inside it is a fact about the world outside, and stands.
      if (record.saves.mark.order <= mark.savedMark.order) record.saves.mark = mark.savedMark
      if (own.length === 0) followSaves(stack, mark, last)
      marks.log = marks.log.slice(0, mark.logged).concat(foreign)
      marks.close(mark)
      marks.note(before, after)
    })
  } finally {
    marks.close(mark)
  }
}
