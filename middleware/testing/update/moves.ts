// Works out what each move restores, now that the steps before it do something else.
import { redo, statusChanged, type Pattern } from '../../base'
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
import { Part, renamed } from './paths'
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
    const paths = move?.paths ?? this.everything
    const [old, part] = [paths, move ? this.today(paths) : paths].map((one) => new Part(one, rules.codecs))
    const result = { move: move && { ...move, paths: part.paths } }
    const isAsRecorded = (state: unknown): boolean => !firstDifference(was, state, rules)

    let landing: Landing | undefined
    if (move?.crossed) {
      const { undone, redone } = move.crossed
      const [again, state] = [old, part].map((one, side) => this.crossings[side].cross(move.crossed!, one))
      // An option that no file holds, such as `repair`, may have made the move do something else.
      if (isAsRecorded(old.followed(again, was)))
        landing = { state, index: redone.length > 0 ? redone.at(-1)![1] : undone.at(-1)![0] - 1 }
    }
    if (!landing) {
      if (!this.returns.has(paths)) this.returns.set(paths, new Returns(recorded, old, rules))
      const index = this.returns.get(paths)!.find(delta, was, action.type === redo.type)
      if (index === undefined) return result
      landing = { state: part.tracked(updated.state, updated.after(index)), index }
    }
    // Followed paths are as at that entry, or else have stayed, or else are as recorded.
    const source = [landing.index, recorded.deltas.length - 1].find((index) =>
      isAsRecorded(old.followed(was, recorded.after(index))),
    )
    return {
      ...result,
      restored: { state: part.followed(landing.state, source === undefined ? was : updated.after(source)) },
    }
  }

  private today(paths: StackPaths): StackPaths {
    const find = (keys: Pattern): Pattern | undefined =>
      renamed(keys, this.recorded.state, this.updated.state)
    const gone = (keys: Pattern): never => {
      throw new Refusal(
        `its moves belong to a stack that tracks ${printPath(keys)}, which the state no longer has. Record the trace again.`,
      )
    }
    const [exclude, follow, text] = [paths.exclude, paths.follow, paths.text ?? []].map((list) =>
      list.map((keys) => find(keys) ?? keys),
    )
    return { ...paths, track: paths.track.map((keys) => find(keys) ?? gone(keys)), exclude, follow, text }
  }
}
