// Undo, redo, jump and revert: first the commands on the route, then the state, in one action.
import { refuse, undo, type PlainAction } from '../base'
import { changedPaths } from '../delta'
import { isCancelled, nearestOpen, reversed, type Call } from '../journal'
import { isShortcut, routeBetween, type Journey, type Leg, type Route, type Step } from '../record'
import type { Context } from '../store'
import { destinationOf, stepById } from './destination'
import { followedAfter, Repairer } from './repair'
import { rewrite, type Plan } from './rewrite'
import { invoke, reverseAll, runRoutine, type Routine } from './routines'
import type { Stack } from './stack'
import type { Request, Ticket } from './traffic'
import type { EventDetails } from './types'

export function requestMove(stack: Stack, action: PlainAction, context: Context): void {
  const { record, traffic } = stack
  const scope = stack.scopeOf(context)
  if (scope?.gathers) refuse('move in a transaction', action.type)
  const { id } = (action.payload ?? {}) as { id?: number }
  if (id !== undefined) stepById(stack, id)
  const { lastId } = record
  // An undo that waits for background work means the steps that there are now. Later ones stay.
  const isPinned = undo.match(action) && traffic.isWorking && !traffic.isBlocked
  const request: Request = {
    action,
    ticket: traffic.ticket(scope),
    lastId,
    ends() {
      let from = record.tree.current
      while (isPinned && from.parent && from.id > lastId) from = from.parent
      return [from, destinationOf(stack, request.action, from)]
    },
    start() {
      const [from, to] = request.ends()
      const journey = { from: from.id, to: to.id, lastId: isPinned ? lastId : record.lastId }
      if (to !== from) void runRoutine(stack, travel(stack, request.action, journey))
    },
  }
  traffic.request(request)
}

function* travel(stack: Stack, action: PlainAction, journey: Journey): Routine {
  const { record, traffic } = stack
  const ticket = traffic.ticket(stack.journal.scopeAmong([]))
  const isOvertaken = (): boolean => ticket.isStale() || isCancelled(ticket.scope)
  const releases = [traffic.occupy(false), record.keepAll()]
  try {
    const ends = record.endsOf(journey)!
    if (isVetoed(stack, ...ends) || !record.endsOf(journey)) return
    record.endStep()
    const made: Call[] = []
    let failure: { error: unknown } | undefined
    for (const { stop, calls } of callsAlong(record.route(...ends))) {
      if (isOvertaken()) break
      const madeBefore = made.length
      try {
        for (const call of calls) {
          yield invoke(call)
          made.push(call)
        }
      } catch (error) {
        failure = { error }
        yield* reverseAll(stack, made.splice(madeBefore))
        journey.to = stop
        break
      }
    }

    try {
      if (journey.to !== journey.from && !isOvertaken()) land(stack, action, journey, ticket, made)
    } finally {
      // If the state stayed where it was, the world outside goes back too.
      if (made.length > 0) yield* reverseAll(stack, made)
    }
    if (failure) throw failure.error
  } finally {
    for (const release of releases) release()
  }
}

/** Takes the calls out of `made` if it lands, as they then stand. */
function land(stack: Stack, action: PlainAction, journey: Journey, ticket: Ticket, made: Call[]): void {
  const { record, journal, audience, driver, settings } = stack
  const ends = record.endsOf(journey)
  if (!ends) return
  const { present } = journal
  const before = driver.state
  const plan = (): Plan => {
    // Edits made while it waited have set the followed paths since.
    const follows = settings.follow.length > 0 && record.tree.current === ends[0]
    const followed = follows ? followedAfter(record.route(...ends)) : undefined
    const repairer = settings.repair && new Repairer(stack)
    const conflicts = journal.move(nearestOpen(ticket.scope), action, journey, [...made], repairer?.forMove)
    const isLeft = settings.conflicts === 'leave' && conflicts.length > 0 && journal.present === present
    return {
      followed: repairer?.isAsked || isLeft ? undefined : followed,
      around: repairer?.state,
      conflicts,
      route: () => routeBetween(...ends),
    }
  }
  rewrite(stack, action, plan, (after) => {
    made.length = 0
    if (audience.hears('move'))
      audience.post('move', { ...describe(stack, ...ends), paths: changedPaths(record.diff(before, after)) })
  })
}

function isVetoed(stack: Stack, from: Step, to: Step): boolean {
  let vetoed = false
  if (stack.audience.hears('beforeMove'))
    stack.audience.emit('beforeMove', { ...describe(stack, from, to), cancel: () => void (vetoed = true) })
  return vetoed
}

function describe(stack: Stack, from: Step, to: Step): Omit<EventDetails['move'], 'paths'> {
  const { undone, redone } = routeBetween(from, to)
  return {
    undone: undone.map((step) => stack.infoOf(step)),
    redone: redone.map((step) => stack.infoOf(step)),
  }
}

/** The steps that have commands, each with the calls that crossing it takes, and where a move stops if they fail. */
export function callsAlong(route: Route<Leg>): { step: Step; calls: Call[]; stop: number }[] {
  const along: ReturnType<typeof callsAlong> = []
  for (const undone of [true, false]) {
    for (const step of undone ? route.undone : route.redone) {
      if (isShortcut(step) || !step.extras?.commands) continue
      const calls = step.extras.commands.map((command) => ({ command, undone: false }))
      along.push({ step, calls: undone ? reversed(calls) : calls, stop: (undone ? step : step.parent!).id })
    }
  }
  return along
}
