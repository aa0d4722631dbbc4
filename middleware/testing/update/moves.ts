// Works out what each move restores, now that the steps before it do something else.
import { redo, statusChanged, type Keys } from '../../base'
import { patch, type Delta } from '../../delta'
import {
  eachChange,
  firstDifference,
  printPath,
  type Move,
  type Rules,
  type Trace,
  type TraceEntry,
} from '../../files'
import type { StackPaths } from '../../store'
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

/** The new state with its tracked part restored, and the entry that the move lands after. */
interface Landing {
  state: unknown
  index: number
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
    const landing =
      this.crossed(move, was, paths) ?? this.returned(oldPaths, paths, delta, was, action.type === redo.type)
    if (!landing) return { move: move && { ...move, paths } }
    // Followed paths are as at that entry, or else have stayed, or else are as recorded.
    const isAs = (state: unknown): boolean => !firstDifference(was, takeFollowed(was, state, oldPaths), rules)
    const followed = isAs(recorded.after(landing.index))
      ? updated.after(landing.index)
      : isAs(recorded.state)
        ? updated.state
        : was
    return {
      move: move && { ...move, paths },
      restored: { state: takeFollowed(landing.state, followed, paths) },
    }
  }

  private crossed(move: Move | undefined, was: unknown, paths: StackPaths): Landing | undefined {
    if (!move?.crossed) return undefined
    const { undone, redone } = move.crossed
    const [again, state] = [move.paths, paths].map((paths, side) =>
      this.crossings[side].cross(move.crossed!, paths),
    )
    // A stack's options, which no file holds, may have made the move do something else.
    if (firstDifference(was, takeFollowed(again, was, move.paths), this.rules)) return undefined
    return { state, index: redone.length > 0 ? redone.at(-1)![1] : undone.at(-1)![0] - 1 }
  }

  private returned(
    oldPaths: StackPaths,
    paths: StackPaths,
    delta: Delta | undefined,
    was: unknown,
    isRedo: boolean,
  ): Landing | undefined {
    const { recorded, updated, returns } = this
    if (!returns.has(oldPaths)) returns.set(oldPaths, new Returns(recorded, oldPaths, this.rules))
    const index = returns.get(oldPaths)!.find(delta, was, isRedo)
    return index === undefined
      ? undefined
      : { index, state: takeTracked(updated.state, updated.after(index), paths) }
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
