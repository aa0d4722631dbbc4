// The slices of a state: its keys at the top.
import { get, kindOf, NONE } from '../delta'

export type Slices = Record<string, unknown>

export const has = (state: unknown, key: string): boolean =>
  kindOf(state) === 'object' && get(state as object, key) !== NONE

export const slicesOf = (state: unknown, isWanted: (key: string) => boolean): Slices =>
  kindOf(state) === 'object'
    ? Object.fromEntries(Object.entries(state as object).filter(([key]) => isWanted(key)))
    : {}

export const withSlices = (state: unknown, slices: Slices = {}): unknown =>
  Object.keys(slices).length > 0 ? { ...(state as object), ...slices } : state
