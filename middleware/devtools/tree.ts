// Lazy trees: only the nodes that are open are ever looked at.
import { childrenOf, describe, indexIn, SHORT_STRING, type Children } from './describe'
import { clip, MAX_NODES, type Segment, type TreeNode, type ValuePath } from './protocol'
import { sortedOrder } from './sort'

/** More children than this are grouped into ranges, and those into ranges again. */
const PAGE = 100
const CHUNK = 400
export const MAX_DEPTH = 190
/** Nodes open by themselves only until this many are shown. */
const OPEN_UNTIL = 80

export interface Item {
  /** Tells it from its siblings. */
  key: string
  node: Omit<TreeNode, 'id' | 'depth' | 'open'>
  /** What "copy" gives. */
  value: unknown
  inside?: Inside
  opensItself?: boolean
}

export interface Inside {
  size: number
  at(index: number): Item
  /** What a range that starts or ends with this child calls it. By default its place. */
  nameAt?(index: number): string
  indexOf?(key: Segment): number
  /** How many characters of a string each stands for. */
  unit?: number
}

/** Where in a tree a value is. */
export interface Place {
  name: string
  path: ValuePath
  /** The containers around it, by which a cycle is known. */
  ancestors: unknown[]
  sorted?: boolean
}

export function placeIn(parent: Place, container: unknown, name: string, key: Segment): Place {
  const { path, ancestors, sorted } = parent
  return { name: clip(name, 200), path: [...path, key], ancestors: [...ancestors, container], sorted }
}

export const keyOf = ({ path }: Place): string => JSON.stringify(path.at(-1) ?? '')

/** `levels` is how far down it opens by itself. */
export function valueItem(place: Place, value: unknown, levels = 0): Item {
  const { name, path, ancestors } = place
  const item: Item = { key: keyOf(place), node: { name, path }, value }
  if (ancestors.includes(value)) {
    item.node.value = { kind: 'special', text: '[Circular]' }
    item.node.link = path.slice(0, ancestors.indexOf(value) - ancestors.length)
    return item
  }
  item.node.value = describe(value)
  if (typeof value === 'string' && value.length > SHORT_STRING) item.inside = chunksOf(value)
  const children = path.length < MAX_DEPTH ? childrenOf(value) : undefined
  if (children?.size) {
    item.inside = insideOf(place, value, children, levels - 1)
    item.opensItself = levels > 0
  }
  return item
}

function insideOf(place: Place, value: unknown, children: Children, levels: number): Inside {
  // Sorted only once it is opened.
  let known: number[] | undefined
  const order = () => (place.sorted && !children.ordered ? (known ??= sortedOrder(children)) : undefined)
  const childAt = (index: number) => children.at(order()?.[index] ?? index)
  return {
    size: children.size,
    at(index) {
      const child = childAt(index)
      return valueItem(placeIn(place, value, child.name, child.key), child.value, levels)
    },
    nameAt: (index) => childAt(index).name,
    indexOf(key) {
      const index = indexIn(children, key)
      return order()?.indexOf(index) ?? index
    },
  }
}

function chunksOf(whole: string): Inside {
  const at = (index: number): Item => {
    const text = whole.slice(index * CHUNK, (index + 1) * CHUNK)
    return {
      key: `${index}`,
      node: { name: `${index * CHUNK}`, value: { kind: 'string', text } },
      value: text,
    }
  }
  return { size: Math.ceil(whole.length / CHUNK), at, unit: CHUNK }
}

/** How many children each range stands for. */
function spanOf(size: number): number {
  let span = 1
  while (span * PAGE < size) span *= PAGE
  return span
}

/** The children from `from` up to `to`: themselves if they are few, else ranges of them. */
function paged(inside: Inside, from = 0, to = inside.size): Inside {
  const span = spanOf(to - from)
  const { unit = 1, nameAt } = inside
  const at = (index: number): Item => {
    const start = from + index * span
    if (span === 1) return inside.at(start)
    const end = Math.min(start + span, to)
    const ends = nameAt
      ? [clip(nameAt(start), 40), clip(nameAt(end - 1), 40)]
      : [start * unit, end * unit - 1]
    const name = `[${ends.join(' … ')}]`
    return { key: `${start}+${span}`, node: { name }, value: undefined, inside: paged(inside, start, end) }
  }
  return { size: Math.ceil((to - from) / span), at }
}

function itemsIn(inside: Inside): Item[] {
  const { size, at } = paged(inside)
  return Array.from({ length: size }, (_, index) => at(index))
}

/** The items that can be seen, from top to bottom. */
export function flatten(roots: Item[], toggled: Map<string, boolean>): { node: TreeNode; value: unknown }[] {
  const shown: ReturnType<typeof flatten> = []
  const add = (item: Item, parent: string, depth: number): void => {
    if (shown.length === MAX_NODES) return
    const id = `${parent}/${item.key}`
    const open =
      item.inside && depth < MAX_DEPTH
        ? (toggled.get(id) ?? (!!item.opensItself && shown.length < OPEN_UNTIL))
        : undefined
    shown.push({ node: { ...item.node, id, depth, open }, value: item.value })
    if (open) for (const child of itemsIn(item.inside!)) add(child, id, depth + 1)
  }
  for (const root of roots) add(root, '', 0)
  return shown
}

/** The ids that `flatten` gives to the nodes from `root` down to the one at `path`, if there is one. */
export function wayTo(root: Item, path: ValuePath): string[] | undefined {
  const ids = [`/${root.key}`]
  const descend = (key: string) => ids.push(`${ids.at(-1)}/${key}`)
  let { inside } = root
  for (const key of path) {
    const index = inside?.indexOf?.(key) ?? -1
    if (!inside || index < 0) return undefined
    for (
      let from = 0, to = inside.size, span;
      (span = spanOf(to - from)) > 1;
      to = Math.min(from + span, to)
    ) {
      from += Math.floor((index - from) / span) * span
      descend(`${from}+${span}`)
    }
    const item = inside.at(index)
    descend(item.key)
    inside = item.inside
  }
  return ids
}

/** An item's children, to stand in its place at the top of a tree. */
export const unwrapped = (item: Item): Item[] =>
  item.inside && !item.inside.unit ? itemsIn(item.inside) : [item]
