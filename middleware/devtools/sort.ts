import type { Children } from './describe'

const BIG = 1000
const KEPT = 4

/** The last big sorts. While an app runs, its tables change with every action, but their keys seldom do. */
let recent: { keys: readonly unknown[]; order: number[] }[] = []

/** The places of a value's children in the order of their names, with `item 2` before `item 10`. */
export function sortedOrder({ size, tokens: keys, at }: Children): number[] {
  const known = recent.find(
    (sort) => sort.keys.length === size && sort.keys.every((key, index) => key === keys[index]),
  )
  if (known) return known.order
  const { compare } = new Intl.Collator('en', { numeric: true })
  const names = Array.from(keys, (key, index) => (typeof key === 'string' ? key : at(index).name))
  const order = [...names.keys()].sort((a, b) => compare(names[a], names[b]))
  if (size >= BIG) recent = [{ keys, order }, ...recent.slice(0, KEPT - 1)]
  return order
}
