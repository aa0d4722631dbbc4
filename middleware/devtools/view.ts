import type { Delta, DeltaOptions } from '../delta'
import type { Row } from './protocol'

export interface Sides {
  before: unknown
  after: unknown
}

/** What the list goes by, for one action. It stays the same object. */
export interface Traits {
  type: string
  /** What the rows of a run share. */
  kind: string
}

/** A record or a trace, as rows counted from 0, which is the start. States are as they are; the rest is redacted. */
export interface View {
  readonly size: number
  /** The row that the app is at. */
  readonly current: number
  readonly dropped: number
  readonly lanes: number
  readonly options: DeltaOptions
  /** The row with this id, or -1. */
  indexOf(id: number): number
  /** With `part`, one of a step's actions. */
  row(index: number, part?: number): Row
  /** How many actions a row opens to; 0 if it does not open. */
  parts(index: number): number
  /** Only the rows of a trace have them. */
  traits?(index: number): Traits
  /** Only there if the app wants no row for some actions. */
  readonly isUnlisted?: (index: number) => boolean
  /** Only a record has rows that are not. */
  isOnLine?(index: number): boolean
  hasText(index: number, matches: (text: string) => boolean): boolean
  delta(index: number): Delta | undefined
  /** The states around a row's delta. */
  sides(index: number): Sides
  /** What a jump to the row would give. */
  state(index: number): unknown
  /** What Diff compares, if not `sides`, and why. */
  difference(index: number, part?: number): Partial<Sides> & { note?: string }
  /** An action, or a list of them. */
  action(index: number, part?: number): unknown
  caller(index: number, part?: number): string | undefined
  /** A state of the row, or one of its sides, as it may be seen. */
  shown(state: unknown, index: number): unknown
  redact(value: unknown): unknown
}
