// Works out what each move restores, now that the steps before it do something else.
import type { Keys } from '../../base'
import { patch, type Delta } from '../../delta'
import {
  eachChange,
  firstDifference,
  printPath,
  type Move,
  type Rules,
  type StackPaths,
  type Trace,
  type TraceEntry,
} from '../../files'
import { redo, statusChanged } from '../../base'
import { Crossings } from './crossings'
import { renamed, takeFollowed, takeTracked } from './paths'
import { Refusal } from './refusal'
import { Returns } from './returns'
import type { Timeline } from './timeline'

export interface WorkedOut {
  /** With today's paths. */
  move: Move | undefined
  /** Missing if the trace does not tell enough. */
  restored?: { state: unknown }
}

export class Moves {
  private readonly crossings: Crossings[]
  private readonly returns = new Map<StackPaths, Returns>()
  /** For a move whose stack is not known: all but the slices that follow the history's signals. */
  private readonly everything: StackPaths

  constructor(
    { entries }: Trace,
    private readonly recorded: Timeline,
    private readonly updated: Timeline,
    private readonly rules: Rules,
  ) {
    this.crossings = [new Crossings(recorded), new Crossings(updated)]
    const [signalled, others] = [new Set<unknown>(), new Set<unknown>()]
    for (const { action, delta } of entries)
      eachChange(
        delta,
        'inserted',
        (_, [key]) => ((action.type === statusChanged.type ? signalled : others).add(key), false),
      )
    const exclude = [...signalled].flatMap((key) =>
      typeof key === 'string' && !others.has(key) ? [[key]] : [],
    )
    this.everything = { track: [[]], exclude, follow: [] }
  }

  /** To be called for every move, before the timelines have it. `delta` is what it restored in the recording. */
  workOut({ action, move }: TraceEntry, delta: Delta | undefined): WorkedOut {
    const { recorded, updated, rules } = this
    const was = delta ? patch(recorded.state, [delta]) : recorded.state
    const oldPaths = move?.paths ?? this.everything
    const paths = move ? this.today(oldPaths) : oldPaths
    const result = { move: move && { ...move, paths } }

    if (move?.crossed) {
      const [again, state] = [oldPaths, paths].map((paths, side) =>
        this.crossings[side].cross(move.crossed!, paths),
      )
      // A stack's options, which no file holds, may have made the move do something else.
      if (!firstDifference(was, again, rules)) return { ...result, restored: { state } }
    }
    if (!this.returns.has(oldPaths)) this.returns.set(oldPaths, new Returns(recorded, oldPaths, rules))
    const index = this.returns.get(oldPaths)!.find(delta, was, action.type === redo.type)
    if (index === undefined) return result
    const state = takeTracked(updated.state, updated.after(index), paths)
    // Followed paths go back to that entry too, or else to what was recorded.
    const followedThere = !firstDifference(was, takeFollowed(was, recorded.after(index), oldPaths), rules)
    return {
      ...result,
      restored: { state: takeFollowed(state, followedThere ? updated.after(index) : was, paths) },
    }
  }

  private today({ track, exclude, follow }: StackPaths): StackPaths {
    const find = (keys: Keys): Keys | undefined => renamed(keys, this.recorded.state, this.updated.state)
    const gone = (keys: Keys): never => {
      throw new Refusal(
        `its moves belong to a stack that tracks ${printPath(keys)}, which the state no longer has. Record the trace again.`,
      )
    }
    const kept = (keys: Keys): Keys => find(keys) ?? keys
    return {
      track: track.map((keys) => find(keys) ?? gone(keys)),
      exclude: exclude.map(kept),
      follow: follow.map(kept),
    }
  }
}
