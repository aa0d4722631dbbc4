// Lazy trees: only the nodes that are open are ever looked at.
import { childrenOf, describe, SHORT_STRING } from './describe'
import { clip, MAX_NODES, type Segment, type TreeNode, type ValuePath } from './protocol'

/** More children than this are grouped into ranges, and those into ranges again. */
const PAGE = 100
const CHUNK = 400
const MAX_DEPTH = 190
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
  /** How many characters of a string each stands for. */
  unit?: number
}

/** Where in a tree a value is. */
export interface Place {
  name: string
  path: ValuePath
  /** The containers around it, by which a cycle is known. */
  ancestors: unknown[]
}

export function placeIn(parent: Place, container: unknown, name: string, key: Segment): Place {
  const { path, ancestors } = parent
  return { name: clip(name, 200), path: [...path, key], ancestors: [...ancestors, container] }
}

export const keyOf = ({ path }: Place): string => JSON.stringify(path.at(-1) ?? '')

/** `levels` is how far down it opens by itself. */
export function valueItem(place: Place, value: unknown, levels = 0): Item {
  const { name, path, ancestors } = place
  const item: Item = { key: keyOf(place), node: { name, path }, value }
  if (ancestors.includes(value)) {
    item.node.value = { kind: 'special', text: '[Circular]' }
    return item
  }
  item.node.value = describe(value)
  if (typeof value === 'string' && value.length > SHORT_STRING) item.inside = chunksOf(value)
  const children = path.length < MAX_DEPTH ? childrenOf(value) : undefined
  if (children?.size) {
    const at = (index: number): Item => {
      const child = children.at(index)
      return valueItem(placeIn(place, value, child.name, child.key), child.value, levels - 1)
    }
    item.inside = { size: children.size, at }
    item.opensItself = levels > 0
  }
  return item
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

/** The children from `from` up to `to`: themselves if they are few, else ranges of them. */
function paged(inside: Inside, from = 0, to = inside.size): Inside {
  let span = 1
  while (span * PAGE < to - from) span *= PAGE
  const { unit = 1 } = inside
  const at = (index: number): Item => {
    const start = from + index * span
    if (span === 1) return inside.at(start)
    const end = Math.min(start + span, to)
    const name = `[${start * unit} … ${end * unit - 1}]`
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

/** An item's children, to stand in its place at the top of a tree. */
export const unwrapped = (item: Item): Item[] =>
  item.inside && !item.inside.unit ? itemsIn(item.inside) : [item]
