// Undo, redo, jump and revert: first the commands on the route, then the state, in one action.
import { refuse, type PlainAction } from '../base'
import { firstOf, isShortcut, lastOf, routeBetween, type Leg, type Route, type Step } from '../record'
import { callAll, drive, invoke, type Routine } from './calls'
import type { Core } from './core'
import { destinationOf, stepById } from './destination'
import type { Context } from './frame'
import { rewriteRecord, stateWith, type Rewrite } from './rewrite'
import type { Stack } from './stack'
import type { EventDetails } from './types'
import { reversed, type Call } from './work'

export function requestMove(core: Core, stack: Stack, action: PlainAction, context: Context): void {
  if (stack.ownerIn(context)) refuse('move in a transaction', action.type)
  if (!stack.working && stack.waiting.length === 0) return move(core, stack, action)
  const { id } = (action.payload ?? {}) as { id?: number }
  if (id !== undefined) stepById(stack, id)
  stack.waiting.push({ since: stack.tick(), move: () => move(core, stack, action) })
}

/** The whole state that a move to `step` would restore. */
export function preview(core: Core, stack: Stack, step: Step): unknown {
  const { record } = stack
  const { version, current } = record.tree
  const follow = followAfter(record.route(current, step))
  const snapshot = record.snapshot()
  try {
    return stateWith(core, stack, { tracked: record.travel(step, stack.settled), follow })
  } finally {
    snapshot.restore()
    record.tree.version = version
  }
}

function move(core: Core, stack: Stack, action: PlainAction): void {
  const { tree } = stack.record
  const to = destinationOf(stack, action)
  if (to !== tree.current) void drive(core, stack, travel(core, stack, action, tree.current, to))
}

function* travel(core: Core, stack: Stack, action: PlainAction, from: Step, to: Step): Routine {
  const { record } = stack
  const { lastId } = record
  const errand = stack.startErrand()
  record.moving = true
  try {
    if (isVetoed(core, stack, from, to) || !record.canLand(from, to, lastId)) return
    record.endStep()
    const made: Call[] = []
    let failure: { error: unknown } | undefined
    for (const { step, undone, calls } of callsAlong(record.route(from, to))) {
      if (errand.voidedBy) break
      // Read now: the step may be dropped while a command is awaited.
      const stop = undone ? step : step.parent!
      const madeBefore = made.length
      try {
        for (const call of calls) {
          yield invoke(call)
          made.push(call)
        }
      } catch (error) {
        failure = { error }
        yield* callAll(core, stack, reversed(made.splice(madeBefore)))
        to = stop
        break
      }
    }

    try {
      if (to !== from && !errand.voidedBy && record.canLand(from, to, lastId))
        land(core, stack, action, { from, to, made, since: errand.since, lastId })
    } finally {
      // If the state stayed where it was, the world outside goes back too.
      if (made.length > 0) yield* callAll(core, stack, reversed(made))
    }
    if (failure) throw failure.error
  } finally {
    record.moving = false
    stack.endErrand(errand)
    record.trim()
  }
}

interface Journey {
  from: Step
  to: Step
  /** The calls made on the way. Landing takes them out, as they then stand. */
  made: Call[]
  since: number
  lastId: number
}

function land(core: Core, stack: Stack, action: PlainAction, journey: Journey): void {
  const { from, to, made, since, lastId } = journey
  const { record } = stack
  const again = (tracked: unknown): unknown =>
    record.canLand(from, to, lastId) ? record.land(from, to, tracked) : tracked
  const plan = (tracked: unknown): Rewrite => {
    const conflicts: unknown[][] = []
    // Edits made while a command was awaited have set the followed paths since.
    const follow =
      stack.followLens && record.tree.current === from ? followAfter(record.route(from, to)) : undefined
    return { tracked: record.land(from, to, tracked, conflicts), follow, conflicts }
  }
  rewriteRecord(core, stack, action, plan, (before, after) => {
    stack.marks.note(before, after, { actions: [action], calls: made.splice(0), late: { since, again } })
    core.announcer.post(stack, 'move', () => describe(stack, from, to))
  })
}

function isVetoed(core: Core, stack: Stack, from: Step, to: Step): boolean {
  let vetoed = false
  if (stack.handlers.get('beforeMove')?.size) {
    core.announcer.emit(stack, 'beforeMove', {
      ...describe(stack, from, to),
      cancel: () => void (vetoed = true),
    })
  }
  return vetoed
}

function describe(stack: Stack, from: Step, to: Step): EventDetails['move'] {
  const { undone, redone } = routeBetween(from, to)
  return {
    undone: undone.map((step) => stack.infoOf(step)),
    redone: redone.map((step) => stack.infoOf(step)),
  }
}

/** The steps that have commands, each with the calls that crossing it takes. */
export function callsAlong(route: Route<Leg>): { step: Step; undone: boolean; calls: Call[] }[] {
  const along: ReturnType<typeof callsAlong> = []
  for (const undone of [true, false]) {
    for (const step of undone ? route.undone : route.redone) {
      if (isShortcut(step) || !step.extras?.commands) continue
      const calls = step.extras.commands.map((command) => ({ command, undone: false }))
      along.push({ step, undone, calls: undone ? reversed(calls) : calls })
    }
  }
  return along
}

function followAfter({ undone, redone }: Route<Leg>): unknown {
  if (redone.length > 0) return lastOf(redone.at(-1)!).extras?.follow?.after
  return undone.length > 0 ? firstOf(undone.at(-1)!).extras?.follow?.before : undefined
}
