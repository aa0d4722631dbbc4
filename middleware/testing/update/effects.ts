// Watches that an update leaves a trace that still tests something.
import { diff, type Delta } from '../../delta'
import { eachChange, printable, printPath, type TraceEntry } from '../../files'
import { PREFIX } from '../../base'
import { entryName, printList } from '../../trace'
import { Refusal } from './refusal'

const MAX_TYPES = 20

export class Effects {
  /** The app's action types that changed the state in the recording, and those that do now. */
  private readonly had = new Set<string>()
  private readonly has = new Set<string>()

  note(type: string, hadEffect: boolean, before: unknown, after: unknown): void {
    if (type.startsWith(PREFIX)) return
    if (hadEffect) this.had.add(type)
    if (!this.has.has(type) && diff(before, after)) this.has.add(type)
  }

  /** The types that have gone dead, as a list for a message. Refuses if all have. */
  dead(): string | undefined {
    const dead = [...this.had].filter((type) => !this.has.has(type))
    if (dead.length === 0) return undefined
    const list = printList(dead.map(printable), MAX_TYPES)
    if (dead.length < this.had.size) return list
    throw new Refusal(
      `none of its actions has an effect, so it would test nothing: ${list}. If these types were renamed, rename them in the file too.`,
    )
  }
}

/** `NaN` is what a reducer makes of a field that an old state lacks. */
export function expectNoNewNaN(index: number, entry: TraceEntry, delta: Delta | undefined): void {
  const [was, is] = [entry.delta, delta].map((one) => {
    let found: string | undefined
    eachChange(one, 'inserted', (value, path) => void (Number.isNaN(value) && (found ??= printPath(path))))
    return found
  })
  if (is === undefined || was !== undefined) return
  throw new Refusal(
    `${entryName(index, entry).replace('E', 'e')} would give NaN at ${is}. If the starting state lacks a new field, add that with --migrate; if an action does, add it in the file.`,
  )
}
