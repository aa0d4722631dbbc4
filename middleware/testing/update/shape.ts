// The fields that a run through a trace has met, by which an update tells a new shape from new values.
import { kindOf, type Delta } from '../../delta'
import { eachChange, eachPart } from '../../files'

const nameOf = (path: readonly unknown[]): string | undefined =>
  typeof path.at(-1) === 'string' ? (path.at(-1) as string) : undefined

export class Shape {
  /** The names of the fields that the reducer has written. */
  readonly written = new Set<string>()
  /** The names of the fields that came from elsewhere: the starting state, or an entry that is applied as recorded. */
  readonly given = new Set<string>()
  /** Each field's path, less places in lists, with each sort of value that it has had. */
  private readonly fields = new Set<string>()

  constructor(start: unknown) {
    eachPart(start, this.noter(this.given))
  }

  add(delta: Delta | undefined, isWritten: boolean): void {
    eachChange(delta, 'inserted', this.noter(isWritten ? this.written : this.given))
  }

  equals({ fields }: Shape): boolean {
    return fields.size === this.fields.size && [...fields].every((field) => this.fields.has(field))
  }

  private noter(names: Set<string>) {
    return (value: unknown, path: readonly unknown[]): void => {
      const name = nameOf(path)
      if (name === undefined) return
      const field = path.filter((key) => typeof key === 'string').join('\0')
      names.add(name)
      this.fields.add(field)
      if (value !== null && value !== undefined)
        this.fields.add(`${field}\0\0${kindOf(value) ?? typeof value}`)
    }
  }
}
